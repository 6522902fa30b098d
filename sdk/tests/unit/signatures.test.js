// Listings of signatures, from nodes that read `minContextSlot` in two ways.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { linkOf } from "../../src/client.ts";
import { ADDRESS } from "../support/node.js";

const listing = (...slots) => ({ result: slots.map((slot) => ({ signature: "1".repeat(64), slot })) });
const refusal = (code) => ({ error: { code, message: "No" } });

/** Lists three, with slot 50 seen. It gives the slots listed, and the least slot that each request named. */
async function list(...answers) {
  const named = [];
  const transport = async ({ payload }) => answers[named.push(payload.params[1].minContextSlot) - 1];
  const client = sdk.createClient({ url: "http://127.0.0.1", programAddress: ADDRESS, transport });
  linkOf(client).noteSlot(50n);
  const listed = await client.rpc.getSignaturesForAddress(ADDRESS, { limit: 3 }).send();
  return [listed.map(({ slot }) => slot), named];
}

test("a listing that is full, or reaches back before the slot named, is asked for once", async () => {
  expect(await list(listing(52n, 51n, 50n))).toEqual([[52n, 51n, 50n], [50n]]);
  expect(await list(listing(50n, 49n))).toEqual([[50n, 49n], [50n]]);
});

test("one that may have been cut at that slot is asked for again without it", async () => {
  expect(await list(listing(), listing(9n))).toEqual([[9n], [50n, 0n]]);
  expect((await list(listing(50n), listing(50n, 9n)))[0]).toEqual([50n, 9n]);
  await expect(list(listing(), refusal(-32602))).rejects.toThrow();
});

test("a server that lags cannot take away what the first answer had", async () => {
  expect((await list(listing(51n, 50n), listing(50n)))[0]).toEqual([51n, 50n]);
  expect((await list(listing(51n), refusal(-32020)))[0]).toEqual([51n]);
});
