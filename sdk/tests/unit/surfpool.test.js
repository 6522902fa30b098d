// The least slot that a request names, on Surfpool and on any other node.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { linkOf } from "../../src/client.ts";
import { ADDRESS } from "../support/node.js";

const SURFPOOLS = "SURFNETxSAFEHASHxxxxxxxxxxxxxxxxxxxxxxxxx1c";
const latest = (blockhash) => ({ result: { value: { blockhash, lastValidBlockHeight: 1n } } });

/** A client that has seen slot 50, and each method that it asks for with the least slot that it names. */
function connect(blockhashAnswer) {
  const answers = { getBlockHeight: { result: 7n }, getSignaturesForAddress: { result: [] } };
  const asked = [];
  const transport = async ({ payload: { method, params } }) => {
    asked.push([method, params.at(-1).minContextSlot]);
    return answers[method] ?? blockhashAnswer;
  };
  const client = sdk.createClient({ url: "http://127.0.0.1", programAddress: ADDRESS, transport });
  linkOf(client).noteSlot(50n);
  return { rpc: client.rpc, asked };
}

test.for([
  ["Surfpool", latest(SURFPOOLS), undefined],
  ["another node", latest(ADDRESS), 50n],
  ["a node that gives no blockhash", { error: { code: -32601, message: "Method not found" } }, 50n],
])("one blockhash decides what a height and a listing name on %s", async ([, answer, slot]) => {
  const { rpc, asked } = connect(answer);
  const answers = await Promise.all([
    rpc.getBlockHeight().send(),
    rpc.getSignaturesForAddress(ADDRESS).send(),
  ]);
  expect(answers).toEqual([7n, []]);
  expect(asked).toEqual([
    ["getLatestBlockhash", 50n],
    ["getBlockHeight", slot],
    ["getSignaturesForAddress", slot],
  ]);
});

test("a client that has fetched a blockhash asks for no other", async () => {
  const { rpc, asked } = connect(latest(SURFPOOLS));
  await rpc.getLatestBlockhash().send();
  await rpc.getBlockHeight().send();
  expect(asked.slice(1)).toEqual([["getBlockHeight", undefined]]);
});
