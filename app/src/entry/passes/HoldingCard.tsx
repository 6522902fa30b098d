import { claim, type Entrance, type Pass, type TicketHolding } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { LINKS } from "../../hooks/useRoute";
import { formatTickets, safeName } from "../../lib/format";
import { payAroundObstacles } from "../../lib/payout";
import { formatStart } from "../../lib/time";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { chainTime } from "./clock";
import { describeSeats } from "./describe";
import { GetPass, RecoverPass, StopLink } from "./GetPass";
import { isOnThisPhone } from "./keptPasses";
import { SharedMarkets } from "./SharedMarkets";

type Event = Pick<Entrance, "name" | "starts">;

export function EventCard({ event, children }: { event: Event; children: ReactNode }): ReactNode {
  const name = safeName(event.name);
  return (
    <section className="card stack holding" aria-label={name}>
      <div>
        <h2>
          <bdi>{name}</bdi>
        </h2>
        <p className="muted">{formatStart(event.starts)}</p>
      </div>
      {children}
    </section>
  );
}

export function PassRow({ pass, children }: { pass: Pass; children?: ReactNode }): ReactNode {
  return (
    <div className="stack part">
      <p className="large">{describeSeats(pass)}</p>
      <a className="button primary" href={LINKS.pass(pass.address)}>
        Show my pass
      </a>
      {children}
    </div>
  );
}

export function isAmbiguous({ entrance, sharedWith }: TicketHolding): boolean {
  return !entrance && sharedWith.length > 0;
}

type Props = { holding: TicketHolding; isDoubtful: boolean; children: ReactNode };

export function HoldingCard({ holding, isDoubtful, children }: Props): ReactNode {
  const { entrance, pass, held, unclaimed, sharedWith } = holding;
  if (isAmbiguous(holding)) return <AmbiguousCard holding={holding} />;
  const isOver = entrance !== null && chainTime() >= entrance.ends;
  const isOpen = entrance !== null && !isOver;
  return (
    <EventCard event={holding}>
      {isOver && (
        <p className="muted">
          This event is over. {pass && "Your pass's SOL deposit comes back when its door closes."}
        </p>
      )}
      {pass &&
        isOpen &&
        (isOnThisPhone(pass) ? (
          <PassRow pass={pass}>
            <StopLink entrance={entrance} />
          </PassRow>
        ) : (
          <RecoverPass entrance={entrance} pass={pass} />
        ))}
      {held + unclaimed > 0n && sharedWith.length > 0 && (
        <div className="stack part">
          <p className="muted">
            The markets below have the same ticket address, so yours may be meant for one of them. A ticket
            goes on one pass only.
          </p>
          <SharedMarkets markets={sharedWith} />
        </div>
      )}
      {unclaimed > 0n && <Unclaimed holding={holding} />}
      {held > 0n && (
        <div className="stack part">
          <div className="spread">
            <p className="large">{formatTickets(held)}</p>
            <a className="link" href={LINKS.market(holding.market)}>
              See the market
            </a>
          </div>
          {isOpen && <GetPass holding={holding} entrance={entrance} isDoubtful={isDoubtful} />}
          {!entrance && <p className="note">Its organiser offers no passes here. Ask them how to get in.</p>}
        </div>
      )}
      {children}
    </EventCard>
  );
}

/** Tickets that several markets trade and no entrance takes, so that no one name or date can head them. */
function AmbiguousCard({ holding }: { holding: TicketHolding }): ReactNode {
  const { held, unclaimed, sharedWith, tokenMint } = holding;
  const title = `Tickets of ${sharedWith.length + 1} markets`;
  return (
    <section className="card stack holding" aria-label={title}>
      <div>
        <h2>{title}</h2>
        <p className="muted">
          These markets share the ticket address <code>{tokenMint}</code>, and a ticket does not record where
          it was bought.
        </p>
      </div>
      <SharedMarkets markets={[holding, ...sharedWith]} />
      {unclaimed > 0n && <Unclaimed holding={holding} />}
      {held > 0n && (
        <div className="stack part">
          <p className="large">{formatTickets(held)}</p>
          <p className="note">None of them offers passes here. Ask your organiser how to get in.</p>
        </div>
      )}
    </section>
  );
}

function Unclaimed({ holding: { unclaimed, claimFrom } }: { holding: TicketHolding }): ReactNode {
  const claimAll: Work = async (signing) => {
    for (const market of claimFrom)
      await payAroundObstacles((assets) => claim(client, { market, ...signing, assets }));
    return "They are in your wallet";
  };
  return (
    <div className="part">
      <ActionForm label="Claim" work={claimAll}>
        <div>
          <p className="large">{formatTickets(unclaimed)} to claim</p>
          <p className="note">
            From the auction, or from an offer of yours. Claim them first, and then get your pass.
          </p>
        </div>
      </ActionForm>
    </div>
  );
}
