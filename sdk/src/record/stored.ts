// What a market's accounts add to its record. Each part is read with the market, so that both are of one moment.
import type { Address, Signature } from "@solana/kit";
import { findProviderAddress } from "../addresses.js";
import { isLastcallError } from "../errors.js";
import { getViewPositionInstruction, type Standing } from "../generated/index.js";
import { CLOCK, fetchAccounts, type RawAccount, timeOf } from "../read/accounts.js";
import { fetchExpecting, type Market, marketIfOpen, marketOf, tablesOf } from "../read/market.js";
import { fetchSnapshot, type Snapshot } from "../read/snapshot.js";
import { positionOf, providerOf } from "../views/positions.js";
import { view } from "../views/view.js";
import { decodeTransaction } from "./decoding.js";
import type { Reading } from "./reading.js";
import { transactionsOf } from "./transactions.js";

/** A simulation has none. */
const NO_SIGNATURE = "" as Signature;

/** Null if the market has closed. */
export async function fetchStored(reading: Reading): Promise<Market | null> {
  const [market] = await fetchWith(reading);
  return market;
}

/** The same, with the chain's time. */
export async function fetchStoredAndTime(reading: Reading): Promise<{ market: Market; now: bigint } | null> {
  const [market, clock] = await fetchWith(reading, CLOCK);
  return market && { market, now: timeOf(clock) };
}

/** The same, with the books. */
export async function fetchStoredBooks({ client, market }: Reading): Promise<Snapshot | null> {
  try {
    return transactionsOf(client, market).hasClosed ? null : await fetchSnapshot(client, market);
  } catch (error) {
    if (isLastcallError(error, "MarketNotFound")) return null;
    throw error;
  }
}

/** The same, with `owner`'s position as it stands once any due crank has run. */
export async function fetchStoredStanding(
  reading: Reading,
  owner: Address,
): Promise<{ market: Market | null; standing: Standing | null }> {
  const { client } = reading;
  const provider = await findProviderAddress(client, reading.market, owner);
  const [market, account] = await fetchWith(reading, provider);
  if (!market || !providerOf(client, account)) return { market, standing: null };
  try {
    const question = getViewPositionInstruction({ ...tablesOf(market), provider }, client);
    const simulation = await view(client, market, [question], [market.address]);
    // The market may have changed since it was read, and the simulated crank may have numbered an event of its own.
    const simulated = BigInt(decodeTransaction(client, NO_SIGNATURE, simulation).steps.length);
    const sequence = marketOf(client, market.address, simulation.accounts[0]).sequence - simulated;
    const { standing } = positionOf(market, { owner, entryPrice: null }, simulation.returned);
    return { market: { ...market, sequence }, standing };
  } catch (error) {
    // A keeper may have delivered its last claim in between.
    const [later, again] = await fetchWith(reading, provider);
    if (providerOf(client, again)) throw error;
    return { market: later, standing: null };
  }
}

/** The market's `sequence` at one look, or null if the node has no such market now. */
export async function fetchSequence({ client, market }: Reading): Promise<bigint | null> {
  const [account] = await fetchAccounts(client, [market]);
  return marketIfOpen(client, market, account)?.sequence ?? null;
}

async function fetchWith(
  { client, market }: Reading,
  other?: Address,
): Promise<[Market | null, (RawAccount | null)?]> {
  if (transactionsOf(client, market).hasClosed) return [null];
  const [account, another] = await fetchExpecting(client, market, other ? [market, other] : [market]);
  return [marketIfOpen(client, market, account), another];
}
