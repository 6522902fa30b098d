import type { PassLink } from "@lastcall/sdk";
import type { Address, ReadonlyUint8Array } from "@solana/kit";
import { type ReactNode, useMemo } from "react";
import { LINKS } from "../../hooks/useRoute";
import { safeName } from "../../lib/format";
import { formatStart } from "../../lib/time";
import { Blank } from "../../ui/Blank";
import { Notice } from "../../ui/Notice";
import { Unloaded } from "../../ui/Unloaded";
import { useOfflineState, useTicking, useWakeLock } from "../device";
import { ErasureWarning } from "../ErasureWarning";
import { chainTime } from "./clock";
import { type KeptPass, keptPass, keptSecret } from "./keptPasses";
import { LinkOffer } from "./LinkOffer";
import { LiveCode } from "./LiveCode";
import { type PassReading, usePass } from "./queries";

/** The link that led to the page, with the cause if the browser could not store its key. */
export type OpenedLink = PassLink & { whyNotKept?: string };

const RENEW_MS = 4_000;

export const MY_TICKETS = (
  <a className="button" href={LINKS.tickets}>
    Go to my tickets
  </a>
);

export function PassPage({ address, link }: { address: Address; link?: OpenedLink }): ReactNode {
  const reading = usePass(address);
  const { kept, isRead } = reading;
  const key = kept?.pass.key;
  const isLinksKey = link !== undefined && link.key.address === key;
  const secret = useMemo(() => (isLinksKey ? link.secret : key && keptSecret(key)), [isLinksKey, link, key]);
  if (!kept || !secret) return link ? <LinkWithoutPass {...reading} /> : <OtherAccounts address={address} />;
  return (
    <ShownPass {...kept} secret={secret} whyNotKept={isLinksKey ? link.whyNotKept : undefined}>
      {link && !isLinksKey && (
        <Notice tone="info" title={isRead ? "That link is out of date" : "That link has yet to be checked"}>
          {isRead
            ? "The pass has moved since it was made. This phone has the pass, and the code below works."
            : "This phone has the pass from before. If the link is newer, the code below works only once this page has had a network."}
        </Notice>
      )}
    </ShownPass>
  );
}

function OtherAccounts({ address }: { address: Address }): ReactNode {
  const title = keptPass(address) ? "This pass has moved to another phone" : "This pass is not on this phone";
  return (
    <Blank title={title} action={MY_TICKETS}>
      The wallet that holds it can bring it here. So can its link: press "Get this pass's link" in the browser
      that shows the pass.
    </Blank>
  );
}

function LinkWithoutPass({ kept, isRead, error }: PassReading): ReactNode {
  if (!isRead) return <Unloaded error={error} />;
  return kept ? (
    <Blank title="This pass has moved since the link was made" action={MY_TICKETS}>
      The link no longer works. Get a new one from the browser that shows the pass now, or bring the pass here
      with its wallet.
    </Blank>
  ) : (
    <Blank title="This link's pass was not found" action={MY_TICKETS}>
      Its event may be over, or the link may be for another site. If the pass is only seconds old, it will
      appear here.
    </Blank>
  );
}

type ShownProps = KeptPass & { secret: ReadonlyUint8Array; whyNotKept?: string; children: ReactNode };

function ShownPass({ entrance, pass, secret, whyNotKept, children }: ShownProps): ReactNode {
  const offline = useOfflineState();
  const now = useTicking(chainTime, RENEW_MS);
  useWakeLock();
  const needsNetwork = offline === "unavailable" || whyNotKept !== undefined || !keptPass(pass.address);
  const offer = <LinkOffer key={pass.key} pass={pass.address} secret={secret} />;
  const name = safeName(entrance.name);
  return (
    <section className="card stack pass">
      <title>{`Pass for ${name} · Lastcall`}</title>
      <div className="centred">
        <h1>
          <bdi>{name}</bdi>
        </h1>
        <p className="muted">{formatStart(entrance.starts)}</p>
      </div>
      {/* An organiser can put the end off, so the door has the last word. */}
      {now >= entrance.ends && <Notice tone="info" title="This event is over" />}
      {children}
      {needsNetwork && (
        <>
          <Notice tone="warning" title="It will not open here without signal">
            {whyNotKept ?? "Take it to Safari or Chrome with its link, before the night."}
          </Notice>
          {offer}
        </>
      )}
      <LiveCode pass={pass} secret={secret} now={now} />
      <p className="note centred">
        The code renews itself, so a screenshot will not get you in.{" "}
        {offline === "saved" && !needsNetwork
          ? "This page opens with no network."
          : "It needs no network while this page stays open."}
      </p>
      <div className="keep part">
        <ErasureWarning what="pass" starts={entrance.starts} />
        {!needsNetwork && offer}
      </div>
    </section>
  );
}
