import type { MarketResult } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, formatTickets, type Units } from "../../lib/format";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { Caveats } from "./Caveats";
import type { Reading } from "./queries";
import { describeVolume } from "./story";

/** What a whole market traded. */
export function ResultCard({
  market,
  reading,
}: {
  market: Units;
  reading: Reading<MarketResult>;
}): ReactNode {
  const result = reading.isPartial ? undefined : reading.data;
  return (
    <Card title={reading.data?.isSettled || reading.data?.isClosed ? "Result" : "So far"}>
      <Caveats readings={[reading]} />
      {result && <Figures market={market} result={result} />}
    </Card>
  );
}

function Figures({ market, result }: { market: Units; result: MarketResult }): ReactNode {
  const { volume, auction, lastPrice, isSettled, isClosed } = result;
  const traded = `${formatTickets(volume.lots)} for ${formatCash(market.cash, volume.cash)}`;
  return (
    <Facts>
      <Fact label="Traded, resales included">{volume.lots > 0n ? traded : "Nothing"}</Fact>
      {(isSettled || isClosed) && (
        <Fact label="The auction sold">
          {auction.lots > 0n ? describeVolume(market, auction) : "Nothing"}
        </Fact>
      )}
      {lastPrice !== null && <Fact label="Last price">{formatCash(market.cash, lastPrice)}</Fact>}
    </Facts>
  );
}
