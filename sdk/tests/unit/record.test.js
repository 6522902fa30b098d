// Holds the SDK's record to the Rust client's, and counts what reading it costs a node.
import * as sdk from "@lastcall/sdk";
import { EVENTS, getFilledEncoder } from "@lastcall/sdk/generated";
import { describe, expect, test, vi } from "vitest";
import { candlesOf } from "../../src/record/candles.ts";
import { caseOf, CASES, connect, nodeOf, onWire } from "../support/record.js";

vi.mock("../../src/transport/sleep.ts", () => ({ sleep: async () => {} }));

const count = (calls, method) => calls.filter((called) => called === method).length;

describe.each(CASES)("the $name market", (vector) => {
  const { client } = connect(nodeOf(vector));
  const market = vector.trades.market.address;

  test("has the Rust client's trades and gaps, and its file", async () => {
    const trades = await sdk.fetchTrades(client, market);
    expect(onWire(trades)).toEqual(vector.trades);
    expect(sdk.tradesToCsv(trades)).toBe(vector.trades_csv);
  });

  test.each(vector.wallets)(
    "has its trades, offers and takings for $owner",
    async ({ owner, ...expected }) => {
      const { trades } = await sdk.fetchTrades(client, market, { owner });
      expect(trades.map(({ sequence, index }) => [Number(sequence), index])).toEqual(expected.trades);
      expect(onWire((await sdk.fetchOffers(client, market, owner)).offers)).toEqual(expected.offers);
      const takings = await sdk.fetchTakings(client, market, { organiser: owner });
      expect(onWire({ ...takings, trades: undefined })).toEqual(expected.takings);
      expect(sdk.takingsToCsv(takings)).toBe(expected.takings_csv);
    },
  );

  // An open position is the program's to value, so those are left to the tests that run it.
  const roster = async () => {
    const stored = vector.accounts && (await sdk.fetchMarket(client, market));
    return stored ? sdk.listInvited(client, { ...stored, pool: "invited" }) : [];
  };

  test("has its statements, and their files", async () => {
    const providers = await roster();
    const wallets = vector.wallets.filter(({ owner }) => !providers.includes(owner));
    expect(wallets).not.toEqual([]);
    for (const { owner, statement: expected, statement_csv: file } of wallets) {
      const statement = await sdk.fetchStatement(client, market, owner);
      expect(onWire(statement)).toEqual(expected);
      expect(sdk.statementToCsv(statement)).toBe(file);
    }
  });
});

const [open, closed] = [caseOf("open"), caseOf("closed")];
const MARKET = open.trades.market.address;

test("readings share their transactions, and a later one fetches only the new ones", async () => {
  const node = nodeOf(open);
  const { client, calls } = connect(node);
  const { owner } = open.wallets[0];
  await Promise.all([
    sdk.fetchTrades(client, MARKET),
    sdk.fetchTakings(client, MARKET),
    sdk.fetchHistory(client, MARKET),
  ]);
  await sdk.fetchOffers(client, MARKET, owner);
  const succeeded = ({ transactions }) => transactions.filter((it) => it.succeeded).length;
  expect(count(calls, "getTransaction")).toBe(succeeded(open));

  Object.assign(node, nodeOf(closed));
  expect(onWire(await sdk.fetchTrades(client, MARKET))).toEqual(closed.trades);
  expect(count(calls, "getTransaction")).toBe(succeeded(closed));
  calls.length = 0;
  await sdk.fetchStatement(client, MARKET, owner);
  expect(count(calls, "getTransaction") + count(calls, "getMultipleAccounts")).toBe(0);
});

test("catching up reads back only to the cursor, and an idle market costs one request", async () => {
  const { client, calls } = connect(nodeOf(open));
  const { sequence, trades } = open.trades;
  expect(await sdk.fetchTrades(client, MARKET, { after: BigInt(sequence) })).toMatchObject({
    trades: [],
    gaps: [],
  });
  expect(calls).toEqual(["getMultipleAccounts"]);

  const after = trades.at(-1).sequence - 1;
  const caught = await sdk.fetchTrades(client, MARKET, { after: BigInt(after) });
  expect(onWire(caught)).toEqual({ ...open.trades, trades: trades.filter((it) => it.sequence > after) });
  const cursor = open.transactions.findIndex(({ signature }) => signature === trades.at(-1).signature) - 1;
  // Six are asked for at once, so up to five lie behind the cursor's own.
  expect(count(calls, "getTransaction")).toBeLessThanOrEqual(open.transactions.length - cursor + 5);
});

test("a part of a record says that it is one", async () => {
  const { client, calls } = connect(nodeOf(closed));
  const options = { maxTransactions: 12 };
  const part = await sdk.fetchTrades(client, MARKET, options);
  expect(part.gaps).toEqual([{ cause: "unread", from: 1n, to: expect.any(BigInt), signature: null }]);
  expect(sdk.tradesToCsv(part)).toMatch(/,gap,,,,,,"the reading left out events 1 to \d+"\r\n$/);
  expect(await sdk.fetchRecentTrades(client, MARKET, options)).toMatchObject({
    recent: part.trades,
    isWhole: false,
    gaps: [],
  });
  expect((await sdk.fetchCandles(client, MARKET, options)).isWhole).toBe(false);
  expect(count(calls, "getTransaction")).toBeLessThanOrEqual(12);

  const { trades } = await sdk.fetchTrades(client, MARKET);
  expect(await sdk.fetchRecentTrades(client, MARKET)).toMatchObject({ recent: trades, isWhole: true });
  expect(await sdk.fetchRecentTrades(client, MARKET, { limit: 2 })).toMatchObject({
    recent: trades.slice(-2),
    isWhole: false,
  });
});

test("a reading reports its progress, and one that was stopped goes on where it was", async () => {
  const { client, calls } = connect(nodeOf(closed));
  const controller = new AbortController();
  const onProgress = ({ read }) => read >= 12 && controller.abort();
  await expect(sdk.fetchTrades(client, MARKET, { signal: controller.signal, onProgress })).rejects.toThrow(
    "aborted",
  );
  expect(count(calls, "getTransaction")).toBeLessThanOrEqual(12);
  const heard = [];
  await sdk.fetchTrades(client, MARKET, { onProgress: (progress) => heard.push(progress) });
  const { length } = closed.transactions;
  expect(heard.at(-1)).toEqual({ read: length, listed: length });
  expect(count(calls, "getTransaction")).toBeLessThanOrEqual(length);
});

test("a list of several pages is read to its end, whatever is new in between", async () => {
  const strangers = (from, length) =>
    Array.from({ length }, (_, index) => ({ signature: `failed${from + index}`, succeeded: false }));
  const transactions = open.transactions.toSpliced(9, 0, ...strangers(0, 2_100));
  const node = nodeOf({ ...open, transactions });
  const { client } = connect(node);
  expect(onWire(await sdk.fetchTrades(client, MARKET))).toEqual(open.trades);

  const later = [...strangers(3_000, 1_500), ...closed.transactions.slice(open.transactions.length)];
  Object.assign(node, nodeOf({ ...closed, transactions: [...transactions, ...later] }));
  expect(onWire(await sdk.fetchTrades(client, MARKET))).toEqual(closed.trades);
});

test("an address that was never a market is refused after a few requests, however busy it is", async () => {
  const logs = [`Program ${MARKET} invoke [1]`, `Program ${MARKET} success`];
  const transactions = Array.from({ length: 5_000 }, (_, index) => ({
    signature: `${index}`,
    succeeded: true,
    logs,
  }));
  const { client, calls } = connect(nodeOf({ now: 0, transactions }));
  await expect(sdk.fetchTrades(client, MARKET)).rejects.toMatchObject({ code: "NoRecord" });
  expect(calls.length).toBeLessThan(35);
});

test("fills that the program had no room to log are a cut, and not a market from before such logs", async () => {
  const { signature, sequence } = open.trades.trades.find(({ kind }) => kind === "book");
  const { discriminator } = EVENTS.Filled;
  const empty = getFilledEncoder().encode({ market: MARKET, sequence, following: 1, entries: [] });
  const lineOf = (bytes) => `Program data: ${Buffer.from(bytes).toString("base64")}`;
  const emptied = (line) =>
    line.startsWith(lineOf(discriminator.slice(0, 6))) ? lineOf([...discriminator, ...empty]) : line;
  const transactions = open.transactions.map((it) =>
    it.signature === signature ? { ...it, logs: it.logs.map(emptied) } : it,
  );
  const { gaps } = await sdk.fetchTrades(connect(nodeOf({ ...open, transactions })).client, MARKET);
  expect(gaps).toEqual([{ cause: "cut", from: null, to: null, signature }]);
});

test("a signature that a spreadsheet would run stays text", async () => {
  const transactions = open.transactions.map((it, index) => ({ ...it, signature: `=1+${index},"` }));
  const { client } = connect(nodeOf({ ...open, transactions }));
  expect(sdk.tradesToCsv(await sdk.fetchTrades(client, MARKET))).toMatch(/,"'=1\+\d+,"""\r\n$/);
});

test("candles take the shortest interval that fits", () => {
  const trade = (time, price) => ({ time, price, lots: 2n, cash: 2n * price });
  expect(
    candlesOf([trade(60n, 5n), trade(70n, 9n), trade(80n, 3n), trade(119n, 4n), trade(300n, 7n)]),
  ).toEqual({
    interval: 60n,
    isWhole: true,
    candles: [
      { time: 60n, open: 5n, high: 9n, low: 3n, close: 4n, lots: 8n, cash: 42n },
      { time: 300n, open: 7n, high: 7n, low: 7n, close: 7n, lots: 2n, cash: 14n },
    ],
  });
  const every = (seconds) =>
    candlesOf(Array.from({ length: 301 }, (_, index) => trade(BigInt(index) * seconds, 1n)));
  expect(every(60n)).toMatchObject({ interval: 900n, isWhole: true, candles: { length: 21 } });
  expect(every(86_400n)).toMatchObject({ interval: 86_400n, isWhole: false, candles: { length: 300 } });
});

test.each([
  [{ after: 3 }, "after must be a bigint"],
  [{ ownr: MARKET }, "Did you mean owner?"],
  [{ maxTransactions: 100_001 }, "from 1 to 100000"],
  [{ signal: new AbortController() }, "signal must be an AbortSignal"],
])("bad options are refused before any request: %#", async (options, message) => {
  const { client, calls } = connect(nodeOf(open));
  await expect(sdk.fetchTrades(client, MARKET, options)).rejects.toThrow(message);
  expect(calls).toEqual([]);
});
