import { type Pass, signPassCode } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useEffect, useState } from "react";
import { useOfflineCopy, useTicking, useWakeLock } from "../hooks/device";
import { LINKS } from "../hooks/useRoute";
import { count, safeName } from "../lib/format";
import { formatStart } from "../lib/time";
import { Blank } from "../ui/Blank";
import { Notice } from "../ui/Notice";
import { QrCode } from "../ui/QrCode";
import { describeSeats } from "./describe";
import { chainTime, isOnThisPhone, loadPassKey } from "./keeping";
import { useKeptPass } from "./queries";

const RENEW_MS = 4_000;

const MY_TICKETS = (
  <a className="button" href={LINKS.tickets}>
    Go to my tickets
  </a>
);

export function PassPage({ address }: { address: Address }): ReactNode {
  const kept = useKeptPass(address);
  const opensOffline = useOfflineCopy();
  const now = useTicking(chainTime, RENEW_MS);
  useWakeLock();
  if (!kept || !isOnThisPhone(kept.pass)) {
    return (
      <Blank
        title={kept ? "This pass has moved to another phone" : "This pass is not on this phone"}
        action={MY_TICKETS}
      >
        The wallet that holds it can bring it here.
      </Blank>
    );
  }
  const { entrance, pass } = kept;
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
      <Code pass={pass} now={now} />
      <p className="note centred">
        The code renews itself, so a screenshot will not get you in.{" "}
        {opensOffline
          ? "This page opens with no network."
          : "It needs no network while this page stays open."}
      </p>
    </section>
  );
}

function Code({ pass, now }: { pass: Pass; now: bigint }): ReactNode {
  const [code, setCode] = useState<string>();
  const [problem, setProblem] = useState<string>();
  // It holds still while someone types it.
  const [frozen, setFrozen] = useState<string>();
  useEffect(() => {
    loadPassKey(pass.key)
      .then((key) => signPassCode({ pass, key, now }))
      .then(setCode, (error: unknown) => setProblem(String(error)));
  }, [pass, now]);
  if (problem)
    return (
      <Notice tone="error" title="This browser cannot make the code">
        {problem}
      </Notice>
    );
  return (
    <>
      {code ? <QrCode text={code} label="Your pass's code" /> : <div className="qr" />}
      <p className="large centred">{describeSeats(pass)}</p>
      {pass.restored > 0 && (
        <p className="note centred">
          The organiser has given back {count(pass.restored, "seat")} that a door had marked as admitted.
        </p>
      )}
      <details onToggle={(event) => setFrozen(event.currentTarget.open ? code : undefined)}>
        <summary className="centred">Show it as text</summary>
        <p className="groups">
          {frozen?.match(/.{5}/g)?.map((group, index) => (
            <span key={index}>{group} </span>
          ))}
        </p>
        <p className="note centred">
          The door must start typing within a minute. For a new one, close this and open it again.
        </p>
      </details>
    </>
  );
}
