import {
  type Amounts,
  type Asset,
  formatAmount,
  isNativeMint,
  type Mint,
  NATIVE_MINT,
  type SaleTerms,
  shownName,
  type Terms,
} from "@lastcall/sdk";
import { settings } from "../settings";

export type Rounding = "nearest" | "up" | "down" | "exact";
export type Currency = Pick<Asset, "mint" | "decimals">;
/** As much of a market as it takes to write its amounts. */
export type Units = Record<"cash" | "token", Currency> & { terms: Pick<Terms, "lotSize"> };

/** With the token programs, which it takes to find a wallet's accounts. */
export type HeldUnits = Units & Record<"cash" | "token", Mint>;

export const SOL: Currency = { mint: NATIVE_MINT, decimals: 9 };

const CENT_PLACES = 2;
/** A hundredth of a SOL is too much to round away. */
const SOL_PLACES = 4;

export const UNNAMED = "Unnamed market";
/** The right-to-left mark, and the blocks that Unicode keeps for such scripts. */
const RIGHT_TO_LEFT =
  /[\u200f\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** Rounds to `places` or, for an amount too small for that, to three digits. */
export function roundCash(atoms: bigint, decimals: number, rounding: Rounding, places = CENT_PLACES): bigint {
  const dropped = Math.min(decimals - places, String(atoms).length - 3);
  if (rounding === "exact" || dropped <= 0) return atoms;
  const step = 10n ** BigInt(dropped);
  const nudge = { nearest: step / 2n, up: step - 1n, down: 0n }[rounding];
  return ((atoms + nudge) / step) * step;
}

export function formatNumber(atoms: bigint, decimals: number, minPlaces = 0): string {
  const [whole = "0", fraction = ""] = formatAmount(atoms, decimals).split(".");
  const places = fraction.padEnd(Math.min(minPlaces, decimals), "0");
  return BigInt(whole).toLocaleString("en-US") + (places && `.${places}`);
}

/** Anyone can make a token, so any but SOL and the operator's own currency goes by its address. */
export function symbolOf({ mint }: Pick<Currency, "mint">): string {
  if (isNativeMint(mint)) return "SOL";
  return (mint === settings.cashMint ? settings.cashSymbol : undefined) ?? shorten(mint);
}

export function withSymbol(currency: Currency, number: string): string {
  const symbol = symbolOf(currency);
  return symbol.length === 1 ? symbol + number : `${number} ${symbol}`;
}

export function formatCash(currency: Currency, atoms: bigint, rounding: Rounding = "nearest"): string {
  const { mint, decimals } = currency;
  const rounded = roundCash(atoms, decimals, rounding, isNativeMint(mint) ? SOL_PLACES : CENT_PLACES);
  return withSymbol(currency, formatNumber(rounded, decimals, CENT_PLACES));
}

export function formatSol(lamports: bigint, rounding: Rounding = "down"): string {
  return formatCash(SOL, lamports, rounding);
}

/** "$30.00 to $150.00" */
export function formatLimits(currency: Currency, { lowest, highest }: SaleTerms): string {
  return [...new Set([lowest, highest])].map((price) => formatCash(currency, price, "exact")).join(" to ");
}

export function count(amount: bigint | number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${BigInt(amount) === 1n ? "" : "s"}`;
}

export function formatTickets(lots: bigint): string {
  return count(lots, "ticket");
}

/** To two places. */
export function formatMicrolots(microlots: bigint): string {
  return formatNumber((microlots + 5_000n) / 10_000n, 2);
}

/** "$12.00 and 2 tickets" */
export function formatAmounts(market: Units, { cash, tokens }: Amounts): string {
  const { lotSize } = market.terms;
  const tickets =
    tokens % lotSize === 0n
      ? formatTickets(tokens / lotSize)
      : `${formatNumber(tokens, market.token.decimals)} ticket tokens`;
  return [tokens > 0n && tickets, cash > 0n && formatCash(market.cash, cash)].filter(Boolean).join(" and ");
}

export function formatPercent(part: bigint, whole: bigint): string {
  return `${formatNumber((part * 10_000n + whole / 2n) / whole, 2)}%`;
}

export function shorten(address: string): string {
  return `${address.slice(0, 4)}…${address.slice(-4)}`;
}

/** A stranger's name, for any place in a sentence. One that runs right to left would pull the figures after it along. */
export function safeName(name: string, fallback = UNNAMED): string {
  const shown = shownName(name) || fallback;
  return RIGHT_TO_LEFT.test(shown) ? `\u2068${shown}\u2069` : shown;
}
