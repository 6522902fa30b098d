// Makes room in a full book, by returning another order to its owner.
import { getCreateAccountWithSeedInstruction } from "@solana-program/system";
import { getInitializeAccount3Instruction } from "@solana-program/token";
import { type Address, createAddressWithSeed, type Instruction, type TransactionSigner } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { getPutOutOrderInstruction } from "../generated/index.js";
import { fetchAccounts } from "../read/accounts.js";
import { fetchBook, locate, type Order, orderOf, rank, type Side } from "../read/book.js";
import type { Asset, Market } from "../read/market.js";
import { belongsToTokenProgram, refusesDeliveries } from "../tokens/accounts.js";
import { fundsAccounts, openAssociated } from "./funds.js";

type Newcomer = { market: Market; side: Side; price: bigint; payer: TransactionSigner };

/** `setup` opens the token accounts that `putOut` pays into. */
export type Room = { setup: Instruction[]; putOut: Instruction };

/** Null if every order is live, and none has a worse price than the newcomer's. */
export async function prepareRoom(client: Client, newcomer: Newcomer): Promise<Room | null> {
  const { market, side, payer } = newcomer;
  const order = await fetchOrderInTheWay(client, newcomer);
  if (!order) return null;
  const { owner, claimable, isResting } = order;
  const [cash, token] = await Promise.all([
    prepareDelivery(client, payer, market.cash, owner, claimable.cash > 0n || (isResting && side === "buy")),
    prepareDelivery(
      client,
      payer,
      market.token,
      owner,
      claimable.tokens > 0n || (isResting && side === "sell"),
    ),
  ]);
  const input = {
    ...locate(market, order),
    ...fundsAccounts(market, cash.account, token.account),
    associatedCash: cash.associated,
    associatedTokens: token.associated,
  };
  return { setup: [...cash.setup, ...token.setup], putOut: getPutOutOrderInstruction(input, client) };
}

/** One that can no longer trade goes before any that can. */
async function fetchOrderInTheWay(client: Client, { market, side, price }: Newcomer): Promise<Order | null> {
  const { rows, now } = await fetchBook(client, market, side);
  const ended = rows.find(({ lots, goodTill }) => lots === 0n || now > goodTill);
  if (ended) return orderOf(market, side, ended, now);
  const worst = rank(side, rows).at(-1);
  const isOutbid = worst && (side === "buy" ? price > worst.price : price < worst.price);
  return isOutbid ? orderOf(market, side, worst, now) : null;
}

type Delivery = { associated: Address; account: Address; setup: Instruction[] };

async function prepareDelivery(
  client: Client,
  payer: TransactionSigner,
  asset: Asset,
  owner: Address,
  isOwed: boolean,
): Promise<Delivery> {
  const { mint, program } = asset;
  const associated = await findTokenAccount(asset, owner);
  const plain = { associated, account: associated, setup: [] };
  if (!isOwed) return plain;
  const [found, vault] = await fetchAccounts(client, [associated, asset.vault]);
  if (!belongsToTokenProgram(found)) {
    return { ...plain, setup: [openAssociated(payer, asset, owner, associated)] };
  }
  if (!refusesDeliveries(found, owner)) return plain;

  // The owner cannot block an account that is opened as it is paid. A seed spares it a signature.
  const seed = crypto.randomUUID().slice(0, 8);
  const account = await createAddressWithSeed({ baseAddress: payer.address, programAddress: program, seed });
  // The vault has room for just the extensions that this mint requires.
  const space = BigInt((vault ?? found).data.length);
  const amount = await client.rpc.getMinimumBalanceForRentExemption(space).send();
  const creation = { payer, newAccount: account, base: payer.address, seed, amount, space };
  const setup = [
    getCreateAccountWithSeedInstruction({ ...creation, programAddress: program }),
    getInitializeAccount3Instruction({ account, mint, owner }, { programAddress: program }),
  ];
  return { associated, account, setup };
}
