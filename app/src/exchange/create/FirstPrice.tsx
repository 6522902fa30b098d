import type { FirstDeposit } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { type Currency, formatCash } from "../../lib/format";
import { Fact } from "../../ui/Facts";

type Props = {
  cash: Currency | undefined;
  deposit: FirstDeposit | undefined;
  price: bigint | null | undefined;
};

/** What a new pool's first ticket really costs, which in a small pool is far above its starting price. */
export function FirstPrice({ cash, deposit, price }: Props): ReactNode {
  const label = "The first buyer pays";
  if (!cash || !deposit || price === undefined) return <Fact label={label}>–</Fact>;
  if (price === null) {
    return (
      <Fact label={label} note="A pool never sells its last ticket, so this one would open sold out.">
        Nothing to buy
      </Fact>
    );
  }
  return (
    <Fact
      label={label}
      note={`Fee included. The fewer the tickets, the faster the price climbs. A pool never sells its last one, so buyers can have ${deposit.lots - 1n}.`}
    >
      {formatCash(cash, price)}
    </Fact>
  );
}
