import type { Address, ReadonlyUint8Array, Signature } from "@solana/kit";
import { type Client, inBackground } from "../client.js";
import { checked } from "../input/options.js";
import { callback, integer, nullable, optional, parseAddress, text } from "../input/values.js";
import { fromFixed, rounded } from "../numbers.js";
import { inBatches } from "./accounts.js";
import { areTimes } from "./decoding.js";
import { decodeStamped, type Stamped } from "./events.js";
import { loggedBy } from "./logs.js";
import { fetchListed, type Listed, listTransactions, MAX_LISTED, PARALLEL_REQUESTS } from "./transactions.js";

export type MarketEvent = Stamped & {
  signature: Signature;
  market: Address;
  sequence: bigint;
  time: bigint;
  /** Afterwards, to the nearest atom; null without providers. */
  spot: bigint | null;
};

export type History = {
  /** Oldest first. */
  events: MarketEvent[];
  /** Events lost between the first and the last, to logs that were cut short or that the node lacks. */
  missing: bigint;
  /** Pass it as `before` to read further back; null at the start of what the node has. */
  earlier: Signature | null;
};

export type HistoryOptions = {
  limit?: number;
  before?: Signature;
  /** Gets the newest part as soon as it has come, and again as it grows. */
  onProgress?: (history: History) => void;
  /** Stops the reading. What has come is not asked for again. */
  signal?: AbortSignal;
};

/** The events of a market's latest `limit` transactions (1,000 at most). Asking again fetches only new ones. */
export async function fetchHistory(
  client: Client,
  market: Address,
  options: HistoryOptions = {},
): Promise<History> {
  market = parseAddress(market, "market");
  const {
    limit = 100,
    before,
    onProgress,
    signal,
  } = checked(options, {
    limit: optional(integer(1, MAX_LISTED)),
    before: nullable(text),
    onProgress: optional(callback),
    signal: (given) => given,
  });
  const listed = await listTransactions(client, market, { limit, before });
  const events: MarketEvent[] = [];
  for (const batch of inBatches(listed, PARALLEL_REQUESTS)) {
    signal?.throwIfAborted();
    // Only the newest part is pressing.
    const reader = batch[0] === listed[0] ? client : inBackground(client);
    const found = await Promise.all(batch.filter(({ err }) => !err).map((it) => fetchEvents(reader, it)));
    events.push(...found.flat().filter((event) => event.market === market));
    const oldest = batch.at(-1);
    if (oldest && oldest !== listed.at(-1)) onProgress?.(historyOf(events, oldest.signature));
  }
  return historyOf(events, listed.length === limit ? (listed.at(-1)?.signature ?? null) : null);
}

function historyOf(unsorted: MarketEvent[], earlier: Signature | null): History {
  const events = [...unsorted].sort((a, b) => Number(a.sequence - b.sequence));
  const [first, last] = [events.at(0), events.at(-1)];
  const missing = first && last ? last.sequence - first.sequence + 1n - BigInt(events.length) : 0n;
  return { events, missing, earlier };
}

async function fetchEvents(client: Client, listed: Listed): Promise<MarketEvent[]> {
  const logs = (await fetchListed(client, listed))?.logs ?? [];
  return loggedBy(client.programAddress, logs).flatMap((bytes) => decode(bytes, listed.signature));
}

/** An event from a later version of the program is skipped, and so is one that a node has garbled. */
function decode(bytes: ReadonlyUint8Array, signature: Signature): MarketEvent[] {
  const event = decodeStamped(bytes);
  if (!event || !areTimes(event.data.stamp.time)) return [];
  const { spot, ...stamp } = event.data.stamp;
  const exact = fromFixed(spot);
  return [{ ...event, ...stamp, signature, spot: exact.digits === 0n ? null : rounded(exact) }];
}
