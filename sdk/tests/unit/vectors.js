// Reads the vectors that the Rust tests write to tests/inputs, and serves their markets to the SDK as a node would.
import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import { CLOCK } from "../../src/read/accounts.ts";
import { entryPriceOf, positionOf } from "../../src/views/positions.ts";

/** Its bytes are all zero, which is what a table's blank header says of its market. */
const MARKET = "1".repeat(32);
const programAddress = generated.LASTCALL_PROGRAM_ADDRESS;

/** Every decimal string in the file becomes a bigint. */
export function readVectors(name) {
  const text = readFileSync(new URL(`../../../tests/inputs/${name}.json`, import.meta.url), "utf8");
  return JSON.parse(text, (_, value) =>
    typeof value === "string" && /^-?\d+$/.test(value) ? BigInt(value) : value,
  );
}

const { offsets, sizes } = readVectors("programs");

export const bytesOf = (base64) => Buffer.from(base64, "base64");

function accountData(discriminator, size, offset, content) {
  const data = Buffer.alloc(size);
  data.set([...discriminator, generated.FORMAT_VERSION]);
  data.set(content, offset);
  return data;
}

function tableData(discriminator, base64) {
  const content = base64 ? bytesOf(base64) : Buffer.alloc(sizes.book);
  return accountData(discriminator, offsets.table.head + content.length, offsets.table.head, content);
}

/** What `fetchSnapshot` makes of a case's bytes. A case without books has empty ones. */
export async function snapshotOf({ now, state, ladder, bids, asks }) {
  const parts = await sdk.findMarketParts({ programAddress }, MARKET);
  const clock = Buffer.alloc(40);
  clock.writeBigInt64LE(now, 32);
  const accounts = {
    [CLOCK]: clock,
    [MARKET]: accountData(generated.MARKET_DISCRIMINATOR, sizes.market, offsets.market.state, bytesOf(state)),
    [parts.ladder]: tableData(generated.LADDER_DISCRIMINATOR, ladder),
    [parts.bids]: tableData(generated.BOOK_DISCRIMINATOR, bids),
    [parts.asks]: tableData(generated.BOOK_DISCRIMINATOR, asks),
  };
  const found = (address) => ({
    owner: programAddress,
    lamports: 1n,
    data: [accounts[address].toString("base64")],
  });
  const rpc = {
    getMultipleAccounts: (addresses) => ({ send: async () => ({ value: addresses.map(found) }) }),
  };
  return sdk.fetchSnapshot({ programAddress, rpc }, MARKET);
}

/** What `fetchPosition` makes of the program's answer, and of the totals in the provider's account. */
export function positionIn(market, { standing, deposited: [cash, tokens] = [0n, 0n], owner = MARKET }) {
  const entryPrice = entryPriceOf(market, { deposited: { cash, tokens } });
  return positionOf(market, { owner, entryPrice }, bytesOf(standing));
}

export const distance = (left, right) => (left > right ? left - right : right - left);
