// The three kinds of pool, in words that need no knowledge of the rules.
import { type PoolKind, poolWarnings, type Warning } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Notice } from "../../ui/Notice";

export const POOLS: Record<PoolKind, { name: string; sellers: string }> = {
  invited: { name: "Invited pool", sellers: "Its creator, and those it invites" },
  fixed: { name: "Fixed pool", sellers: "Anyone, with no votes on the price" },
  open: { name: "Open pool", sellers: "Anyone, and all vote on the price" },
};

export function PoolTag({ pool }: { pool: PoolKind }): ReactNode {
  return <span className="tag">{POOLS[pool].name}</span>;
}

/** The warnings that go with creating a pool, and with each deposit in it. */
export function PoolWarnings({ pool }: { pool: PoolKind }): ReactNode {
  return <Warnings warnings={poolWarnings(pool)} title="Strangers can vote against you here" />;
}

/** The warnings that go with inviting into a pool, and with joining one by invitation. */
export function PartnerWarnings({ warnings }: { warnings: Warning[] }): ReactNode {
  return <Warnings warnings={warnings} title="Partners can vote against you here" />;
}

function Warnings({ warnings, title }: { warnings: Warning[]; title: string }): ReactNode {
  return warnings.map(({ code, message }) => (
    <Notice key={code} tone="warning" title={title}>
      {message}.
    </Notice>
  ));
}
