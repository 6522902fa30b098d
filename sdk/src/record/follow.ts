// Follows a market's fills, from any point in its past.
import { type Address, isSolanaError } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import { checked } from "../input/options.js";
import { abortSignal, amount, callback, integer, optional, parseAddress } from "../input/values.js";
import { sleep } from "../transport/sleep.js";
import type { Sourced } from "./fallback.js";
import { fetchTrades } from "./fetch.js";
import { describeGap, type Gap } from "./gaps.js";
import { type Trades, upTo } from "./gathering.js";

export type FollowOptions = {
  /** Only the fills of this wallet, and of its sale. */
  owner?: Address;
  /** The `sequence` of the last batch that was dealt with. By default it begins at the market's creation. */
  after?: bigint;
  /** Ends the following, without an error. */
  signal?: AbortSignal;
  /** Milliseconds between looks; 2,000 by default. */
  pollIntervalMs?: number;
  /** Milliseconds for which events that the node lacks are waited for, before they are a gap; 30,000 by default. */
  patienceMs?: number;
  /** Gets each failure or refusal of the node's. Following goes on. */
  onError?: (error: Error) => void;
};

/** The longest wait that a timer takes. */
const milliseconds = optional(integer(0, 2 ** 31 - 1));

/**
 * Gives each fill once and in order, in batches, of which the last says `isClosed`. Store a batch's `sequence` with
 * whatever you make of it, and pass that as `after` to catch up. The first batch comes even if nothing is new, and
 * any can be without fills.
 */
export async function* followTrades(
  client: Client,
  market: Address,
  options: FollowOptions = {},
): AsyncGenerator<Sourced<Trades>> {
  market = parseAddress(market, "market");
  const given = checked(options, {
    owner: optional(parseAddress),
    after: optional(amount),
    signal: optional(abortSignal),
    pollIntervalMs: milliseconds,
    patienceMs: milliseconds,
    onError: optional(callback),
  });
  const { owner, signal, onError, pollIntervalMs = 2_000, patienceMs = 30_000 } = given;
  let { after = 0n } = given;
  let isFirst = true;
  const patience = new Patience(patienceMs);
  const named = new Set<string>();

  async function look(): Promise<Sourced<Trades> | undefined> {
    try {
      const trades = await fetchTrades(client, market, { owner, after, signal });
      return { ...patience.settledPartOf(trades), source: trades.source };
    } catch (error) {
      if (signal?.aborted) return undefined;
      if (!isLastcallError(error, "RpcUnavailable") && !isSolanaError(error)) throw error;
      onError?.(error);
      return undefined;
    }
  }

  while (!signal?.aborted) {
    const batch = await look();
    if (batch && (isFirst || batch.sequence > after || batch.isClosed)) {
      // A gap without numbers can come up again in the next reading.
      const gaps = batch.gaps.filter((gap) => !named.has(describeGap(gap)));
      for (const gap of gaps) named.add(describeGap(gap));
      [after, isFirst] = [batch.sequence, false];
      yield { ...batch, gaps };
      if (batch.isClosed) return;
    }
    await sleep(pollIntervalMs, signal);
  }
}

/** A node that lags lacks events only for a while. To go on past them at once would lose their fills for good. */
class Patience {
  /** When events were first found missing, and the market's latest event then. */
  #waiting: { since: number; upTo: bigint } | undefined;

  constructor(readonly milliseconds: number) {}

  /** All of `trades`, or the part before the first events that may yet come. */
  settledPartOf(trades: Trades): Trades {
    const holes = trades.gaps.filter(isHole).sort((a, b) => Number(a.from - b.from));
    const [first] = holes;
    if (!first) return trades;
    // The closing of a market can be missing too, and comes after all that is known.
    const latest = trades.sequence + (trades.isClosed ? 1n : 0n);
    if (!this.#waiting || first.from > this.#waiting.upTo)
      this.#waiting = { since: performance.now(), upTo: latest };
    const { since, upTo: overdue } = this.#waiting;
    const hasRunOut = performance.now() - since >= this.milliseconds;
    const awaited = hasRunOut ? holes.find(({ from }) => from > overdue) : first;
    if (!awaited) return trades;
    // A transaction that the node lacks may be the very one that is awaited.
    const gaps = trades.gaps.filter(({ cause, from }) =>
      from === null ? cause !== "missing" : from < awaited.from,
    );
    return { ...upTo(trades, awaited.from - 1n), isClosed: false, gaps };
  }
}

function isHole(gap: Gap): gap is Gap & { from: bigint } {
  return gap.cause === "missing" && gap.from !== null;
}
