// Which slot a client holds its node to, on a clock that the tests move.
import * as sdk from "@lastcall/sdk";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { linkOf } from "../../src/client.ts";
import { ADDRESS } from "../support/node.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** The servers at `node.slots` answer in turn. `read` gives the slot that answered, or the error's message. */
function connect(slots, { saysWhere = true } = {}) {
  const node = { slots, turn: 0 };
  const transport = async ({ payload: { params } }) => {
    const slot = node.slots[node.turn++ % node.slots.length];
    if (!(params[1].minContextSlot > slot)) return { result: { context: { slot }, value: 0n } };
    const data = saysWhere ? { contextSlot: slot } : undefined;
    return { error: { code: -32016, message: "Minimum context slot has not been reached", data } };
  };
  const client = sdk.createClient({ url: "http://127.0.0.1", programAddress: ADDRESS, transport });
  async function read(slots = node.slots) {
    node.slots = slots;
    const outcome = client.rpc.getBalance(ADDRESS).send();
    const settled = outcome.then(({ context }) => context.slot).catch(({ message }) => message);
    await vi.runAllTimersAsync();
    return settled;
  }
  return { client, read };
}

const LAGS = expect.stringContaining("lags behind the chain");

test.each([true, false])(
  "one answer from far in the future costs the next read nothing but time (%s)",
  async (saysWhere) => {
    const { read } = connect([500n], { saysWhere });
    expect([await read(), await read([2n ** 64n - 1n]), await read([501n])]).toEqual([
      500n,
      2n ** 64n - 1n,
      501n,
    ]);
    expect(await read([490n])).toEqual(LAGS);
  },
);

test.each([10n ** 12n, 2n ** 64n, "soon", undefined])(
  "a notification that names slot %s does not stall reads",
  async (slot) => {
    const { client, read } = connect([500n]);
    linkOf(client).noteSlot(slot);
    expect(await Promise.all([read(), read(), read()])).toEqual([500n, 500n, 500n]);
  },
);

test("a reset is followed at once from far, and within a minute from near", async () => {
  const { read } = connect([90_000n]);
  expect([await read(), await read([300n])]).toEqual([90_000n, 300n]);
  expect([await read([5n]), await read(), await read(), await read()]).toEqual([LAGS, LAGS, LAGS, 5n]);
});

test.each([
  ["a little", [...Array(9).fill(89_990n), 90_000n]],
  ["far", [1n, 1n, 1n, 1n, 90_000n]],
])("servers that are %s behind are never believed while another is not", async (_, slots) => {
  const { read } = connect([90_000n]);
  await read();
  for (let reads = 0; reads < 20; reads++) expect(await read(slots)).toBe(90_000n);
});
