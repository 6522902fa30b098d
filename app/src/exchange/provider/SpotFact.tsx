import type { Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash } from "../../lib/format";
import { Fact } from "../../ui/Facts";

export function isEveryoneFrozen({ providers, account }: Market): boolean {
  return providers > 0 && account.state.pool.activeLevels === 0;
}

export function SpotFact({ market }: { market: Market }): ReactNode {
  return (
    <Fact
      label="Price now, before the fee"
      note={
        isEveryoneFrozen(market) && "Every provider is frozen, so the pool sells from the lowest floor up"
      }
    >
      {formatCash(market.cash, market.spot ?? 0n)}
    </Fact>
  );
}
