// A market's facts, once its account has gone.
import { type Address, containsBytes, getBase58Encoder, isAddress, type Signature } from "@solana/kit";
import { findMarketParts } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { fetchAccounts } from "../read/accounts.js";
import { fetchMint } from "../read/balances.js";
import { ANY_VERSION, type Listed } from "../read/transactions.js";
import { areSound, type MarketFacts } from "./facts.js";
import { stepsOf } from "./gathering.js";
import { MAX_TRANSACTIONS, SHORT_PAGE, transactionsOf } from "./transactions.js";

/** Both instructions take the same accounts and arguments. */
const CREATING = [generated.CREATE_MARKET_DISCRIMINATOR, generated.CREATE_INVITED_MARKET_DISCRIMINATOR];
const PLACES = { creator: 0, market: 1, cashMint: 8, tokenMint: 9 };
/** Base58 takes quadratic time, and this is more than either instruction has. */
const MAX_DATA_CHARACTERS = 1_000;

/**
 * The market described itself when it closed and when it was created, so its newest transactions are read, and then
 * its oldest. One that is older than those descriptions has its facts in the instruction that created it.
 */
export async function fetchClosedFacts(
  client: Client,
  market: Address,
  signal?: AbortSignal,
): Promise<MarketFacts> {
  const known = transactionsOf(client, market);
  const isFound = (): boolean => Boolean(known.facts ?? known.creation);

  /** Reads until the facts or the creation are found, and says whether any event was this market's. */
  async function search(among: readonly Listed[]): Promise<boolean> {
    let hasEvents = false;
    for (const listed of among.slice(0, SHORT_PAGE)) {
      if (isFound()) return true;
      signal?.throwIfAborted();
      const logged = listed.err ? null : await known.read(client, listed);
      hasEvents ||= logged !== null && stepsOf(logged, market).length > 0;
    }
    return hasEvents;
  }

  if (!isFound()) {
    const listed: Listed[] = [];
    for await (const part of known.list(client, SHORT_PAGE)) {
      signal?.throwIfAborted();
      // Any address can be asked about, and a busy one has no end of transactions.
      if (listed.length === 0 && !(await search(part)) && !(await hasLeftItsLadder(client, market))) break;
      for (const it of part) listed.push(it);
      if (isFound() || listed.length >= MAX_TRANSACTIONS) break;
    }
    await search(listed.filter(({ err }) => !err).reverse());
  }
  known.facts ??= known.creation && (await factsFromCreation(client, market, known.creation));
  if (known.facts) return known.facts;
  throw new LastcallError("NoRecord", `There is no market at ${market}, and the node has no record of one`);
}

/** Closing keeps this account, emptied, so that the address is never used again. */
async function hasLeftItsLadder(client: Client, market: Address): Promise<boolean> {
  const [ladder] = await fetchAccounts(client, [(await findMarketParts(client, market)).ladder]);
  return ladder?.owner === client.programAddress;
}

async function factsFromCreation(
  client: Client,
  market: Address,
  creation: Signature,
): Promise<MarketFacts | undefined> {
  const fetched = await fetchTransaction(client, creation);
  const found = fetched && tryReading(() => creationIn(client, fetched, market));
  if (!found) return undefined;
  const [cash, token] = await Promise.all([
    fetchMint(client, found.cashMint),
    fetchMint(client, found.tokenMint),
  ]);
  const facts = { ...found, cashDecimals: cash.decimals, tokenDecimals: token.decimals };
  return areSound(facts) ? facts : undefined;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Kit has no name for this overload's.
function fetchTransaction({ rpc }: Client, signature: Signature) {
  return rpc
    .getTransaction(signature, { encoding: "json", maxSupportedTransactionVersion: ANY_VERSION })
    .send();
}

function creationIn(
  { programAddress }: Client,
  { transaction: { message }, meta, blockTime }: NonNullable<Awaited<ReturnType<typeof fetchTransaction>>>,
  market: Address,
): Omit<MarketFacts, "cashDecimals" | "tokenDecimals"> | undefined {
  const { writable = [], readonly = [] }: Partial<Record<string, readonly Address[]>> = {
    ...meta?.loadedAddresses,
  };
  const keys = [...message.accountKeys, ...writable, ...readonly];
  const inner = meta?.innerInstructions?.flatMap(({ instructions }) => instructions) ?? [];
  for (const { programIdIndex, accounts, data } of [...message.instructions, ...inner]) {
    const [creator, address, cashMint, tokenMint] = Object.values(PLACES).map(
      (place) => keys[accounts[place] ?? -1],
    );
    if (keys[programIdIndex] !== programAddress || address !== market || data.length > MAX_DATA_CHARACTERS)
      continue;
    const bytes = getBase58Encoder().encode(data);
    const isCreating = CREATING.some((discriminator) => containsBytes(bytes, discriminator, 0));
    if (!isCreating || !creator || !cashMint || !tokenMint) continue;
    if (![creator, cashMint, tokenMint].every(isAddress)) continue;
    const { name, lotSize, feeBps, retrieval, expiry } = generated
      .getCreateMarketInstructionDataDecoder()
      .decode(bytes);
    return {
      address,
      creator,
      name,
      cashMint,
      tokenMint,
      lotSize,
      feeBps,
      start: BigInt(blockTime ?? 0),
      retrieval,
      expiry,
    };
  }
  return undefined;
}

/** The transport checks no part of a transaction but its results, so the rest can have any shape. */
function tryReading<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
