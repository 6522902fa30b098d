import type { ReactNode } from "react";
import { Choice } from "../../ui/Choice";
import { Notice } from "../../ui/Notice";
import { POOLS, PoolWarnings } from "../market/pools";
import type { MarketDraft } from "./marketDraft";

export const POOL_CHOICES = {
  pool: { invited: "Only me, and those I invite", fixed: POOLS.fixed.sellers, open: POOLS.open.sellers },
  partners: { no: "No, only me", yes: "Yes, with partners" },
  votes: { none: "No votes (suggested)", kept: "Keep votes" },
};

const POOL_NOTES = {
  invited: "An invited pool. Your changes and withdrawals take effect at once. Best for an organiser.",
  fixed: "A fixed pool. Only buying and selling move the price, so nobody can vote against you.",
  open: "An open pool. Votes move the price step by step, strangers' votes included.",
};

const VOTE_NOTES = {
  none: "Only buying and selling move the price. Nobody can vote it up or down, not even you.",
  kept: "You can change the price at once, and so can each partner.",
};

type Props = { draft: MarketDraft; onChange: (draft: MarketDraft) => void };

/** Who can provide in a new market, and whether they can vote on its price. */
export function PoolChoice({ draft, onChange }: Props): ReactNode {
  return (
    <>
      <Choice
        label="Who can put tickets on sale"
        look="list"
        options={POOL_CHOICES.pool}
        notes={POOL_NOTES}
        value={draft.pool}
        onChange={(pool) => onChange({ ...draft, pool })}
      />
      <PoolWarnings pool={draft.pool} />
      {draft.pool === "invited" && <Partners draft={draft} onChange={onChange} />}
    </>
  );
}

function Partners({ draft, onChange }: Props): ReactNode {
  return (
    <>
      <Choice
        label="Will you invite anyone to put in tickets and money?"
        options={POOL_CHOICES.partners}
        value={draft.partners}
        onChange={(partners) => onChange({ ...draft, partners })}
      />
      {draft.partners === "no" ? (
        <p className="note">You can change the price by a vote. So could anyone whom you invited later.</p>
      ) : (
        <Choice
          label="Votes on the price"
          look="list"
          options={POOL_CHOICES.votes}
          notes={VOTE_NOTES}
          value={draft.votes}
          onChange={(votes) => onChange({ ...draft, votes })}
        />
      )}
      {draft.partners === "yes" && draft.votes === "kept" && (
        <Notice tone="warning" title="A partner can vote against you">
          Even with one ticket in the pool, a partner can move its price at once, and so take much of what you
          put in. Keep votes only if you would trust each partner with the funds.
        </Notice>
      )}
    </>
  );
}
