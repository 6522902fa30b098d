// The three kinds of pool, in words that need no knowledge of the rules.
import { type Market, type PoolKind, poolWarnings } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Notice } from "../ui/Notice";

export const POOLS: Record<PoolKind, { name: string; sellers: string }> = {
  invited: { name: "Invited pool", sellers: "Its creator, and those it invites" },
  fixed: { name: "Fixed pool", sellers: "Anyone, with no votes on the price" },
  open: { name: "Open pool", sellers: "Anyone, and all vote on the price" },
};

export function hasVotes({ terms }: Market): boolean {
  return terms.cMin < terms.cMax;
}

export function PoolTag({ pool }: { pool: PoolKind }): ReactNode {
  return <span className="tag">{POOLS[pool].name}</span>;
}

/** For creating a pool, and for each deposit in it. */
export function PoolWarnings({ pool }: { pool: PoolKind }): ReactNode {
  return poolWarnings(pool).map(({ code, message }) => (
    <Notice key={code} tone="warning" title="Strangers can vote against you here">
      {message}.
    </Notice>
  ));
}
