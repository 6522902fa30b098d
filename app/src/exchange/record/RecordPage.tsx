import { isLastcallError, type MarketResult } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { lazy, type ReactNode, Suspense } from "react";
import { useLastError } from "../../hooks/useLastError";
import { LINKS } from "../../hooks/useRoute";
import { safeName } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { Blank } from "../../ui/Blank";
import { Name } from "../../ui/Name";
import { Notice } from "../../ui/Notice";
import { Unloaded } from "../../ui/Unloaded";
import { askToConnect, useWallet } from "../../wallet/connection";
import { type Outline, outlineOf } from "../market/outline";
import { ConditionBadge, Starts } from "../market/Summary";
import { useLiveUpdates, useSnapshot } from "../snapshots";
import { closedSubject, liveSubject, type Subject, useResult } from "./queries";
import { ResultCard } from "./ResultCard";
import { StatementCard } from "./StatementCard";
import { TakingsCard } from "./TakingsCard";
import { TradesCard } from "./TradesCard";
import { YourHistory } from "./YourHistory";

const PaidChart = lazy(() => import("../charts/PaidChart"));

/** A market's trades and a wallet's statement. For a market that has closed, it is the only page. */
export function RecordPage({ address }: { address: Address }): ReactNode {
  const query = useSnapshot(address);
  const [snapshot, error] = [query.data, useLastError(query)];
  if (isLastcallError(error, "MarketNotFound")) return <Record subject={closedSubject(address)} />;
  if (!snapshot) return <Unloaded error={error} />;
  return (
    <>
      <LiveUpdates address={address} />
      <Record subject={liveSubject(snapshot)} />
    </>
  );
}

function LiveUpdates({ address }: { address: Address }): ReactNode {
  useLiveUpdates(address);
  return null;
}

function Record({ subject }: { subject: Subject }): ReactNode {
  const isClosed = subject.sequence === undefined;
  const owner = useWallet()?.address;
  const reading = useResult(subject);
  const { data: result, error } = reading;
  if (isLastcallError(error, "NoRecord")) {
    return (
      <Blank title="There is no market at this address">
        The network has no record of one. Check the link. If it is a very old one, this site's node may have
        forgotten it, and anything that it owed you was paid before it closed.
      </Blank>
    );
  }
  if (!result) return <Unloaded error={error} />;
  const market = outlineOf(result.market);
  return (
    <div className="narrow stack">
      <Head market={market} result={result} isClosed={isClosed} />
      <ResultCard market={market} reading={reading} />
      {owner ? (
        <>
          <TakingsCard subject={subject} organiser={owner} />
          <YourHistory {...{ subject, market, owner }} hadWinners={result.auction.lots > 0n} />
          <StatementCard {...{ subject, market, owner }} />
        </>
      ) : (
        <button className="button primary" onClick={askToConnect}>
          Connect a wallet to see your part in it
        </button>
      )}
      {isClosed && result.volume.lots > 0n && (
        <Suspense fallback={<div className="skeleton block" />}>
          <PaidChart subject={subject} market={market} />
        </Suspense>
      )}
      <TradesCard subject={subject} market={market} />
    </div>
  );
}

type HeadProps = { market: Outline; result: MarketResult; isClosed: boolean };

function Head({ market, result: { isEvent }, isClosed }: HeadProps): ReactNode {
  const isCreator = useWallet()?.address === market.creator;
  return (
    <>
      <title>{`${safeName(market.name)} · Lastcall`}</title>
      <div className="market-head">
        <div>
          {isClosed && <ConditionBadge condition="closed" />}
          <h1>
            <Name name={market.name} />
          </h1>
          {isEvent && <Starts market={market} />}
        </div>
      </div>
      {isClosed && (
        <Notice tone="info" title="This market has closed">
          Sales ended on {formatDate(market.terms.retrieval)}. It paid out all that it held before it closed.
        </Notice>
      )}
      <nav className="onward" aria-label="This market">
        <a className="link" href={isClosed ? LINKS.tickets : LINKS.market(market.address)}>
          {isClosed ? "Your tickets and passes" : "Back to the market"}
        </a>
        {isCreator && isEvent && (
          <a className="link" href={LINKS.entrance(market.address)}>
            At the door
          </a>
        )}
      </nav>
    </>
  );
}
