import { DEFAULT_EVENT_LENGTH, type Market, openEntrance } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { useSnapshot } from "../../exchange/snapshots";
import { useClock } from "../../hooks/clock";
import { useDeposit } from "../../hooks/rent";
import type { Work } from "../../hooks/useAction";
import { useLastError } from "../../hooks/useLastError";
import { safeName } from "../../lib/format";
import { stopUnlessShown } from "../../lib/stopUnlessShown";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Blank } from "../../ui/Blank";
import { Unloaded } from "../../ui/Unloaded";
import { useWallet } from "../../wallet/connection";
import { SharedTicketsNotice, useSharingWarnings } from "./SharedTickets";

/** An event opens its entrance when it is created. A plain market's creator can do so here. */
export function NoEntrance({ address }: { address: Address }): ReactNode {
  const query = useSnapshot(address);
  const [market, error] = [query.data?.market, useLastError(query)];
  const owner = useWallet()?.address;
  const { data: now = 0n } = useClock();
  if (!market && !error) return <Unloaded error={null} />;
  // The program refuses an entrance whose end has passed.
  const isTooLate = !market || now >= market.terms.expiry + DEFAULT_EVENT_LENGTH;
  if (!isTooLate && market.creator === owner) return <OfferPasses market={market} />;
  return (
    <Blank title="This event has no passes">
      {market && now < market.terms.expiry
        ? "Its organiser has not offered any. They can do so here, with the wallet that created the market."
        : "Its organiser offered none, or the event is over and its passes and doors have been closed. Closing erases the list of who came."}
    </Blank>
  );
}

export function Closed(): ReactNode {
  return (
    <Blank title="Passes and doors are closed">
      The list of who came is erased, and each deposit is back with whoever paid it.
    </Blank>
  );
}

function OfferPasses({ market }: { market: Market }): ReactNode {
  const { data: warnings } = useSharingWarnings(market.token.mint);
  const deposit = useDeposit("entrance");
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
      the market expires, which you can put off. It takes {deposit}.
    </Blank>
  );
}
