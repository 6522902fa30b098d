import { hasVotes } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { explain } from "../../lib/explain";
import { Card } from "../../ui/Card";
import { Choice } from "../../ui/Choice";
import { DelayNote } from "../../ui/DelayNote";
import { Notice } from "../../ui/Notice";
import type { Overview } from "../market/overview";
import { usePosition } from "../queries";
import { DepositForm } from "./DepositForm";
import { ExitForm } from "./ExitForm";
import { FloorForm } from "./FloorForm";
import { NotInvitedCard } from "./Invitations";
import { VoteForm } from "./VoteForm";

const TABS = { deposit: "Deposit", vote: "Vote", floor: "Floor", exit: "Withdraw" };
const TABS_WITHOUT_VOTE = { deposit: TABS.deposit, floor: TABS.floor, exit: TABS.exit };
const CHANGES = { vote: VoteForm, floor: FloorForm, exit: ExitForm };

export function ProviderPanel({ overview: { market } }: { overview: Overview }): ReactNode {
  const { data: position, error } = usePosition(market);
  const [tab, setTab] = useState<keyof typeof TABS>("deposit");

  if (position === undefined) {
    if (!error) {
      return (
        <>
          <DelayNote />
          <div className="skeleton block" />
        </>
      );
    }
    return (
      <Notice tone="warning" title={explain(error).title}>
        {explain(error).text}
      </Notice>
    );
  }
  if (!position && market.pool === "invited") return <NotInvitedCard />;
  if (!position?.isProviding) {
    return (
      <Card title={market.providers === 0 ? "Put tickets on sale" : "Become a provider"}>
        <DepositForm market={market} position={position} />
      </Card>
    );
  }

  let form: ReactNode;
  if (tab === "deposit") {
    form = position.isFrozen ? (
      <Notice tone="info" title="You cannot add while frozen">
        Wait for the price to reach your floor, or lower the floor.
      </Notice>
    ) : (
      <DepositForm market={market} position={position} />
    );
  } else if (market.nextBoundary === null && market.pool !== "invited") {
    form = (
      <Notice tone="info" title="No boundary is left">
        Your position stays as it is until the closing auction, which pays out all of it.
      </Notice>
    );
  } else {
    const Change = CHANGES[tab];
    form = <Change market={market} position={position} />;
  }
  return (
    <section className="card stack" aria-label="Manage your position">
      <Choice
        label="What would you like to do?"
        look="tabs"
        options={hasVotes(market) ? TABS : TABS_WITHOUT_VOTE}
        value={tab}
        onChange={setTab}
      />
      {form}
    </section>
  );
}
