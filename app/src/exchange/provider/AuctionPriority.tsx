import { auctionShare, BILLION, listProviders, type Market, type Position } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { formatCash, formatPercent } from "../../lib/format";
import { client } from "../../settings";
import { Fact } from "../../ui/Facts";

/** Comparing takes one request for each dozen providers. */
const MAX_COMPARED = 60;

/** The provider's part of each ticket that the auction sells, while everyone has stock. */
export function AuctionPriority({ market, position }: { market: Market; position: Position }): ReactNode {
  const canCompare = market.providers <= MAX_COMPARED;
  const { data: providers } = useQuery({
    queryKey: [market.address, "providers"],
    queryFn: canCompare ? () => listProviders(client, market) : skipToken,
  });
  const { risk } = position;
  const share = providers && canCompare ? auctionShare(position, providers) : null;
  const traded = formatCash(market.cash, risk);

  if (risk === 0n) {
    return (
      <Fact label="Auction priority" note="Grows as your funds trade">
        None yet
      </Fact>
    );
  }
  return share !== null ? (
    <Fact label="Auction priority" note={`Your part of its sales, earned by ${traded} of trading`}>
      {formatPercent(share, BILLION)}
    </Fact>
  ) : (
    <Fact label="Auction priority" note="Traded with your funds. More sells sooner">
      {traded}
    </Fact>
  );
}
