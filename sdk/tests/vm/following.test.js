// Following one wallet's fills, at a node that drops and lags.
import * as sdk from "@lastcall/sdk";
import { expect, test, vi } from "vitest";
import { ask, newScene } from "../support/scene.js";

vi.mock("../../src/transport/sleep.ts", () => ({ sleep: () => new Promise(setImmediate) }));

/** `node.isDown` drops every request, and the transactions in `node.unlisted` are left out of its list. */
async function setUp() {
  const scene = await newScene();
  const { vm, market, people } = scene;
  await scene.place(people.maker, ask(30n, 50));
  const node = { isDown: false, unlisted: new Set(), listings: 0 };
  async function transport({ payload }) {
    if (node.isDown) throw new TypeError("fetch failed");
    const { result } = vm.answer(payload);
    if (payload.method !== "getSignaturesForAddress") return { result };
    node.listings++;
    return { result: result.filter(({ signature }) => !node.unlisted.has(signature)) };
  }
  const follow = (options) =>
    sdk.followTrades(vm.newClient({ transport }), market.address, {
      owner: people.maker.address,
      ...options,
    });
  return { ...scene, node, follow };
}

const lotsIn = ({ value }) => value.trades.map(({ lots }) => lots);

test("each fill comes once and in order, across a restart and a node that drops, until the market closes", async () => {
  const { vm, market, people, act, buy, node, follow } = await setUp();
  await buy(1n);
  const first = await follow().next();
  expect(lotsIn(first)).toEqual([1n]);

  await buy(2n);
  await buy(3n);
  const errors = [];
  const onError = ({ code }) => (node.isDown = errors.push(code) < 2);
  const batches = follow({ after: first.value.sequence, onError });
  expect(lotsIn(await batches.next())).toEqual([2n, 3n]);
  await buy(4n);
  node.isDown = true;
  expect([lotsIn(await batches.next()), errors]).toEqual([[4n], ["RpcUnavailable", "RpcUnavailable"]]);

  vm.setTime(market.terms.retrieval);
  await act(sdk.crank, people.fan, { payer: people.fan });
  for (const person of [people.maker, people.creator]) await act(sdk.claim, person);
  await act(sdk.closeMarket, people.fan, { payer: people.fan });
  expect((await batches.next()).value).toMatchObject({ trades: [], gaps: [], isClosed: true });
  expect((await batches.next()).done).toBe(true);
});

test("a fill that the node lists late is waited for, and so are those behind it", async () => {
  const { buy, node, follow } = await setUp();
  const [, late] = [await buy(1n), await buy(2n), await buy(3n)];
  node.unlisted.add(late.signature);
  const batches = follow({ patienceMs: 600_000 });
  const first = await batches.next();
  expect([lotsIn(first), first.value.gaps]).toEqual([[1n], []]);

  const second = batches.next();
  const listings = node.listings;
  await vi.waitFor(() => expect(node.listings).toBeGreaterThan(listings + 5));
  node.unlisted.clear();
  expect([lotsIn(await second), (await second).value.gaps]).toEqual([[2n, 3n], []]);
});

test("one that never comes is named as a gap, once", async () => {
  const { buy, node, follow } = await setUp();
  const [, lost] = [await buy(1n), await buy(2n), await buy(3n)];
  node.unlisted.add(lost.signature);
  const batches = follow({ patienceMs: 0 });
  const first = await batches.next();
  expect([lotsIn(first), first.value.gaps.map(sdk.describeGap)]).toEqual([
    [1n, 3n],
    [`the node does not have event ${first.value.sequence - 1n}`],
  ]);
  await buy(4n);
  const second = await batches.next();
  expect([lotsIn(second), second.value.gaps]).toEqual([[4n], []]);
});

test("a signal ends the following without an error", async () => {
  const { follow } = await setUp();
  const controller = new AbortController();
  const batches = follow({ signal: controller.signal });
  await batches.next();
  const waiting = batches.next();
  controller.abort();
  expect(await waiting).toEqual({ done: true, value: undefined });
});
