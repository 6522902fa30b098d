// What a sale has sold and earned. Its account says so only as of its last repricing, so the rest is read from
// its asks and its two token accounts.
import type { Address } from "@solana/kit";
import { findMarketParts } from "../addresses.js";
import type { Client } from "../client.js";
import type { Amounts } from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { least } from "../numbers.js";
import { CLOCK, fetchAccounts, timeOf } from "../read/accounts.js";
import { type Mint, mintOf } from "../read/balances.js";
import { type Order, ordersOf } from "../read/book.js";
import { fetchExpecting, marketIfOpen } from "../read/market.js";
import { balanceIn } from "../tokens/accounts.js";
import { type Float, floatOf, rowsAtRisk } from "./float.js";
import { periodAt, PERIODS, plannedStock } from "./pricing.js";
import { RENT, rentOfByte } from "./rent.js";
import { isSaleOver, type Sale, saleOf } from "./sale.js";

export type SaleReport = Sale & {
  cash: Mint;
  token: Mint;
  /** The chain's time when the report was read. */
  now: bigint;
  hasMarketClosed: boolean;
  /** Whether the sale was ended, or retrieval has come. */
  isOver: boolean;
  isRepriceDue: boolean;
  /** The sale's resting asks, cheapest first. */
  asks: Order[];
  sold: bigint;
  /** The seats not sold, counting those that have gone back to the organiser. */
  unsold: bigint;
  /** The seats that the plan has sold by now. */
  planned: bigint;
  /** All that the sale has earned, collected or not. */
  revenue: bigint;
  /** What collecting would pay. While the auction is due, it lacks what that will bring. */
  collectable: Amounts;
  /** The SOL from which reprices pay for new rows in the book. */
  float: Float;
};

export async function fetchSale(client: Client, address: Address): Promise<SaleReport> {
  address = parseAddress(address, "sale");
  const [first] = await fetchExpecting(client, address, [address]);
  const {
    market: marketAddress,
    cashAccount,
    tokenAccount,
    cashMint,
    tokenMint,
  } = saleOf(client, address, first).account;
  const parts = await findMarketParts(client, marketAddress);
  // Funds move among the first five, which even a node that gives few accounts a call reads at one slot.
  const [own, cashHeld, tokensHeld, marketAccount, book, clock, cash, token, rent] = await fetchAccounts(
    client,
    [
      ...[address, cashAccount, tokenAccount, marketAddress, parts.asks],
      ...[CLOCK, cashMint, tokenMint, RENT],
    ],
  );
  const [sale, now] = [saleOf(client, address, own), timeOf(clock)];
  const market = marketIfOpen(client, marketAddress, marketAccount);
  const orders =
    market && book ? ordersOf(market, "sell", book, now).filter(({ owner }) => owner === address) : [];
  const held = { cash: balanceIn(cashHeld), tokens: balanceIn(tokensHeld) };
  const figures = figuresOf(sale, orders, held, now);
  const float = floatOf(own, rentOfByte(rent), rowsAtRisk(figures.unsold, repricesLeft(sale, figures, now)));
  return {
    ...{ ...sale, ...figures, float },
    ...{ now, cash: mintOf(cashMint, cash), token: mintOf(tokenMint, token), hasMarketClosed: !market },
  };
}

type Figures = Omit<SaleReport, keyof Sale | "now" | "cash" | "token" | "hasMarketClosed" | "float">;

function repricesLeft(sale: Sale, { isOver, isRepriceDue }: Figures, now: bigint): number {
  return isOver ? 0 : PERIODS - 1 - periodAt(sale, now) + Number(isRepriceDue);
}

function figuresOf(sale: Sale, orders: Order[], held: Amounts, now: bigint): Figures {
  const { terms, account } = sale;
  const { collected, lotSize } = account;
  const asks = orders.filter(({ isResting }) => isResting);
  const cash = orders.reduce((sum, { claimable }) => sum + claimable.cash, held.cash);
  const tokens = orders.reduce((sum, { claimable }) => sum + claimable.tokens, held.tokens);
  const resting = asks.reduce((sum, { lots }) => sum + lots, 0n);
  // Tickets that someone sends in never raise the count past that of the last repricing.
  const unsold = least(account.unsold, resting + (tokens + collected.tokens) / lotSize);
  const period = periodAt(sale, now);
  const isOver = isSaleOver(sale, now);
  return {
    ...{ asks, unsold, isOver },
    isRepriceDue: !isOver && (account.cutShort || period > account.period),
    sold: terms.seats - unsold,
    planned: terms.seats - plannedStock(terms, period),
    revenue: collected.cash + cash,
    collectable: { cash, tokens: isOver ? tokens : 0n },
  };
}
