// What a wallet can spend, once the SOL for fees and rent is kept back.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import type { Amounts } from "../generated/index.js";
import { greatest } from "../numbers.js";
import type { RawAccount } from "../read/accounts.js";
import { fetchHoldings, type Mint, type Mints } from "../read/balances.js";
import { balanceIn } from "../tokens/accounts.js";
import { isNativeMint } from "../tokens/native.js";
import { maxPriorityLamports } from "./fees.js";

/** Rent is for an account's data and 128 bytes. These cover the wallet, two token accounts and a new position. */
const KEPT_BYTES = 1_250n;
/** The fees for the owner's signature and a payer's. */
const SIGNATURE_FEES = 10_000n;

/** The lamports that a wallet can wrap, and still pay the fee and rent of any action on a market. */
export async function fetchSpareLamports(
  client: Client,
  wallet: RawAccount | null | undefined,
): Promise<bigint> {
  if (!wallet) return 0n;
  const rent = await client.rpc.getMinimumBalanceForRentExemption(KEPT_BYTES).send();
  return greatest(wallet.lamports - rent - SIGNATURE_FEES - maxPriorityLamports(client), 0n);
}

/** What an action can take from `owner`: its balances and, if either is in SOL, the SOL that fees and rent leave. */
export async function fetchSpendable(client: Client, market: Mints, owner: Address): Promise<Amounts> {
  const [cash, tokens, wallet] = await fetchHoldings(client, market, owner);
  const spare = async ({ mint }: Mint): Promise<bigint> =>
    isNativeMint(mint) ? fetchSpareLamports(client, wallet) : 0n;
  return {
    cash: balanceIn(cash) + (await spare(market.cash)),
    tokens: balanceIn(tokens) + (await spare(market.token)),
  };
}
