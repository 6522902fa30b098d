// The client against a node's limits, on a clock that the tests move.
import * as sdk from "@lastcall/sdk";
import { SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR, SolanaError } from "@solana/kit";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RateLimit } from "../../../tests/public-node/limits.js";
import { PUBLIC_NODE } from "../../../tests/public-node/proxy.js";

const ADDRESS = "11111111111111111111111111111111";
const LATENCY_MS = 50;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const refusal = (statusCode, headers) =>
  new SolanaError(SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR, {
    statusCode,
    message: "Slow down",
    headers: new Headers(headers),
  });

/** `answer(payload, count)` may throw, or return an answer in place of the usual one. No socket is opened. */
function connect(answer, options) {
  const node = { log: [], inFlight: 0, peak: 0 };
  const start = Date.now();
  const transport = async ({ payload }) => {
    const count = node.log.push({ ...payload, at: Date.now() - start });
    node.peak = Math.max(node.peak, ++node.inFlight);
    await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
    node.inFlight--;
    return answer(payload, count) ?? { result: 1n };
  };
  return {
    node,
    client: sdk.createClient({ url: "http://127.0.0.1", programAddress: ADDRESS, transport, ...options }),
  };
}

function limited(refuse = (seconds) => refusal(429, { "retry-after": seconds })) {
  const limit = new RateLimit(PUBLIC_NODE);
  const answer = ({ method }) => {
    const seconds = limit.admit(method);
    if (!seconds) return;
    answer.refusals++;
    throw refuse(seconds);
  };
  return Object.assign(answer, { refusals: 0 });
}

async function settle(promise) {
  const outcome = promise.catch((error) => error);
  await vi.runAllTimersAsync();
  return outcome;
}

function burst({ rpc }, length, methods = ["getSlot", "getTransactionCount", "getFirstAvailableBlock"]) {
  return Promise.all(Array.from({ length }, (_, index) => rpc[methods[index % methods.length]]().send()));
}

test.each([
  ["when told to", { pace: true }, undefined],
  ["for one method alone", { pace: true }, ["getSlot"]],
])("it keeps under a public node's limits %s", async (_, options, methods) => {
  const answer = limited();
  const { client, node } = connect(answer, options);
  expect(await settle(burst(client, 400, methods))).toHaveLength(400);
  expect(answer.refusals).toBe(0);
  expect(node.peak).toBeLessThanOrEqual(16);
});

test("a private node is not slowed", async () => {
  const { client, node } = connect(() => undefined);
  await settle(burst(client, 400));
  expect(node.log.at(-1).at).toBeLessThan(2_000);
});

test.each([
  ["says how long to wait", undefined],
  ["does not say", () => refusal(429)],
  ["looks to a page like a network failure", () => new TypeError("Failed to fetch")],
])("it paces itself after a refusal that %s", async (_, refuse) => {
  const answer = limited(refuse);
  const { client, node } = connect(answer);
  expect(await settle(burst(client, 400))).toHaveLength(400);
  expect(answer.refusals).toBeGreaterThan(0);
  expect(answer.refusals).toBeLessThanOrEqual(node.peak);
});

test.each([
  ["seconds", 429, { "retry-after": "17" }],
  ["seconds, with status 503", 503, { "retry-after": "17" }],
  [
    "a date by the node's clock",
    429,
    { "retry-after": "Mon, 01 Jan 2001 00:00:17 GMT", date: "Mon, 01 Jan 2001 00:00:00 GMT" },
  ],
])("the whole client waits as told in %s", async (_, status, headers) => {
  const answer = (_, count) => {
    if (count === 1) throw refusal(status, headers);
  };
  const { client, node } = connect(answer, { pace: false });
  const first = client.rpc.getSlot().send();
  await vi.advanceTimersByTimeAsync(1_000);
  expect(await settle(Promise.all([first, client.rpc.getBlockHeight().send()]))).toEqual([1n, 1n]);
  expect(node.log.map(({ at }) => at)).toEqual([0, 17_000 + LATENCY_MS, 17_000 + LATENCY_MS]);
});

test.each([
  ["an absurd wait", { "retry-after": "86400" }, /Slow down. It asks for a wait of 86400 s/, 1],
  ["refusals without end", {}, /status 429: Slow down/, 9],
])("%s is an error that says so", async (_, headers, message, tries) => {
  const { client, node } = connect(() => Promise.reject(refusal(429, headers)));
  expect(await settle(sdk.fetchTime(client))).toMatchObject({
    code: "RpcUnavailable",
    message: expect.stringMatching(message),
  });
  expect(node.log).toHaveLength(tries);
});

test("a refusal inside a JSON-RPC answer is waited out too", async () => {
  const error = { code: -32429, message: "rate limited" };
  const { client } = connect((_, count) => (count < 4 ? { error } : undefined));
  expect(await settle(client.rpc.getSlot().send())).toBe(1n);
});

test("reads that can wait leave room for other reads, and those for sending", async () => {
  const { client, node } = connect(limited(), { pace: true });
  const work = [burst(sdk.inBackground(client), 300)];
  for (const start of [
    () => burst(client, 100, ["getMaxRetransmitSlot"]),
    () => client.rpc.getBlockHeight().send(),
  ]) {
    await vi.advanceTimersByTimeAsync(2_000);
    work.push(start());
  }
  await settle(Promise.all(work));
  const firstAsked = (wanted) => node.log.find(({ method }) => method === wanted).at;
  expect([firstAsked("getMaxRetransmitSlot"), firstAsked("getBlockHeight")]).toEqual([2_000, 4_000]);
});

test("a read names the newest confirmed slot, and a node that stays behind it is an error", async () => {
  const behind = { error: { code: -32016, message: "Minimum context slot has not been reached" } };
  const answers = [
    { result: { context: { slot: 70n }, value: 0n } },
    { result: { context: { slot: 99n }, value: 0n } },
    undefined,
  ];
  const { client, node } = connect((_, count) => (count <= answers.length ? answers[count - 1] : behind));
  await settle(client.rpc.getBalance(ADDRESS).send());
  await settle(client.rpc.getBalance(ADDRESS, { commitment: "processed" }).send());
  await settle(client.rpc.getSlot({ commitment: "finalized" }).send());
  expect((await settle(sdk.fetchMarket(client, ADDRESS))).message).toContain("lags behind the chain");
  const named = node.log.map(({ params }) => params.at(-1)?.minContextSlot);
  expect(named.slice(0, 5)).toEqual([undefined, 70, undefined, 70, 70].map((slot) => slot && BigInt(slot)));
});
