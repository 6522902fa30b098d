import { type Pass, signPassCode } from "@lastcall/sdk";
import { createKeyPairSignerFromPrivateKeyBytes, type ReadonlyUint8Array } from "@solana/kit";
import { type ReactNode, useEffect, useState } from "react";
import { count } from "../../lib/format";
import { Notice } from "../../ui/Notice";
import { QrCode } from "../../ui/QrCode";
import { describeSeats } from "./describe";

type Props = { pass: Pass; secret: ReadonlyUint8Array; now: bigint };

/** What a fan shows at the door, as a QR code and as text. */
export function LiveCode({ pass, secret, now }: Props): ReactNode {
  const [code, setCode] = useState<string>();
  const [problem, setProblem] = useState<string>();
  // The code holds still while someone types it.
  const [frozen, setFrozen] = useState<string>();
  useEffect(() => {
    createKeyPairSignerFromPrivateKeyBytes(secret)
      .then((key) => signPassCode({ pass, key, now }))
      .then(setCode, (error: unknown) => setProblem(String(error)));
  }, [pass, secret, now]);
  if (problem)
    return (
      <Notice tone="error" title="This browser cannot make the code">
        {problem}
      </Notice>
    );
  return (
    <>
      {code ? <QrCode text={code} label="Your pass's code" /> : <div className="qr" />}
      <div className="centred">
        <p className="large">{describeSeats(pass)}</p>
        <p className="muted">
          The door calls it Pass <span translate="no">{pass.holder.slice(0, 4)}</span>
        </p>
      </div>
      {pass.restored > 0 && (
        <p className="note centred">
          The organiser has given back {count(pass.restored, "seat")} that a door had marked as admitted.
        </p>
      )}
      <details onToggle={(event) => setFrozen(event.currentTarget.open ? code : undefined)}>
        <summary className="centred">Show it as text</summary>
        <p className="groups" translate="no">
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
