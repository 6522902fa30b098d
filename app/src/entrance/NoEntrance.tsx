import { type Market, openEntrance } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { useSnapshot } from "../hooks/snapshots";
import type { Work } from "../hooks/useAction";
import { useLastError } from "../hooks/useLastError";
import { safeName } from "../lib/format";
import { stopUnlessShown } from "../passes/stopUnlessShown";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { Blank } from "../ui/Blank";
import { Unloaded } from "../ui/Unloaded";
import { useWallet } from "../wallet/connection";
import { SharedTicketsNotice, useSharingWarnings } from "./SharedTickets";

/** An event opens its entrance when it is created. A plain market's creator can do so here. */
export function NoEntrance({ address }: { address: Address }): ReactNode {
  const query = useSnapshot(address);
  const [market, error] = [query.data?.market, useLastError(query)];
  const owner = useWallet()?.address;
  if (!market && !error) return <Unloaded error={null} />;
  if (!market || market.creator !== owner) {
    return (
      <Blank title="This event has no passes">
        Its organiser has not offered any, or the event is over and every deposit has gone back.
      </Blank>
    );
  }
  return <OfferPasses market={market} />;
}

function OfferPasses({ market }: { market: Market }): ReactNode {
  const { data: warnings } = useSharingWarnings(market.token.mint);
  const open: Work = async ({ owner: organiser, onProgress }) => {
    await openEntrance(client, { market, organiser, onProgress, onWarnings: stopUnlessShown(warnings) });
    return "Fans can now get passes";
  };
  return (
    <Blank
      title={`Passes for ${safeName(market.name)}`}
      action={
        <ActionForm label="Offer passes" work={open}>
          <SharedTicketsNotice warnings={warnings} />
        </ActionForm>
      }
    >
      Fans turn their tickets into passes, and your staff scan those with a phone. They work until a day after
      the market expires, which you can put off. It takes a deposit of about 0.003 SOL.
    </Blank>
  );
}
