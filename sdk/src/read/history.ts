import {
  type Address,
  type GetSignaturesForAddressApi,
  isSolanaError,
  type ReadonlyUint8Array,
  type Signature,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND,
} from "@solana/kit";
import { type Client, inBackground, perClient } from "../client.js";
import { checked } from "../input/options.js";
import { callback, integer, nullable, optional, parseAddress, text } from "../input/values.js";
import { fromFixed, rounded } from "../numbers.js";
import { sleep } from "../transport/sleep.js";
import { inBatches } from "./accounts.js";
import { areTimes } from "./decoding.js";
import { decodeStamped, type Stamped } from "./events.js";
import { loggedBy } from "./logs.js";
import { fetchOutcome } from "./transactions.js";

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

type Listed = ReturnType<GetSignaturesForAddressApi["getSignaturesForAddress"]>[number];

const MAX_LIMIT = 1_000;
const PARALLEL_REQUESTS = 6;
/** A transaction that the node listed and does not give may be on another of its servers. */
const LOOKS = 3;
const LOOK_GAP_MS = 100;

/** Final transactions that the node has listed but pruned. */
const prunedOf = perClient(() => new Set<Signature>());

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
    limit: optional(integer(1, MAX_LIMIT)),
    before: nullable(text),
    onProgress: optional(callback),
    signal: (given) => given,
  });
  const listed = await list(client, market, { limit, before });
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

async function list({ rpc }: Client, market: Address, page: HistoryOptions): Promise<readonly Listed[]> {
  try {
    return await rpc.getSignaturesForAddress(market, page).send();
  } catch (error) {
    // The node has pruned `before`, and so all that is older.
    if (isSolanaError(error, SOLANA_ERROR__JSON_RPC__SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND)) return [];
    throw error;
  }
}

async function fetchEvents(
  client: Client,
  { signature, confirmationStatus }: Listed,
): Promise<MarketEvent[]> {
  const pruned = prunedOf(client);
  for (let look = 0; look < LOOKS && !pruned.has(signature); look++) {
    if (look > 0) await sleep(LOOK_GAP_MS);
    const outcome = await fetchOutcome(client, signature);
    if (outcome)
      return loggedBy(client.programAddress, outcome.logs).flatMap((bytes) => decode(bytes, signature));
  }
  if (confirmationStatus === "finalized") pruned.add(signature);
  return [];
}

/** An event from a later version of the program is skipped, and so is one that a node has garbled. */
function decode(bytes: ReadonlyUint8Array, signature: Signature): MarketEvent[] {
  const event = decodeStamped(bytes);
  if (!event || !areTimes(event.data.stamp.time)) return [];
  const { spot, ...stamp } = event.data.stamp;
  const exact = fromFixed(spot);
  return [{ ...event, ...stamp, signature, spot: exact.digits === 0n ? null : rounded(exact) }];
}
