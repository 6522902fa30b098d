import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery } from "@tanstack/react-query";
import { client, settings } from "../../settings";
import { useWallet } from "../../wallet/connection";
import type { Stake } from "./MarketCard";

type Holding = sdk.Order | sdk.Position;
/** A wallet's orders and positions, with each market's sequence from just before they were read. */
type Holdings = { holdings: Holding[]; sequences: Map<Address, bigint> };

const READ_EVERY_MS = 60_000;
/** If more markets than this have changed, one search of all markets takes fewer requests. */
const MAX_READ_SINGLY = 8;

const reader = sdk.inBackground(client);

/** Those of `markets` in which the connected wallet has an order, a position or just an invitation. */
export function useOwnMarkets(markets: sdk.Market[] | undefined): Map<Address, Stake> {
  const owner = useWallet()?.address;
  const { data } = useQuery<Holdings>({
    queryKey: ["own markets", owner],
    queryFn:
      owner && markets
        ? ({ client: cache, queryKey }) => read(owner, cache.getQueryData(queryKey))
        : skipToken,
    refetchInterval: ({ state }) =>
      changedSince(state.data, markets ?? []).length > 0 ? READ_EVERY_MS : false,
    staleTime: READ_EVERY_MS,
  });
  const stakes = new Map<Address, Stake>();
  for (const holding of data?.holdings ?? []) {
    const { cash, tokens } = holding.claimable;
    const isBare = "isInvited" in holding && holding.isInvited && cash + tokens === 0n;
    if (!isBare || !stakes.has(holding.market)) stakes.set(holding.market, isBare ? "invitation" : "funds");
  }
  return stakes;
}

function changedSince(last: Holdings | undefined, markets: sdk.Market[]): sdk.Market[] {
  return markets.filter(({ address, sequence }) => last?.sequences.get(address) !== sequence);
}

async function read(owner: Address, last: Holdings | undefined): Promise<Holdings> {
  const markets = await sdk.listMarkets(reader, { creators: settings.organisers });
  const sequences = new Map(markets.map(({ address, sequence }) => [address, sequence]));
  const changed = changedSince(last, markets);
  if (!last || changed.length > MAX_READ_SINGLY) {
    const lists = await Promise.all([sdk.listOrders(reader, owner), sdk.listPositions(reader, owner)]);
    return { holdings: lists.flat(), sequences };
  }
  const kept = last.holdings.filter(({ market }) => sequences.get(market) === last.sequences.get(market));
  const fresh = await Promise.all(changed.map((market) => readOne(owner, market)));
  return { holdings: [...kept, ...fresh.flat()], sequences };
}

async function readOne(owner: Address, market: sdk.Market): Promise<Holding[]> {
  const { orders } = await sdk.fetchSnapshot(reader, market.address);
  const position = await sdk.fetchPosition(reader, market, owner);
  return [...orders.filter((order) => order.owner === owner), ...(position ? [position] : [])];
}
