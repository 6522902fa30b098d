// Reads a market's record from a node.
import type { Address } from "@solana/kit";
import { type Client, inBackground } from "../client.js";
import { inBatches } from "../read/accounts.js";
import type { Market } from "../read/market.js";
import { PARALLEL_REQUESTS } from "../read/transactions.js";
import { sleep } from "../transport/sleep.js";
import { fetchClosedFacts } from "./closed.js";
import type { Logged } from "./decoding.js";
import { factsOfMarket } from "./facts.js";
import { type Gap, gapOf } from "./gaps.js";
import { gather, type MarketRecord, stepsOf } from "./gathering.js";
import { factsIn } from "./step.js";
import { MAX_TRANSACTIONS, SHORT_PAGE, slotOf, transactionsOf } from "./transactions.js";

export type ReadingOptions = {
  /** Stops the reading. What has come is not asked for again. */
  signal?: AbortSignal;
  /** Hears how many of the market's transactions a node has given, and has listed so far. */
  onProgress?: (progress: { read: number; listed: number }) => void;
  /** A node is asked for only so many of the newest, 100,000 at most. The rest is an `unread` gap. */
  maxTransactions?: number;
  /** The market's `sequence`, if you know it. A server that has not reached it is passed over. */
  atLeast?: bigint;
};

export type Reading = ReadingOptions & { client: Client; market: Address };

/** A node lists a transaction a moment after its accounts show it, and the next request may meet another server. */
const READINGS = 4;

type Found = { transactions: Logged[]; lacking: Gap[]; isStoppedShort: boolean };

/** The events after the one numbered `after`, up to the account `stored`, which is null if the market has closed. */
export async function readRecord(reading: Reading, stored: Market | null, after = 0n): Promise<MarketRecord> {
  const { client, market, signal } = reading;
  const facts = stored ? factsOfMarket(stored) : await fetchClosedFacts(client, market, signal);
  const bounds = { after, stored: stored?.sequence ?? null };
  // An idle market costs a follower no more requests. A whole record may end in a sale's payments.
  if (stored && after > 0n && stored.sequence <= after) return gather(facts, [], bounds);

  const expected = stored ? Number(stored.sequence - after) + SHORT_PAGE : MAX_TRANSACTIONS;
  let found = await readBack(reading, after, expected);
  for (let readings = 1; readings < READINGS && !hasReached(found, market, bounds.stored); readings++) {
    await sleep(client.confirmIntervalMs, signal);
    found = await readBack(reading, after, expected);
  }
  const record = gather(facts, found.transactions, bounds);
  const isUnread = ({ cause, from }: Gap): boolean =>
    found.isStoppedShort && cause === "missing" && from === after + 1n;
  const gaps = record.gaps.map((gap) => (isUnread(gap) ? gapOf("unread", gap) : gap));
  return { ...record, gaps: [...gaps, ...found.lacking] };
}

/** From the newest transaction back to the event numbered `after`. */
async function readBack(reading: Reading, after: bigint, expected: number): Promise<Found> {
  const { client, market, signal, onProgress, maxTransactions = MAX_TRANSACTIONS } = reading;
  const known = transactionsOf(client, market);
  const found: Found = { transactions: [], lacking: [], isStoppedShort: false };
  const progress = { read: 0, listed: 0 };
  // The slot of the event numbered `after`. A node may list one slot's transactions in any order.
  let firstSlot = 0n;
  signal?.throwIfAborted();
  for await (const part of known.list(client, Math.min(expected, maxTransactions))) {
    const wanted = part.slice(0, maxTransactions - progress.listed);
    progress.listed += wanted.length;
    for (const batch of inBatches(wanted, PARALLEL_REQUESTS)) {
      signal?.throwIfAborted();
      if (batch.every((listed) => slotOf(listed) < firstSlot)) return found;
      // Only the newest part is pressing.
      const reader = progress.read === 0 ? client : inBackground(client);
      const succeeded = batch.filter(({ err }) => !err);
      const read = await Promise.all(succeeded.map((listed) => known.read(reader, listed)));
      for (const [index, listed] of succeeded.entries()) {
        const logged = read[index];
        if (slotOf(listed) < firstSlot) return found;
        if (!logged) found.lacking.push(gapOf("missing", { signature: listed.signature }));
        else found.transactions.push(logged);
        if (logged && stepsOf(logged, market).some(({ sequence }) => sequence <= after))
          firstSlot = slotOf(listed);
      }
      progress.read += batch.length;
      onProgress?.({ ...progress });
    }
    if (progress.listed === maxTransactions) return { ...found, isStoppedShort: true };
  }
  return found;
}

/** Whether the market's latest event has been read: the one with this number or, without one, its closing. */
function hasReached({ transactions }: Found, market: Address, latest: bigint | null): boolean {
  const steps = transactions.flatMap((logged) => stepsOf(logged, market));
  return latest === null
    ? factsIn(steps, "closed").length > 0
    : steps.some(({ sequence }) => sequence >= latest);
}
