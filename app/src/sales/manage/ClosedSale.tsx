import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { formatAmounts } from "../../lib/format";
import { Blank } from "../../ui/Blank";
import { Unloaded } from "../../ui/Unloaded";
import { useClosedSale } from "../queries";

export function ClosedSale({ address }: { address: Address }): ReactNode {
  const { data: closed, isPending } = useClosedSale(address);
  if (isPending) return <Unloaded error={null} />;
  if (!closed) {
    return (
      <Blank title="This sale has closed, or never existed">
        A sale closes only after paying its organiser all that it holds.
      </Blank>
    );
  }
  const units = { ...closed, terms: { lotSize: closed.lotSize } };
  return (
    <Blank title="This sale has closed">
      Its organiser received {formatAmounts(units, closed.collected)} in all, and the sale's rent.
    </Blank>
  );
}
