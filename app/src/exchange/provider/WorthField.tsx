// Anyone can stage the market's price, so a provider's bounds come from a price that it names itself.
import { isSpotDoubtful, type Market, type Position } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, symbolOf } from "../../lib/format";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField, type FieldState } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { SpotFact } from "./SpotFact";

type Props = FieldState & {
  market: Market;
  position: Position | null;
  /** A sentence that says what the answer bounds. */
  bounds: string;
};

/** Nothing may fill this in for the provider: a suggestion could only come from the price that is in doubt. */
export function WorthField({ market, position, bounds, ...field }: Props): ReactNode {
  const entryPrice = position?.entryPrice ?? null;
  return (
    <div className="worth stack">
      <AmountField
        label="What is a ticket worth?"
        unit={symbolOf(market.cash)}
        required
        hint={`Give your own view, since anyone can move the market's price. ${bounds}`}
        {...field}
      />
      <Facts>
        <SpotFact market={market} />
        <Fact label="You deposited at">
          {entryPrice === null ? "No deposit yet" : formatCash(market.cash, entryPrice)}
        </Fact>
      </Facts>
      {position && isSpotDoubtful(market, position) && (
        <Notice tone="warning" title="Today's price may be staged">
          It is under half your floor, and so little is in the active pool that anyone could have put it
          there. Do not copy it.
        </Notice>
      )}
    </div>
  );
}
