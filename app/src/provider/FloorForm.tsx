import { defaultFloorMinSpot, type Market, type Position, setFloor } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { formatCash, symbolOf } from "../lib/format";
import { readAmount } from "../lib/input";
import { AmountField } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { floorTooPrecise } from "./floors";
import { RequestForm } from "./RequestForm";

export function FloorForm({ market, position }: { market: Market; position: Position }): ReactNode {
  const [text, setText] = useState("");
  const [boundText, setBoundText] = useState("");
  const { cash } = market;
  const { value: floor, error } = readAmount(text, cash.decimals, (value) => floorTooPrecise(cash, value));
  const bound = readAmount(boundText, cash.decimals);
  const byDefault = floor === undefined ? undefined : defaultFloorMinSpot(market, position, floor);
  const minSpot = byDefault === null ? bound.value : byDefault;

  const spot = market.spot ?? 0n;
  const isAtOnce = market.pool === "invited";
  const isHeldBack = minSpot !== undefined && minSpot > spot;
  const done = isHeldBack ? "Your new floor waits for a higher price" : "Your new floor is in effect";

  return (
    <RequestForm
      market={market}
      label="Set floor"
      change={floor === undefined || minSpot === undefined ? undefined : { floor, minSpot }}
      send={setFloor}
      done={isAtOnce ? done : "Your new floor waits for the next boundary"}
    >
      <p className="muted">
        Below your floor you are frozen: your money buys no more tickets and you earn no fees. You thaw when
        the price comes back.{isAtOnce && " A new floor takes effect at once."}
      </p>
      <AmountField
        label="New floor"
        unit={symbolOf(cash)}
        value={text}
        onChange={setText}
        error={error}
        hint="Enter 0 for no floor."
      />
      {floor !== undefined && floor > spot && (
        <Notice tone="warning" title="That is above today's price">
          You will be frozen {!isAtOnce && "from the next boundary "}until the price rises to it.
        </Notice>
      )}
      {byDefault === null && (
        <>
          <Notice tone="warning" title="Today's price may be staged">
            {formatCash(cash, spot)} is under half your floor, and so little is in the active pool that anyone
            could have put it there. Thawing at a false price sells your tickets for next to nothing.
          </Notice>
          <AmountField
            label="Lowest price at which you would thaw"
            unit={symbolOf(cash)}
            value={boundText}
            onChange={setBoundText}
            error={bound.error}
            hint="Close to what you believe a ticket is worth."
          />
        </>
      )}
      {!!minSpot && (
        <Notice tone="info" title="Protected against a crash">
          The lower floor applies only {isAtOnce ? "if" : "at a boundary where"} the price is at least{" "}
          {formatCash(cash, minSpot)}.
          {isAtOnce && isHeldBack && " It is lower now, so your old floor stays for the time being."}
        </Notice>
      )}
    </RequestForm>
  );
}
