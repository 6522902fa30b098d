import { isCrankDue, isLastcallError, type Sale, type Snapshot, type Stage, stageOf } from "@lastcall/sdk";
import type { Tone } from "../../ui/Notice";
import { useQuote } from "../queries";
import { ticketsOnSale } from "./stock";

/** A keeper normally needs a second or two. */
const KEEPER_GRACE_SECONDS = 15n;

export type Condition = Stage | "closed" | "empty" | "soldOut" | "withdrawn" | "allFrozen";

export type Overview = Snapshot & {
  /** The sale that makes this market an event, if there is one. */
  sale: Sale | null;
  /** An event has no pool to speak of, unless someone has deposited in it. */
  showsPool: boolean;
  stage: Stage;
  condition: Condition;
  /** What one ticket costs, fee included: null if there is none to buy, undefined until that is known. */
  price: bigint | null | undefined;
  ticketsLeft: bigint;
  /** More is due than a quote or a trade can do in passing, or the auction is overdue. */
  needsCrank: boolean;
};

export const BADGES: Record<Condition, { tone: Tone | "plain"; text: string }> = {
  open: { tone: "success", text: "On sale" },
  allFrozen: { tone: "info", text: "Buy only" },
  empty: { tone: "plain", text: "No tickets yet" },
  soldOut: { tone: "warning", text: "Sold out" },
  withdrawn: { tone: "plain", text: "Off sale" },
  auction: { tone: "info", text: "Auction running" },
  settled: { tone: "plain", text: "Sales ended" },
  expired: { tone: "plain", text: "Expired" },
  closed: { tone: "plain", text: "Closed" },
};

/** A market as a fan would sum it up, at the chain's time `now`. */
export function useOverview(snapshot: Snapshot, sale: Sale | null, now: bigint): Overview {
  const { market, floors } = snapshot;
  const stage = stageOf(market, now);
  const { data: quote, error } = useQuote(market, { side: "buy", lots: stage === "open" ? 1n : undefined });

  let condition: Condition = stage;
  if (stage === "open" && quote === null) condition = whyNone(market.providers, sale);
  else if (stage === "open" && floors[0]?.isFrozen) condition = "allFrozen";
  return {
    ...snapshot,
    now,
    sale,
    showsPool: !sale || market.providers > 0,
    stage,
    condition,
    needsCrank:
      stage === "open"
        ? isLastcallError(error, "CrankDue")
        : now >= market.terms.retrieval + KEEPER_GRACE_SECONDS && isCrankDue(market, now),
    price: quote && quote.cash,
    ticketsLeft: quote === null ? 0n : ticketsOnSale(snapshot),
  };
}

/** Why a market that trades has no ticket to buy. */
export function whyNone(providers: number, sale: Pick<Sale, "wasEnded"> | null): Condition {
  if (sale) return sale.wasEnded ? "withdrawn" : "soldOut";
  return providers > 0 ? "soldOut" : "empty";
}
