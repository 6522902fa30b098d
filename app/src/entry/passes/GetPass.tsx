import {
  type Entrance,
  findPassAddress,
  type Pass,
  redeem,
  replacePassKey,
  type TicketHolding,
  vetEntrance,
  type Warning,
} from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useDeposit } from "../../hooks/rent";
import type { Work } from "../../hooks/useAction";
import { LINKS } from "../../hooks/useRoute";
import { formatTickets } from "../../lib/format";
import { aboveZero, readAmount } from "../../lib/input";
import { stopUnlessShown } from "../../lib/stopUnlessShown";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Check } from "../../ui/Check";
import { Notice } from "../../ui/Notice";
import { TicketsField } from "../../ui/TicketsField";
import { describeSeats } from "./describe";
import { createPassKey, isOnThisPhone } from "./keptPasses";
import { refreshPass } from "./queries";

type Props = { holding: TicketHolding; entrance: Entrance; isDoubtful: boolean };

export function GetPass({ holding: { pass, accounts, lotSize }, entrance, isDoubtful }: Props): ReactNode {
  const [source] = accounts;
  const most = (source?.amount ?? 0n) / lotSize;
  const [typed, setTyped] = useState<string>();
  const [isSure, setSure] = useState(false);
  const deposit = useDeposit("pass");
  const vetting = useQuery({
    queryKey: ["entrance warnings", entrance.address],
    queryFn: () => vetEntrance(client, entrance),
  });
  const warnings = vetting.data;
  const has = (code: Warning["code"]): boolean => warnings?.some((it) => it.code === code) ?? false;
  const text = typed ?? String(most);
  const { value: seats, error } = readAmount(
    text,
    0,
    (it) => aboveZero(it) || (it > most && `At most ${most} at once`),
  );
  const burn =
    (count: bigint): Work =>
    async (signing) => {
      const key = pass && isOnThisPhone(pass) ? pass.key : await createPassKey();
      const burning = { entrance, seats: count, key, tokenAccount: source?.address };
      await redeem(client, { ...burning, ...signing, onWarnings: stopUnlessShown(warnings) });
      await show(entrance, signing.owner.address);
      return "Your pass is ready";
    };
  return (
    <ActionForm
      label={pass ? "Add to my pass" : "Get my pass"}
      work={seats && isSure && warnings ? burn(seats) : undefined}
      footnote={!pass && `A pass holds ${deposit}, which comes back after the event.`}
    >
      {isDoubtful && (
        <Notice tone="warning" title="Check who made this event">
          The tickets do not name its organiser as their issuer, and anyone can make an event of anyone's
          tokens. Go on only if you know this address: <code>{entrance.organiser}</code>
        </Notice>
      )}
      {has("TicketsShared") && (
        <Notice tone="warning" title="Another event takes these tickets too">
          Its organiser is the same, and a pass opens only the event that it is made for. Check the name and
          the date above. More people may get passes for this one than it has seats.
        </Notice>
      )}
      {vetting.error && (
        <Notice tone="error" title="You cannot get a pass here now">
          {vetting.error.message}.
        </Notice>
      )}
      {(most > 1n || typed !== undefined) && (
        <TicketsField label="Tickets to put on the pass" value={text} onChange={setTyped} error={error} />
      )}
      <p className="muted">
        You show a pass at the door. It takes the place of {seats ? formatTickets(seats) : "the tickets"},
        which you can then never sell or give away.
        {pass && !isOnThisPhone(pass) && " This also moves your pass to this phone."}
      </p>
      <Check label="I understand that this cannot be undone" isChecked={isSure} onChange={setSure} />
    </ActionForm>
  );
}

export function RecoverPass({ entrance, pass }: { entrance: Entrance; pass: Pass }): ReactNode {
  return (
    <div className="part">
      <ActionForm label="Move it to this phone" work={replaceKey(entrance, "Your pass is on this phone now")}>
        <div>
          <p className="large">{describeSeats(pass)}</p>
          <p className="note">
            It is on another phone or browser. If you move it here, it stops working there.
          </p>
        </div>
      </ActionForm>
    </div>
  );
}

export function StopLink({ entrance }: { entrance: Entrance }): ReactNode {
  return (
    <details>
      <summary>If someone else has its link</summary>
      <ActionForm
        label="Stop the link"
        look="inline"
        work={replaceKey(entrance, "The old link no longer works")}
      >
        <p className="note">The pass then works only here, until you get its new link.</p>
      </ActionForm>
    </details>
  );
}

/** Gives the wallet's pass a key that only this browser has. */
function replaceKey(entrance: Entrance, outcome: string): Work {
  return async (signing) => {
    await replacePassKey(client, { entrance, ...signing, key: await createPassKey() });
    await show(entrance, signing.owner.address);
    return outcome;
  };
}

/** Reads the new pass. Its transaction has landed, so a failed read is no failure: the list finds the pass later. */
async function show(entrance: Entrance, holder: Address): Promise<void> {
  const address = await findPassAddress(client, entrance.address, holder);
  const kept = await refreshPass(address).catch(() => null);
  if (kept) window.location.hash = LINKS.pass(address);
}
