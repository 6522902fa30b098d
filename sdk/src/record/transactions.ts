// What a client has learned of one market's transactions, so that no reading fetches what another already has.
import type { Address, Signature } from "@solana/kit";
import { type Client, perClient } from "../client.js";
import { fetchListed, type Listed, listTransactions, MAX_LISTED } from "../read/transactions.js";
import { decodeTransaction, type Logged } from "./decoding.js";
import type { MarketFacts } from "./facts.js";
import { stepsOf } from "./gathering.js";
import { factsIn } from "./step.js";

/** The most transactions that one reading fetches, and that a client keeps. A server has no such limit. */
export const MAX_TRANSACTIONS = 100_000;
const MAX_MARKETS = 1_000;
/** Enough to reach what is known, for a reader that keeps up. */
export const SHORT_PAGE = 25;

const marketsOf = perClient(() => new Map<Address, MarketTransactions>());

/** The markets that were read longest ago are forgotten first. */
export function transactionsOf(client: Client, market: Address): MarketTransactions {
  const markets = marketsOf(client);
  const found = markets.get(market) ?? new MarketTransactions(market);
  markets.delete(market);
  let kept = [...markets.values()].reduce((total, { size }) => total + size, found.size);
  for (const [address, { size }] of markets) {
    if (kept <= MAX_TRANSACTIONS && markets.size < MAX_MARKETS) break;
    markets.delete(address);
    kept -= size;
  }
  markets.set(market, found);
  return found;
}

export class MarketTransactions {
  /** What those that have been read say of the market. */
  facts: MarketFacts | undefined;
  creation: Signature | undefined;
  hasClosed = false;

  /** A stretch of the node's list without holes, the newest first. */
  #listed: readonly Listed[] = [];
  /** The transaction at which the node's list was seen to end. */
  #oldest: Signature | undefined;
  readonly #read = new Map<Signature, Logged>();
  readonly #comingPages = new Map<string, Promise<readonly Listed[]>>();

  constructor(readonly market: Address) {}

  get size(): number {
    return this.#listed.length;
  }

  /** Lists them in parts, the newest first. `expected` is about how many the caller will want. */
  async *list(client: Client, expected: number): AsyncGenerator<readonly Listed[]> {
    let { listed, hasEnded } = await this.#listNewest(client, expected);
    this.#keep(listed, hasEnded);
    yield listed;
    // A list that ends before the market's creation may be longer at another of the node's servers.
    while (!hasEnded && !(this.creation && listed.at(-1)?.signature === this.#oldest)) {
      const page = await this.#page(client, MAX_LISTED, listed.at(-1)?.signature);
      const older = without(page, listed);
      [listed, hasEnded] = [[...listed, ...older], older.length < MAX_LISTED];
      this.#keep(listed, hasEnded);
      yield older;
    }
  }

  /** Null if the node lacks the transaction. One that is listed as failed need not be read. */
  async read(client: Client, listed: Listed): Promise<Logged | null> {
    const { signature } = listed;
    const outcome = this.#read.has(signature) ? null : await fetchListed(client, listed);
    if (outcome && !this.#read.has(signature)) this.#learn(decodeTransaction(client, signature, outcome));
    return this.#read.get(signature) ?? null;
  }

  #learn(logged: Logged): void {
    const [first] = this.#read.keys();
    if (first && this.#read.size >= MAX_TRANSACTIONS) this.#read.delete(first);
    this.#read.set(logged.signature, logged);
    const steps = stepsOf(logged, this.market);
    this.facts ??= factsIn(steps, "described")[0]?.market;
    this.hasClosed ||= factsIn(steps, "closed").length > 0;
    if (steps.some(({ sequence }) => sequence === 1n)) this.creation = logged.signature;
  }

  /** Joins what is new to what is known. If more than a page lies between them, the list begins afresh. */
  async #listNewest(
    client: Client,
    expected: number,
  ): Promise<{ listed: readonly Listed[]; hasEnded: boolean }> {
    const known = this.#listed;
    const [newest] = known;
    for (let limit = newest ? SHORT_PAGE : Math.min(expected, MAX_LISTED); ; limit = MAX_LISTED) {
      const page = await this.#page(client, limit);
      const [last, hasEnded] = [page.at(-1), page.length < limit];
      // A node may list one slot's transactions in any order, so the page must reach into an older slot.
      const overlaps = newest && last && (hasEnded || slotOf(last) < slotOf(newest));
      if (overlaps && known.some(({ signature }) => signature === last.signature)) {
        return {
          listed: [...page, ...without(known, page)].sort((a, b) => Number(slotOf(b) - slotOf(a))),
          hasEnded,
        };
      }
      if (!newest || hasEnded || limit === MAX_LISTED) return { listed: page, hasEnded };
    }
  }

  #keep(listed: readonly Listed[], hasEnded: boolean): void {
    this.#listed = listed.slice(0, MAX_TRANSACTIONS);
    if (hasEnded) this.#oldest = listed.at(-1)?.signature;
  }

  /** Readings that want one page at the same time share the request. */
  #page(client: Client, limit: number, before?: Signature): Promise<readonly Listed[]> {
    const key = [limit, before].join();
    const page =
      this.#comingPages.get(key) ??
      listTransactions(client, this.market, { limit, before })
        .then((listed) => [...new Map(listed.map((it) => [it.signature, it])).values()])
        .finally(() => this.#comingPages.delete(key));
    this.#comingPages.set(key, page);
    return page;
  }
}

export function slotOf({ slot }: { slot?: bigint | null }): bigint {
  return slot ?? 0n;
}

function without(listed: readonly Listed[], others: readonly Listed[]): Listed[] {
  const signatures = new Set(others.map(({ signature }) => signature));
  return listed.filter(({ signature }) => !signatures.has(signature));
}
