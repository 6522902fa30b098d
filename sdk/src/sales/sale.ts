// Finds and reads sales' own accounts.
import type { Address } from "@solana/kit";
import { findSaleAddress } from "../addresses.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { checked, listOf } from "../input/options.js";
import { marketObject, optional, parseAddress } from "../input/values.js";
import { OFFSETS } from "../layout.js";
import { fetchAccounts, isProgramAccount, type RawAccount, searchAccountsOf } from "../read/accounts.js";
import { areTimes, decodeAccount } from "../read/decoding.js";
import type { Market } from "../read/market.js";
import type { SaleTerms } from "./terms.js";

const { SALES_FORMAT_VERSION, SALE_DISCRIMINATOR } = boxOffice;

/** Anyone can open one on any market. Only that of the market's creator is its event. */
export type Sale = {
  address: Address;
  market: Address;
  organiser: Address;
  terms: SaleTerms;
  opened: bigint;
  retrieval: bigint;
  /** By the organiser, before retrieval. */
  wasEnded: boolean;
  /** Every field of the account. */
  account: boxOffice.Sale;
};

/** Every open sale, or those of `organisers`, which the node picks out. The soonest retrieval comes first. */
export async function listSales(
  client: Client,
  options: { organisers?: readonly Address[] } = {},
): Promise<Sale[]> {
  const { organisers } = checked(options, { organisers: optional(listOf(parseAddress)) });
  const match = { offset: OFFSETS.sale.organiser, addresses: organisers };
  const accounts = await searchAccountsOf(
    atBoxOffice(client),
    SALE_DISCRIMINATOR,
    match,
    SALES_FORMAT_VERSION,
  );
  return accounts
    .map((account) => saleOf(client, account.address, account))
    .sort((a, b) => Number(a.retrieval - b.retrieval) || (a.address < b.address ? -1 : 1));
}

/** The sale that the market's creator has open on it, if there is one. */
export async function fetchEvent(client: Client, market: Market): Promise<Sale | null> {
  marketObject(market, "market");
  const address = await findSaleAddress(client, market.address, market.creator);
  const [account] = await fetchAccounts(client, [address]);
  return isSale(client, account) ? saleOf(client, address, account) : null;
}

/** The same, from among `sales`. */
export function eventOf(market: Market, sales: readonly Sale[]): Sale | null {
  marketObject(market, "market");
  return sales.find((sale) => sale.market === market.address && sale.organiser === market.creator) ?? null;
}

/** Whether it was ended, or retrieval has come. */
export function isSaleOver({ wasEnded, retrieval }: Sale, now: bigint): boolean {
  return wasEnded || now >= retrieval;
}

export function isSale(client: Client, raw: RawAccount | null | undefined): raw is RawAccount {
  return isProgramAccount(atBoxOffice(client), raw, SALE_DISCRIMINATOR, SALES_FORMAT_VERSION);
}

export function saleOf(client: Client, address: Address, raw: RawAccount | null | undefined): Sale {
  if (!isSale(client, raw)) {
    throw new LastcallError("SaleNotFound", `There is no sale at ${address}; it may have closed`);
  }
  const account = decodeAccount(raw, "a sale", (data) => boxOffice.getSaleDecoder().decode(data), isSound);
  const { market, organiser, terms, opened, retrieval, ended } = account;
  return { address, market, organiser, terms, opened, retrieval, wasEnded: ended, account };
}

/** Whether the figures that the SDK divides by or shows as dates are such as the program writes. */
function isSound({ terms, lotSize, opened, retrieval }: boxOffice.Sale): boolean {
  const isSized = lotSize > 0n && terms.seats > 0n && terms.seats <= boxOffice.MAX_SEATS && terms.list > 0n;
  return isSized && areTimes(opened, retrieval) && opened < retrieval;
}
