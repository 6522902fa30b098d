// The record's vectors, and a node and a server that answer from one of them.
import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { LASTCALL_PROGRAM_ADDRESS as PROGRAM } from "@lastcall/sdk/generated";
import { BOX_OFFICE_PROGRAM_ADDRESS as BOX_OFFICE } from "@lastcall/sdk/generated/box-office";
import { CLOCK } from "../../src/read/accounts.ts";

/** Logs and accounts, and what the Rust client reads in them, in the form that a server sends. */
export const CASES = JSON.parse(
  readFileSync(new URL("../../../tests/inputs/record.json", import.meta.url), "utf8"),
);
export const caseOf = (name) => CASES.find((it) => it.name === name);

const CHAIN = "GH7ome3EiwEr7tu9JuTh2dpYWBJK3z69Xm1ZE3MEE6JC";
const PAGE = 4;
const JSON_NUMBERS = /^(sequence|time|start|retrieval|expiry|from|to|bid|ask|order)$/;

/** One of the SDK's answers in the Rust client's form, without the fields that only the SDK has. */
export function onWire(value, key = "") {
  if (typeof value === "bigint") return JSON_NUMBERS.test(key) ? Number(value) : String(value);
  if (Array.isArray(value)) return value.map((item) => onWire(item));
  if (typeof value !== "object" || value === null) return value;
  const added = "buyer" in value ? ["tokens", "price"] : ["source"];
  const fields = Object.entries(value).filter(([name]) => !added.includes(name));
  const snakeCase = (name) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(fields.map(([name, field]) => [snakeCase(name), onWire(field, name)]));
}

/** The RPC methods of a node that has a case's accounts and transactions, each in a slot of its own. */
export function nodeOf({ now, accounts, transactions }) {
  const clock = Buffer.alloc(40);
  clock.writeBigInt64LE(BigInt(now), 32);
  const stored = { ...accounts, [CLOCK]: clock.toString("base64") };
  const accountAt = (it) =>
    stored[it] ? { owner: PROGRAM, lamports: 1, data: [stored[it], "base64"] } : null;
  return {
    getGenesisHash: () => CHAIN,
    getMultipleAccounts: (addresses) => ({ value: addresses.map(accountAt) }),
    getSignaturesForAddress(_, { before, limit }) {
      const listed = transactions
        .map(({ signature, succeeded }, slot) => ({
          signature,
          slot,
          err: succeeded ? null : "AccountInUse",
        }))
        .reverse();
      const first = listed.findIndex(({ signature }) => signature === before) + 1;
      return listed.slice(first, first + limit);
    },
    getTransaction(wanted) {
      const { logs } = transactions.find(({ signature }) => signature === wanted);
      return logs ? { meta: { logMessages: logs } } : null;
    },
  };
}

/** A client of such a node, and the methods that it has called. */
export function connect(node, options) {
  const calls = [];
  const transport = async ({ payload: { method, params } }) => {
    calls.push(method);
    return { result: node[method](...params) };
  };
  const settings = { url: "http://127.0.0.1", programAddress: PROGRAM, confirmIntervalMs: 0, transport };
  return { calls, client: sdk.createClient({ ...settings, ...options }) };
}

/** What a server that had followed a case would answer at `url`. It has no candles, and its listing has no figures. */
export function servedFrom({ now, trades: whole, wallets }, { pathname, searchParams }) {
  const source = { chain: CHAIN, exchange: PROGRAM, box_office: BOX_OFFICE, time: now, is_behind: false };
  const { trades, ...extent } = whole;
  const wallet = wallets.find(({ owner }) => pathname.includes(owner));
  const answer = (data, next = null) => structuredClone({ source, data, next });
  const paged = (items, dataOf) => {
    const first = Number(searchParams.get("cursor"));
    return answer(
      dataOf(items.slice(first, first + PAGE)),
      first + PAGE < items.length ? String(first + PAGE) : null,
    );
  };
  const listing = {
    ...{
      ...extent,
      stage: extent.is_closed ? "closed" : "open",
      pool: null,
      providers: 0,
      is_buy_only: false,
    },
    ...{ price: null, lots_on_sale: "0", last_price: null, volume: { lots: "0", cash: "0" }, trades: 0 },
    ...{ auction: null, sale: null, entrance: null, is_event: false, stake: null },
  };
  if (pathname.endsWith("/trades")) {
    const owner = searchParams.get("owner");
    const wanted = trades
      .filter(({ sequence }) => sequence > Number(searchParams.get("after")))
      .filter(({ buyer, seller }) => !owner || [buyer, seller].includes(owner));
    return paged(wanted, (page) => ({ ...extent, trades: page }));
  }
  if (pathname.endsWith("/offers")) {
    const offers = wallet.offers.map((offer) => ({ ...offer, market: extent.market.address })).reverse();
    return paged(offers, (page) => ({ offers: page, markets: [extent] }));
  }
  if (pathname.includes("/statements/")) return answer(wallet.statement);
  if (pathname.includes("/takings/")) return answer(wallet.takings);
  return answer(pathname.endsWith("/markets") ? [listing] : listing);
}
