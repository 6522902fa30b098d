import type { TicketHolding } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { useLastError } from "../../hooks/useLastError";
import { LINKS } from "../../hooks/useRoute";
import { settings } from "../../settings";
import { DelayNote } from "../../ui/DelayNote";
import { Notice } from "../../ui/Notice";
import { askToConnect, useWallet } from "../../wallet/connection";
import { useOfflineState } from "../device";
import { EventCard, HoldingCard, isAmbiguous, PassRow } from "./HoldingCard";
import { keptPasses } from "./keptPasses";
import { useTickets } from "./queries";
import { Stake } from "./Stake";

export function TicketsPage(): ReactNode {
  const offline = useOfflineState();
  const isConnected = useWallet() !== undefined;
  const query = useTickets();
  const error = useLastError(query);
  const { holdings = [], stakes = [] } = query.data ?? {};
  const stakeIn = (market: Address): ReactNode =>
    stakes.map((it) => it.market === market && <Stake key={market} stake={it} />);
  // A card for several markets cannot say in which of them an offer is.
  const apart = stakes.filter(
    ({ market }) => !holdings.some((it) => it.market === market && !isAmbiguous(it)),
  );
  const kept = keptPasses();
  const others = kept.filter(({ pass }) => !holdings.some((it) => it.pass?.address === pass.address));
  const [vouched, doubtful] = [holdings.filter(isVouchedFor), holdings.filter((it) => !isVouchedFor(it))];
  return (
    <div className="narrow stack">
      <title>My tickets · Lastcall</title>
      <h1>My tickets</h1>
      {offline === "unavailable" && kept.length > 0 && (
        <Notice tone="warning" title="Passes will not open here without signal">
          Show each one, and take it to Safari or Chrome with its link, before the night.
        </Notice>
      )}
      {others.map(({ entrance, pass }) => (
        <EventCard key={pass.address} event={entrance}>
          <PassRow pass={pass} />
        </EventCard>
      ))}
      {[...vouched, ...doubtful].map((holding) => (
        <HoldingCard key={holding.market} holding={holding} isDoubtful={!isVouchedFor(holding)}>
          {stakeIn(holding.market)}
        </HoldingCard>
      ))}
      {apart.map((stake) => (
        <EventCard key={stake.market} event={stake}>
          <Stake stake={stake} />
        </EventCard>
      ))}
      {!isConnected && (
        <div className="card stack">
          <p className="muted">Connect your wallet to see its tickets, or to bring a pass to this phone.</p>
          <button className="button primary" onClick={askToConnect}>
            Connect a wallet to continue
          </button>
        </div>
      )}
      {isConnected && error && (
        <Notice tone="warning" title="Your wallet's tickets cannot be read">
          {error.message}. Passes on this phone still work.
        </Notice>
      )}
      {isConnected && !query.data && !error && (
        <>
          <DelayNote />
          <div className="skeleton block" role="status" aria-label="Loading" />
        </>
      )}
      {query.data && holdings.length + stakes.length === 0 && (
        <div className="card stack">
          <p className="muted">This wallet has no tickets.</p>
          <a className="button" href={LINKS.markets}>
            See all markets
          </a>
        </div>
      )}
    </div>
  );
}

function isVouchedFor({ isIssuers, organiser }: TicketHolding): boolean {
  return isIssuers || settings.organisers?.includes(organiser) === true;
}
