import { type Market, type Position, setFloor, THAW_MIN_SPOT_PERCENT } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../hooks/useAction";
import { formatCash, symbolOf } from "../lib/format";
import { readAmount } from "../lib/input";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { AmountField } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { floorTooPrecise } from "./floors";

export function FloorForm({ market, position }: { market: Market; position: Position }): ReactNode {
  const [text, setText] = useState("");
  const { value: floor, error } = readAmount(text, market.cash.decimals, (value) =>
    floorTooPrecise(market, value),
  );
  const spot = market.spot ?? 0n;
  const mayThaw = floor !== undefined && position.isFrozen && floor < position.floor;
  const minSpot = mayThaw ? (spot * THAW_MIN_SPOT_PERCENT) / 100n : 0n;
  const work: Work | undefined =
    floor === undefined
      ? undefined
      : async (signing) => {
          await setFloor(client, { market, ...signing, floor, minSpot });
          return "Your new floor waits for the next boundary";
        };

  return (
    <ActionForm label="Set floor" work={work}>
      <p className="muted">
        Below your floor you are frozen: your money buys no more tickets and you earn no fees. You thaw when
        the price comes back.
      </p>
      <AmountField
        label="New floor"
        unit={symbolOf(market.cash)}
        value={text}
        onChange={setText}
        error={error}
        hint="Enter 0 for no floor."
      />
      {floor !== undefined && floor > spot && (
        <Notice tone="warning" title="That is above today's price">
          You will be frozen from the next boundary until the price rises to it.
        </Notice>
      )}
      {mayThaw && (
        <Notice tone="info" title="Protected against a crash">
          The lower floor applies only at a boundary where the price is at least{" "}
          {formatCash(market.cash, minSpot)}.
        </Notice>
      )}
    </ActionForm>
  );
}
