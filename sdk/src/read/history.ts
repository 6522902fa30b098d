import { type Address, containsBytes, type ReadonlyUint8Array, type Signature } from "@solana/kit";
import type { Client } from "../client.js";
import { EVENTS } from "../generated/index.js";
import { fromFixed, rounded } from "../numbers.js";
import { inBatches } from "./accounts.js";
import { loggedBy } from "./logs.js";
import { fetchOutcome } from "./transactions.js";

type Events = typeof EVENTS;
type Payload = {
  [Name in keyof Events]: { name: Name; data: ReturnType<ReturnType<Events[Name]["getDecoder"]>["decode"]> };
}[keyof Events];

export type MarketEvent = Payload & {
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

const PARALLEL_REQUESTS = 6;
const REMEMBERED_TRANSACTIONS = 5_000;
const remembered = new WeakMap<Client, Map<Signature, MarketEvent[]>>();

/** The events of a market's latest `limit` transactions (1,000 at most). Asking again fetches only new ones. */
export async function fetchHistory(
  client: Client,
  market: Address,
  { limit = 100, before }: { limit?: number; before?: Signature } = {},
): Promise<History> {
  const listed = await client.rpc.getSignaturesForAddress(market, { limit, before }).send();
  const events: MarketEvent[] = [];
  for (const batch of inBatches(
    listed.filter(({ err }) => !err),
    PARALLEL_REQUESTS,
  )) {
    const found = await Promise.all(batch.map(({ signature }) => fetchEvents(client, signature)));
    events.push(...found.flat().filter((event) => event.market === market));
  }
  events.sort((a, b) => Number(a.sequence - b.sequence));
  const [first, last] = [events.at(0), events.at(-1)];
  return {
    events,
    missing: first && last ? last.sequence - first.sequence + 1n - BigInt(events.length) : 0n,
    earlier: listed.length === limit ? (listed.at(-1)?.signature ?? null) : null,
  };
}

async function fetchEvents(client: Client, signature: Signature): Promise<MarketEvent[]> {
  const known = remembered.get(client) ?? new Map<Signature, MarketEvent[]>();
  remembered.set(client, known);
  const cached = known.get(signature);
  if (cached) return cached;
  const outcome = await fetchOutcome(client, signature);
  if (!outcome) return [];
  const events = loggedBy(client.programAddress, outcome.logs).flatMap((bytes) => decode(bytes, signature));
  if (known.size >= REMEMBERED_TRANSACTIONS) known.clear();
  known.set(signature, events);
  return events;
}

/** An event from a later version of the program is skipped. */
function decode(bytes: ReadonlyUint8Array, signature: Signature): MarketEvent[] {
  return Object.entries(EVENTS)
    .filter(([, { discriminator }]) => containsBytes(bytes, discriminator, 0))
    .map(([name, { discriminator, getDecoder }]) => {
      const payload = { name, data: getDecoder().decode(bytes, discriminator.length) } as Payload;
      const { spot, ...stamp } = payload.data.stamp;
      const exact = fromFixed(spot);
      return { ...payload, ...stamp, signature, spot: exact.digits === 0n ? null : rounded(exact) };
    });
}
