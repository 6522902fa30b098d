// Finds the markets and entrances that a wallet's tickets may belong to. A server says which, and spares the node a search.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import type { Amounts } from "../generated/index.js";
import { fetchAccounts, inBatches } from "../read/accounts.js";
import { listMarkets, type Market, marketIfOpen } from "../read/market.js";
import { listOrdersIn } from "../read/snapshot.js";
import { factsOfMarket, type MarketFacts } from "../record/facts.js";
import type { Sourced } from "../record/fallback.js";
import { hasServer } from "../server/asking.js";
import { type Holding, listHoldings } from "../server/lists.js";
import { decodeAll, ENTRANCE, type Entrance, listEntrances, type Pass } from "./accounts.js";

/** A market, and what a wallet's orders have in it. `stored` is the node's copy, which is read if they have anything. */
export type OwnersMarket = { facts: MarketFacts; stored?: Market; onOffer: bigint; claimable: Amounts };

type Found = { entrances: Entrance[]; markets: OwnersMarket[] };

/** The server's limits on a list of mints, and on a page. */
const [MINTS_IN_A_REQUEST, PAGE] = [100, 100];
/** Anyone can open any number of markets for a token. Past this many pages the node's one search is quicker. */
const MAX_PAGES = 20;

const NOTHING = { onOffer: 0n, claimable: { cash: 0n, tokens: 0n } };

/** At least those of `mints`, of `passes` and of `owner`'s orders. From a node, all that there are. */
export async function findTicketMarkets(
  client: Client,
  owner: Address,
  mints: Address[],
  passes: Pass[],
): Promise<Sourced<Found>> {
  const holdings = hasServer(client) ? await askServer(client, owner, mints) : undefined;
  if (holdings) return { ...(await confirm(client, owner, holdings, passes)), source: "server" };
  const [entrances, markets] = await Promise.all([listEntrances(client), listMarkets(client)]);
  return { entrances, markets: await withOrders(client, markets, owner), source: "node" };
}

/** Undefined if the server is of no use. */
async function askServer(client: Client, owner: Address, all: Address[]): Promise<Holding[] | undefined> {
  const found = new Map<Address, Holding>();
  try {
    for (const mints of all.length > 0 ? inBatches(all, MINTS_IN_A_REQUEST) : [[]]) {
      let cursor: string | null = null;
      for (let pages = 0; pages === 0 || cursor !== null; pages++) {
        if (pages === MAX_PAGES) return undefined;
        const page = await listHoldings(client, owner, { mints, scope: "current", limit: PAGE, cursor });
        for (const holding of page.holdings) found.set(holding.listing.market.address, holding);
        cursor = page.next;
      }
    }
  } catch (error) {
    if (isLastcallError(error, "ServerUnavailable")) return undefined;
    throw error;
  }
  return [...found.values()];
}

/** Reads from the node all that an action can rest on, and the books of any market that has moved on since. */
async function confirm(client: Client, owner: Address, holdings: Holding[], passes: Pass[]): Promise<Found> {
  const open = holdings.filter(({ listing }) => listing.stage !== "closed");
  const [staked, others] = [open.filter(hasStake), open.filter((it) => !hasStake(it))];
  const listed = holdings.flatMap(({ listing }) => listing.entrance?.address ?? []);
  const entrances = [...new Set([...listed, ...passes.map(({ entrance }) => entrance)])];
  const accounts = await fetchAccounts(client, [
    ...staked.map((it) => it.listing.market.address),
    ...entrances,
  ]);

  const markets: OwnersMarket[] = others.map(({ listing }) => ({ facts: listing.market, ...NOTHING }));
  const changed: Market[] = [];
  for (const [index, { listing, onOffer, unclaimed, claimable }] of staked.entries()) {
    const stored = marketIfOpen(client, listing.market.address, accounts[index]);
    if (stored?.sequence === listing.sequence) {
      const tokens = unclaimed * stored.terms.lotSize;
      markets.push({ facts: factsOfMarket(stored), stored, onOffer, claimable: { ...claimable, tokens } });
    } else if (stored) changed.push(stored);
  }
  if (changed.length > 0) markets.push(...(await withOrders(client, changed, owner)));
  return { entrances: decodeAll(client, ENTRANCE, accounts.slice(staked.length)), markets };
}

function hasStake({ onOffer, bidFor, claimable }: Holding): boolean {
  return onOffer + bidFor + claimable.cash + claimable.tokens > 0n;
}

async function withOrders(client: Client, markets: Market[], owner: Address): Promise<OwnersMarket[]> {
  const orders = await listOrdersIn(client, markets, owner);
  return markets.map((stored) => {
    const own = { onOffer: 0n, claimable: { cash: 0n, tokens: 0n } };
    for (const { side, isResting, lots, claimable } of orders.filter((it) => it.market === stored.address)) {
      if (side === "sell" && isResting) own.onOffer += lots;
      own.claimable.cash += claimable.cash;
      own.claimable.tokens += claimable.tokens;
    }
    return { facts: factsOfMarket(stored), stored, ...own };
  });
}
