import {
  type Address,
  getAddressDecoder,
  getArrayDecoder,
  type ReadonlyUint8Array,
  unwrapOption,
} from "@solana/kit";
import { findProviderAddress } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { fromFixed, MICROLOTS_PER_LOT, rounded, times } from "../numbers.js";
import { fetchAccounts, inBatches, isProgramAccount, searchAccounts } from "./accounts.js";
import { returnedBy } from "./logs.js";
import { type Market, marketOf, tablesOf } from "./market.js";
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
  /** Its holdings, in the pool or standing aside. */
  cash: bigint;
  microlots: bigint;
  claimable: generated.Amounts;
  /** Whether a claim would close it, and return its rent. */
  isFinished: boolean;
  /** Earned so far, claimed or not. */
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

const PROVIDER_OWNER_OFFSET = 48n;
/** As many as fit in one transaction and its log. */
const VIEWS_PER_SIMULATION = 12;

/** Null if `owner` has neither a position nor an invitation in this market. */
export async function fetchPosition(
  client: Client,
  market: Market,
  owner: Address,
): Promise<Position | null> {
  owner = parseAddress(owner, "owner");
  const provider = await findProviderAddress(client, market.address, owner);
  return (await exists(client, provider)) ? viewPosition(client, market, owner) : null;
}

async function exists(client: Client, provider: Address): Promise<boolean> {
  const [account] = await fetchAccounts(client, [provider]);
  return isProgramAccount(client, account, generated.PROVIDER_DISCRIMINATOR);
}

async function viewPosition(client: Client, market: Market, owner: Address): Promise<Position | null> {
  const provider = await findProviderAddress(client, market.address, owner);
  try {
    const question = generated.getViewPositionInstruction({ ...tablesOf(market), provider }, client);
    return positionOf(market, owner, (await view(client, market, [question])).returned);
  } catch (error) {
    // A keeper may have delivered its last claim in between.
    if (await exists(client, provider)) throw error;
    return null;
  }
}

/** `owner`'s positions in every market. */
export async function listPositions(client: Client, owner: Address): Promise<Position[]> {
  owner = parseAddress(owner, "owner");
  const match = { offset: PROVIDER_OWNER_OFFSET, address: owner };
  const providers = await searchAccounts(client, generated.PROVIDER_DISCRIMINATOR, match);
  const addresses = providers.map(({ data }) => generated.getProviderDecoder().decode(data).market);
  const markets = await fetchAccounts(client, addresses);
  const positions: Position[] = [];
  for (const [index, address] of addresses.entries()) {
    const position = await viewPosition(client, marketOf(client, address, markets[index]), owner);
    if (position) positions.push(position);
  }
  return positions;
}

/** Everyone who may provide in an invited pool, its creator first. In an open pool, nobody. */
export async function listInvited(client: Client, market: Market): Promise<Address[]> {
  return market.pool === "invited" ? fetchRoster(client, market) : [];
}

async function fetchRoster(client: Client, market: Market): Promise<Address[]> {
  const [roster] = await fetchAccounts(client, [market.account.roster]);
  if (!isProgramAccount(client, roster, generated.ROSTER_DISCRIMINATOR)) return [];
  const [{ slots }, offset] = generated.getRosterDecoder().read(roster.data, 0);
  return getArrayDecoder(generated.getPositionDecoder(), { size: slots.used })
    .decode(roster.data, offset)
    .filter((row) => row.status !== 0)
    .map((row) => getAddressDecoder().decode(row.owner));
}

/** Every position in one market, at one simulation for each dozen. An invitee that is owed nothing has none. */
export async function listProviders(client: Client, market: Market): Promise<Position[]> {
  const owners = await fetchRoster(client, market);
  const positions: Position[] = [];
  for (const batch of inBatches(owners, VIEWS_PER_SIMULATION)) {
    const providers = await Promise.all(
      batch.map((owner) => findProviderAddress(client, market.address, owner)),
    );
    const questions = providers.map((provider) =>
      generated.getViewPositionInstruction({ ...tablesOf(market), provider }, client),
    );
    const [, ...answers] = returnedBy(client.programAddress, (await view(client, market, questions)).logs);
    positions.push(...batch.map((owner, index) => positionOf(market, owner, answers[index])));
  }
  return positions.filter(({ isInvited, claimable }) => !isInvited || claimable.cash + claimable.tokens > 0n);
}

export function positionOf(
  market: Market,
  owner: Address,
  answer: ReadonlyUint8Array | null | undefined,
): Position {
  if (!answer) throw new LastcallError("RpcUnavailable", "The RPC node left out the simulation's result");
  const standing = generated.getStandingDecoder().decode(answer);
  const { cash, claimable, fees, vote, floor } = standing;
  const exit = unwrapOption(standing.exit);
  return {
    ...{ market: market.address, owner, cash, claimable, fees, vote, floor, standing },
    isProviding: standing.providing,
    isInvited: market.pool === "invited" && !standing.providing && !standing.finished,
    isFrozen: standing.frozen,
    isFinished: standing.finished,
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
