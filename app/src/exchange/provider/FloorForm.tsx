import {
  defaultFloorMinSpot,
  floorWarnings,
  type Market,
  type Position,
  setFloor,
  THAW_MIN_SPOT_PERCENT,
  type Warning,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { formatCash, symbolOf } from "../../lib/format";
import { aboveZero, readAmount } from "../../lib/input";
import { AmountField } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { floorTooPrecise } from "./floors";
import { RequestForm } from "./RequestForm";
import { WorthField } from "./WorthField";

function isHeldBack(warnings: Warning[]): boolean {
  return warnings.some(({ code }) => code === "FloorWaitsForSpot");
}

export function FloorForm({ market, position }: { market: Market; position: Position }): ReactNode {
  const [text, setText] = useState("");
  const [priceText, setPriceText] = useState("");
  const { cash } = market;
  const { value: floor, error } = readAmount(text, cash.decimals, (value) => floorTooPrecise(cash, value));
  const needsPrice = position.isFrozen && floor !== undefined && floor < position.floor;
  const { value: price, error: priceError } = readAmount(
    needsPrice ? priceText : "",
    cash.decimals,
    aboveZero,
  );
  const isComplete = floor !== undefined && (!needsPrice || price !== undefined);
  const minSpot = isComplete ? defaultFloorMinSpot(market, position, floor, { price }) : undefined;
  const warnings = isComplete ? floorWarnings(market, position, floor, { price }) : [];
  const waits = isHeldBack(warnings);
  const highThaw = warnings.find(({ code }) => code === "MayThawAbovePrice");

  const spot = market.spot ?? 0n;
  const isAtOnce = market.pool === "invited";
  const done = (received: Warning[]): string => {
    if (isHeldBack(received)) return "Your new floor waits for a higher price";
    return isAtOnce ? "Your new floor is in effect" : "Your new floor waits for the next boundary";
  };

  return (
    <RequestForm
      market={market}
      label="Set floor"
      change={floor === undefined || minSpot === undefined ? undefined : { floor, minSpot }}
      send={setFloor}
      showsSpot={needsPrice}
      done={done}
    >
      <p className="muted">
        Below your floor you are frozen: your money buys no more tickets and you earn no fees. You thaw when
        the price comes back.{isAtOnce && " A new floor takes effect at once."}
      </p>
      <AmountField
        label="New floor"
        required
        unit={symbolOf(cash)}
        value={text}
        onChange={setText}
        error={error}
        hint="Enter 0 for no floor."
      />
      {floor !== undefined && floor > spot && (
        <Notice tone="warning" title="That is above today's price">
          You will be frozen {!isAtOnce && "from the next boundary "}until the price rises to it. If every
          provider is frozen, buyers skip to the lowest floor and pay more than that.
        </Notice>
      )}
      {needsPrice && (
        <WorthField
          market={market}
          position={position}
          bounds={`Your floor drops only at ${THAW_MIN_SPOT_PERCENT}% of your answer or more, so that you do not thaw at a false price.`}
          value={priceText}
          onChange={setPriceText}
          error={priceError}
        />
      )}
      {highThaw && (
        <Notice tone="warning" title="You could start buying far above your price">
          {highThaw.message}.
        </Notice>
      )}
      {!!minSpot && (
        <Notice
          tone={waits ? "warning" : "info"}
          title={waits ? "At today's price your old floor stays" : "Protected against a crash"}
        >
          The lower floor applies only {isAtOnce ? "if" : "at a boundary where"} the price is at least{" "}
          {formatCash(cash, minSpot)}.{waits && " It is lower now, so the new floor waits."}
        </Notice>
      )}
    </RequestForm>
  );
}
