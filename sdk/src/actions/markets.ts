import { type Address, getU64Decoder, type TransactionSigner } from "@solana/kit";
import { findMarketAddress, findMarketParts } from "../addresses.js";
import type { Client } from "../client.js";
import { AuctionKind, getCloseMarketInstruction, getCreateMarketInstruction } from "../generated/index.js";
import { BILLION } from "../numbers.js";
import { fetchMint } from "../read/balances.js";
import { type Market, tablesOf, type Terms } from "../read/market.js";
import { checkAmounts } from "../send/check.js";
import type { Receipt } from "../send/deliver.js";
import { execute, send, type Sender } from "../send/execute.js";
import { prepareFunds } from "./funds.js";

const HOUR = 3_600n;

export const DEFAULT_TERMS = {
  epoch: HOUR,
  c: BILLION,
  cMin: BILLION / 10n,
  cMax: BILLION * 10n,
  cStep: (BILLION * 11n) / 10n,
  guard: true,
  feeBps: 30,
  auction: "next-bid",
  minDeposit: 1n,
} as const satisfies Partial<Terms>;

/** Beyond `DEFAULT_TERMS`, a lot is one whole token and expiry is an hour after retrieval. */
export type CreateMarketAction = Partial<Terms> &
  Pick<Sender, "onProgress"> & {
    creator: TransactionSigner;
    name: string;
    cashMint: Address;
    tokenMint: Address;
    retrieval: bigint;
    /** It has no default: at 0, the auction can give tokens away for nothing. */
    reservePrice: bigint;
    /** Tells apart the markets of one creator; random by default. */
    id?: bigint;
  };

export async function createMarket(
  client: Client,
  action: CreateMarketAction,
): Promise<Receipt & { address: Address }> {
  const { creator, name, cashMint, tokenMint, retrieval, reservePrice, onProgress, id = randomId() } = action;
  checkAmounts({ retrieval, id });
  const [cash, token] = await Promise.all([fetchMint(client, cashMint), fetchMint(client, tokenMint)]);
  const {
    lotSize = 10n ** BigInt(token.decimals),
    epoch = DEFAULT_TERMS.epoch,
    expiry = retrieval + HOUR,
    c = DEFAULT_TERMS.c,
    cMin = DEFAULT_TERMS.cMin,
    cMax = DEFAULT_TERMS.cMax,
    cStep = DEFAULT_TERMS.cStep,
    guard = DEFAULT_TERMS.guard,
    feeBps = DEFAULT_TERMS.feeBps,
    minDeposit = DEFAULT_TERMS.minDeposit,
  } = action;
  const amounts = { lotSize, epoch, retrieval, expiry, c, cMin, cMax, cStep, reservePrice, minDeposit };
  checkAmounts(amounts);
  const auction = action.auction === "uniform" ? AuctionKind.Uniform : AuctionKind.NextBid;

  const address = await findMarketAddress(client, creator.address, id);
  const instruction = getCreateMarketInstruction(
    {
      ...(await findMarketParts(client, address)),
      ...{ creator, market: address, cashMint, tokenMint, id, name },
      cashProgram: cash.program,
      tokenProgram: token.program,
      ...{ ...amounts, guard, feeBps, auction },
    },
    client,
  );
  return { ...(await send(client, { payer: creator, onProgress }, [instruction])), address };
}

/** Closes a market that owes nothing. Its rent, and whatever is left in its vaults, go to its creator. */
export async function closeMarket(client: Client, request: Sender & { market: Market }): Promise<Receipt> {
  const { market, payer } = request;
  const action = { ...request, owner: payer };
  const { accounts, setup } = await prepareFunds(client, action, { holder: market.creator });
  const input = { ...tablesOf(market), ...accounts, caller: payer, creator: market.creator };
  return execute(client, action, [...setup, getCloseMarketInstruction(input, client)]);
}

function randomId(): bigint {
  return getU64Decoder().decode(crypto.getRandomValues(new Uint8Array(8)));
}
