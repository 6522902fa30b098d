import { type Address, type ReadonlyUint8Array, unwrapOption } from "@solana/kit";
import { findProviderAddress } from "../addresses.js";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { OFFSETS } from "../layout.js";
import { BILLION, fromFixed, least, MICROLOTS_PER_LOT, rounded, times, U64_MAX } from "../numbers.js";
import {
  fetchAccounts,
  inBatches,
  isProgramAccount,
  type RawAccount,
  searchAccounts,
} from "../read/accounts.js";
import { areInRange, decodeAccount, decodeReturned } from "../read/decoding.js";
import { returnedBy } from "../read/logs.js";
import { type Market, marketOf, tablesOf } from "../read/market.js";
import { fetchRoster } from "./roster.js";
import { view } from "./view.js";

/** `portion` is in billionths of the position. */
export type Exit = { kind: "remove" | "liquidate"; portion: bigint; minSpot: bigint };

/** A provider's position, as it stands once any due crank has run. */
export type Position = {
  market: Address;
  owner: Address;
  /** False while it is only invited, once it has left, and once the market is settled. */
  isProviding: boolean;
  /** In an invited pool: it may deposit, and has nothing in the pool. */
  isInvited: boolean;
  isFrozen: boolean;
  /** The provider's holdings, in the pool or standing aside. */
  cash: bigint;
  microlots: bigint;
  /** The mean price of all its deposits, by the market's opening `c`. Null if it has made none. */
  entryPrice: bigint | null;
  claimable: generated.Amounts;
  /** Whether a claim would close it, and return its rent. */
  isFinished: boolean;
  /** The fees earned so far, claimed or not. */
  fees: bigint;
  /** Its share of the cash that has moved along the curve, which is its weight in the auction. */
  risk: bigint;
  vote: bigint;
  /** No boundary has counted the vote yet. */
  isVoteWaiting: boolean;
  floor: bigint;
  nextFloor: generated.FloorRequest | null;
  exit: Exit | null;
  /** Every field of the program's answer. */
  standing: generated.Standing;
};

/** So many views of a position fit in one transaction and its log. */
const VIEWS_PER_SIMULATION = 12;

/** `owner`'s position, or null if it has neither one nor an invitation in this market. */
export async function fetchPosition(
  client: Client,
  market: Market,
  owner: Address,
): Promise<Position | null> {
  owner = parseAddress(owner, "owner");
  const provider = await fetchProvider(client, market, owner);
  return provider && viewPosition(client, market, provider);
}

/** A position's `entryPrice`, without the simulation that the rest of it takes. */
export async function fetchEntryPrice(
  client: Client,
  market: Market,
  owner: Address,
): Promise<bigint | null> {
  return entryPriceOf(market, await fetchProvider(client, market, owner));
}

/** A provider's deposits give only a ratio. The opening `c` turns that into a price, because no vote can move it. */
export function entryPriceOf({ terms }: Market, provider: generated.Provider | null): bigint | null {
  if (!provider) return null;
  const { cash, tokens } = provider.deposited;
  const lots = tokens / terms.lotSize;
  return lots === 0n ? null : least((cash * BILLION) / (lots * terms.c), U64_MAX);
}

async function fetchProvider(
  client: Client,
  market: Market,
  owner: Address,
): Promise<generated.Provider | null> {
  const [account] = await fetchAccounts(client, [await findProviderAddress(client, market.address, owner)]);
  return providerOf(client, account);
}

export function providerOf(
  client: Client,
  account: RawAccount | null | undefined,
): generated.Provider | null {
  return isProgramAccount(client, account, generated.PROVIDER_DISCRIMINATOR) ? decodeProvider(account) : null;
}

function decodeProvider(account: RawAccount): generated.Provider {
  return decodeAccount(account, "a provider's", (data) => generated.getProviderDecoder().decode(data));
}

async function viewPosition(
  client: Client,
  market: Market,
  account: generated.Provider,
): Promise<Position | null> {
  const { owner } = account;
  const provider = await findProviderAddress(client, market.address, owner);
  try {
    const question = generated.getViewPositionInstruction({ ...tablesOf(market), provider }, client);
    const { returned } = await view(client, market, [question]);
    return positionOf(market, { owner, entryPrice: entryPriceOf(market, account) }, returned);
  } catch (error) {
    // A keeper may have delivered its last claim in between.
    if (await fetchProvider(client, market, owner)) throw error;
    return null;
  }
}

/** `owner`'s positions in every market. */
export async function listPositions(client: Client, owner: Address): Promise<Position[]> {
  owner = parseAddress(owner, "owner");
  const match = { offset: OFFSETS.provider.owner, address: owner };
  const found = await searchAccounts(client, generated.PROVIDER_DISCRIMINATOR, match);
  const providers = found.map(decodeProvider);
  const markets = await fetchAccounts(
    client,
    providers.map(({ market }) => market),
  );
  const positions: Position[] = [];
  for (const [index, provider] of providers.entries()) {
    const position = await viewPosition(client, marketOf(client, provider.market, markets[index]), provider);
    if (position) positions.push(position);
  }
  return positions;
}

/** Everyone who may provide in an invited pool, its creator first. In an open pool, nobody. */
export async function listInvited(client: Client, market: Market): Promise<Address[]> {
  return market.pool === "invited" ? fetchRoster(client, market) : [];
}

/** Every position in one market, at one simulation for each dozen. An invitee that is owed nothing has none. */
export async function listProviders(client: Client, market: Market): Promise<Position[]> {
  const owners = await fetchRoster(client, market);
  const addressOf = (owner: Address): Promise<Address> => findProviderAddress(client, market.address, owner);
  const providers = await fetchAccounts(client, await Promise.all(owners.map(addressOf)));
  const holders = owners.map((owner, index) => ({
    owner,
    entryPrice: entryPriceOf(market, providerOf(client, providers[index])),
  }));
  const positions: Position[] = [];
  for (const batch of inBatches(holders, VIEWS_PER_SIMULATION)) {
    const questions = (await Promise.all(batch.map(({ owner }) => addressOf(owner)))).map((provider) =>
      generated.getViewPositionInstruction({ ...tablesOf(market), provider }, client),
    );
    const { logs } = await view(client, market, questions);
    const [, ...answers] = logs.includes("Log truncated") ? [] : returnedBy(client.programAddress, logs);
    for (const [index, holder] of batch.entries()) {
      // The fills of a crank that is due can push answers out of the log. A last instruction's is never lost.
      const alone = questions.slice(index, index + 1);
      positions.push(
        positionOf(market, holder, answers[index] ?? (await view(client, market, alone)).returned),
      );
    }
  }
  return positions.filter(({ isInvited, claimable }) => !isInvited || claimable.cash + claimable.tokens > 0n);
}

export function positionOf(
  market: Market,
  { owner, entryPrice }: Pick<Position, "owner" | "entryPrice">,
  answer: ReadonlyUint8Array | null | undefined,
): Position {
  const standing = decodeReturned(answer, generated.getStandingDecoder(), ({ risk }) => areInRange(risk));
  const { cash, claimable, fees, vote, floor } = standing;
  const exit = unwrapOption(standing.exit);
  return {
    ...{ market: market.address, owner, cash, claimable, fees, vote, floor, standing },
    isProviding: standing.providing,
    isInvited: market.pool === "invited" && !standing.providing && !standing.finished,
    isFrozen: standing.frozen,
    isFinished: standing.finished,
    entryPrice,
    isVoteWaiting: standing.voteWaits,
    microlots: rounded(times(fromFixed(standing.lots), MICROLOTS_PER_LOT)),
    risk: rounded(standing.risk),
    nextFloor: unwrapOption(standing.nextFloor),
    exit: exit && {
      kind: exit.kind === generated.ExitKind.Remove ? "remove" : "liquidate",
      portion: BigInt(exit.portion),
      minSpot: exit.minSpot,
    },
  };
}
