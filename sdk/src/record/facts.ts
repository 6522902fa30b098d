// What a record needs to know of its market.
import type { Address } from "@solana/kit";
import type { MarketDescribed } from "../generated/index.js";
import type { Market } from "../read/market.js";

/** A market's name, units and dates, which never change and outlast its account. No action takes one. */
export type MarketFacts = {
  address: Address;
  creator: Address;
  /** A stranger's text: anyone can use any name. */
  name: string;
  cashMint: Address;
  tokenMint: Address;
  cashDecimals: number;
  tokenDecimals: number;
  /** Token atoms in one lot. */
  lotSize: bigint;
  feeBps: number;
  start: bigint;
  retrieval: bigint;
  expiry: bigint;
};

const MAX_FEE_BPS = 5_000;
/** The last second of the year 9999, after which RFC 3339 has no date. */
const LAST_TIME = 253_402_300_799n;

export function isTime(time: bigint): boolean {
  return time >= 0n && time <= LAST_TIME;
}

/** Whether a market can have these terms. A node or a server can send anything. */
export function areSound({ lotSize, feeBps, start, retrieval, expiry }: MarketFacts): boolean {
  return lotSize > 0n && feeBps <= MAX_FEE_BPS && [start, retrieval, expiry].every(isTime);
}

export function factsOfEvent({ market, name, ...facts }: MarketDescribed): MarketFacts {
  const [text = ""] = new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(name)).split("\0");
  return { address: market, name: text, ...facts };
}

export function factsOfMarket({ address, account, start, terms }: Market): MarketFacts {
  const { creator, name, cashMint, tokenMint, cashDecimals, tokenDecimals } = account;
  const { lotSize, feeBps, retrieval, expiry } = terms;
  return factsOfEvent({
    market: address,
    creator,
    name,
    cashMint,
    tokenMint,
    cashDecimals,
    tokenDecimals,
    lotSize,
    feeBps,
    start,
    retrieval,
    expiry,
  });
}
