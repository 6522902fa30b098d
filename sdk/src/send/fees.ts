// What a transaction offers for its place in a block.
import { type Address, type Instruction, isWritableRole } from "@solana/kit";
import { type Client, perClient } from "../client.js";
import { greatest, least } from "../numbers.js";
import { MAX_COMPUTE_UNITS } from "./limits.js";

/** What one transaction pays on top of the network's fee for its signatures. */
export type Fee = { priorityLamports: bigint };

export const SIGNATURE_FEE = 5_000n;
const MICRO = 1_000_000n;
const PERCENTILE = 0.75;
const REUSED_MS = 10_000;
/** A node reports each block's lowest price, which is mostly zero even when blocks are full. */
const LEAST_PRICE = 1_000n;
const RISE_AFTER_DROP = 4n;
const RAISED_MS = 60_000;

/** What dropped transactions have taught: the least to offer, until one has landed and `until` has come. */
const raiseOf = perClient(() => ({ price: 0n, until: 0, hasLanded: false }));

const estimatesOf = perClient(() => new Map<string, { price: Promise<bigint>; until: number }>());

/** The most priority that any one transaction of this client pays. */
export function maxPriorityLamports({ priorityFee, priorityCap = 0n }: Client): bigint {
  return priorityFee > 0n ? feeOf(priorityFee, MAX_COMPUTE_UNITS).priorityLamports : priorityCap;
}

/** The runtime charges for the limit, used or not, and rounds up. */
export function feeOf(price: bigint, computeLimit: number): Fee {
  return { priorityLamports: (price * BigInt(computeLimit) + MICRO - 1n) / MICRO };
}

/** Micro-lamports per compute unit: the client's own price, or else the estimate, between a floor and its cap. */
export async function choosePrice(
  client: Client,
  payer: Address,
  instructions: Instruction[],
  computeLimit: number,
): Promise<bigint> {
  const { priorityFee, priorityCap = 0n } = client;
  if (priorityFee > 0n || priorityCap === 0n) return priorityFee;
  const written = instructions
    .flatMap(({ accounts = [] }) => accounts)
    .flatMap(({ address, role }) => (isWritableRole(role) ? [address] : []));
  const estimate = await recentPrice(client, [...new Set([payer, ...written])].sort());
  const wanted = greatest(estimate, greatest(LEAST_PRICE, raisedPrice(client)));
  return least(wanted, (priorityCap * MICRO) / BigInt(computeLimit));
}

/** For a transaction that offered `price`, and can no longer land. */
export function noteDropped(client: Client, price: bigint): void {
  Object.assign(raiseOf(client), {
    price: greatest(raisedPrice(client), price * RISE_AFTER_DROP),
    until: performance.now() + RAISED_MS,
    hasLanded: false,
  });
}

export function noteLanded(client: Client): void {
  raiseOf(client).hasLanded = true;
}

function raisedPrice(client: Client): bigint {
  const { price, until, hasLanded } = raiseOf(client);
  return hasLanded && performance.now() >= until ? 0n : price;
}

function recentPrice(client: Client, accounts: Address[]): Promise<bigint> {
  const [estimates, key, now] = [estimatesOf(client), accounts.join(), performance.now()];
  for (const [old, { until }] of estimates) if (until <= now) estimates.delete(old);
  const estimate = estimates.get(key) ?? { price: fetchPrice(client, accounts), until: now + REUSED_MS };
  estimates.set(key, estimate);
  return estimate.price;
}

async function fetchPrice({ rpc }: Client, accounts: Address[]): Promise<bigint> {
  try {
    const slots = await rpc.getRecentPrioritizationFees(accounts).send();
    const prices = slots.map((slot) => slot.prioritizationFee).sort((a, b) => Number(a - b));
    return prices[Math.ceil(prices.length * PERCENTILE) - 1] ?? 0n;
  } catch {
    // Some nodes do not offer it, and a trade can do without.
    return 0n;
  }
}
