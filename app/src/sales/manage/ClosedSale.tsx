import { fetchMarketFacts, isLastcallError, type SaleOrigin } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { closedSubject, liveSubject } from "../../exchange/record/queries";
import { useSnapshot } from "../../exchange/snapshots";
import { useLastError } from "../../hooks/useLastError";
import { formatAmounts } from "../../lib/format";
import { client } from "../../settings";
import { Blank } from "../../ui/Blank";
import { Name } from "../../ui/Name";
import { Unloaded } from "../../ui/Unloaded";
import { useClosedSale } from "../queries";
import { OwnSales } from "./OwnSales";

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
    <div className="narrow stack">
      <title>This sale has closed · Lastcall</title>
      <h1>This sale has closed</h1>
      {closed.origin && <MarketName address={closed.origin.market} />}
      <p className="muted">
        Its organiser received {formatAmounts(units, closed.collected)} in all, and the sale's rent.
      </p>
      {closed.origin && <Books origin={closed.origin} />}
    </div>
  );
}

function MarketName({ address }: { address: Address }): ReactNode {
  const { data: facts } = useQuery({
    queryKey: ["facts", address],
    queryFn: () => fetchMarketFacts(client, address),
  });
  return (
    facts && (
      <p className="large">
        <Name name={facts.name} />
      </p>
    )
  );
}

function Books({ origin: { market, organiser } }: { origin: SaleOrigin }): ReactNode {
  const query = useSnapshot(market);
  const isClosed = isLastcallError(useLastError(query), "MarketNotFound");
  const subject = isClosed ? closedSubject(market) : query.data && liveSubject(query.data);
  return subject && <OwnSales subject={subject} organiser={organiser} />;
}
