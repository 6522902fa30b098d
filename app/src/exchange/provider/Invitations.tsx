import { invite, inviteWarnings, listInvited, type Market } from "@lastcall/sdk";
import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { shorten } from "../../lib/format";
import { readAddress } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { AddressText } from "../../ui/AddressText";
import { Card } from "../../ui/Card";
import { Field } from "../../ui/Field";
import { askToConnect, useWallet } from "../../wallet/connection";
import { PartnerWarnings } from "../market/pools";

/** Lets the creator of an invited pool invite providers. */
export function InviteCard({ market }: { market: Market }): ReactNode {
  const [text, setText] = useState("");
  const { data: invited = [] } = useQuery({
    queryKey: [market.address, "invited"],
    queryFn: () => listInvited(client, market),
  });
  const { value: invitee, error: typo } = readAddress(text);
  const error = invitee && invited.includes(invitee) ? "That wallet can provide already" : typo;
  const others = invited.filter((address) => address !== market.creator);
  const work: Work | undefined =
    invitee && !error
      ? async ({ owner: creator, onProgress }) => {
          await invite(client, { market, creator, invitee, onProgress });
          setText("");
          return `You invited ${shorten(invitee)}`;
        }
      : undefined;

  return (
    <Card title="Invite a provider">
      <ActionForm label="Invite" work={work}>
        <p className="muted">
          Invite only those you trust: what they do in the pool moves your price. An invitation cannot be
          taken back.
        </p>
        <PartnerWarnings warnings={inviteWarnings(market)} />
        <Field
          label="Their wallet address"
          className="code"
          required
          value={text}
          onChange={setText}
          error={error}
        />
      </ActionForm>
      {others.length > 0 && (
        <>
          <h3>Invited so far</h3>
          <ul className="list" aria-label="Invited so far">
            {others.map((address) => (
              <li key={address}>
                <AddressText address={address} label="invited address" />
              </li>
            ))}
          </ul>
        </>
      )}
    </Card>
  );
}

/** Tells a visitor to an invited pool how to get an invitation. */
export function NotInvitedCard(): ReactNode {
  const owner = useWallet()?.address;
  return (
    <Card title="Providing here is by invitation">
      <p className="muted">
        Only this market's creator, and those it invites, can deposit. That keeps strangers from voting
        against them. Anyone can buy and sell tickets.
      </p>
      {owner ? (
        <>
          <p>This wallet has not been invited. To ask, give the creator its address:</p>
          <AddressText address={owner} label="your address" />
        </>
      ) : (
        <button className="button" onClick={askToConnect}>
          Connect an invited wallet
        </button>
      )}
    </Card>
  );
}
