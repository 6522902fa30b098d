// A client whose server, on loopback, fails in each way that it can.
import { once } from "node:events";
import { createServer } from "node:http";
import { inspect } from "node:util";
import * as sdk from "@lastcall/sdk";
import { expect, onTestFinished, test, vi } from "vitest";
import { pour } from "../support/node.js";
import { caseOf, connect, nodeOf, onWire, servedFrom } from "../support/record.js";

const [open, closed] = [caseOf("open"), caseOf("closed")];
const MARKET = open.trades.market.address;
const STRANGER = "SysvarRent111111111111111111111111111111111";

/** `server.respond(response, body)` writes each answer, given the true one. The URL has a secret in its path. */
async function start(vector = open, atNode = vector) {
  const server = { asked: [], respond: (response, body) => response.end(JSON.stringify(body)) };
  const listener = createServer((request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    server.asked.push(url);
    server.respond(response, servedFrom(vector, url));
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const stop = () => listener.close().closeAllConnections();
  onTestFinished(stop);
  const serverUrl = `http://127.0.0.1:${listener.address().port}/SECRET/`;
  return { server, stop, ...connect(nodeOf(atNode), { serverUrl }) };
}

function useFakeTime() {
  vi.useFakeTimers({ toFake: ["performance", "setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

const changing = (change) => (response, body) => (change(body), response.end(JSON.stringify(body)));
const refusing = (status, code, headers) => (response) =>
  response
    .writeHead(status, headers)
    .end(JSON.stringify({ error: { code, message: "No /SECRET/\u001b[2J" } }));

test.each([open, closed])(
  "a server's answers about the $name market cost the node no transaction",
  async (vector) => {
    const { client, calls, server } = await start(vector);
    const trades = await sdk.fetchTrades(client, MARKET);
    expect(trades).toEqual({
      ...(await sdk.fetchTrades(connect(nodeOf(vector)).client, MARKET)),
      source: "server",
    });
    for (const { owner, ...expected } of vector.wallets) {
      const statement = await sdk.fetchStatement(client, MARKET, owner);
      expect([onWire(statement), sdk.statementToCsv(statement)]).toEqual([
        expected.statement,
        expected.statement_csv,
      ]);
      expect(onWire((await sdk.fetchOffers(client, MARKET, owner)).offers)).toEqual(expected.offers);
      expect(sdk.takingsToCsv(await sdk.fetchTakings(client, MARKET, { organiser: owner }))).toBe(
        expected.takings_csv,
      );
    }
    expect(new Set(calls)).toEqual(new Set(["getMultipleAccounts", "getGenesisHash"]));
    expect(server.asked.every(({ pathname }) => pathname.startsWith("/SECRET/v1/"))).toBe(true);

    calls.length = 0;
    await sdk.fetchTrades(client, MARKET, { atLeast: trades.sequence });
    await sdk.searchMarkets(client);
    expect(calls).toEqual([]);
  },
);

test.each([
  ["cannot be reached", (response) => response.destroy()],
  ["cannot be reached", (response) => response.writeHead(302, { location: "/elsewhere" }).end()],
  ["answered with a web page", (response) => response.end("<html>")],
  ["answered with status 502", (response) => response.writeHead(502).end("<html>")],
  ["answered with status 503: No /…/ [2J", refusing(503, "not_ready")],
  ["answered with status 429", refusing(429, "rate_limited", { "retry-after": "30" })],
  ["sent an answer of over 4 MiB", (response) => pour(response, '{"data":"')],
  ["is behind the chain", changing(({ source }) => (source.is_behind = true))],
  ["is behind the chain", changing(({ data }) => Object.assign(data, { sequence: 0, trades: [] }))],
  ["follows another chain", changing(({ source }) => (source.chain = STRANGER))],
  ["follows other programs", changing(({ source }) => (source.exchange = STRANGER))],
  ["follows other programs", changing(({ source }) => (source.box_office = STRANGER))],
  ["gave an answer with bad market", changing(({ data }) => (data.market.address = STRANGER))],
  ["gave an answer with bad market", changing(({ data }) => (data.market.lot_size = "0"))],
  ["gave an answer with bad cash", changing(({ data }) => (data.trades[0].cash = 1.5))],
  ["gave an answer with bad buyer", changing(({ data }) => (data.trades[0].buyer = "=1+1"))],
  ["gave an answer with bad trades", changing(({ data }) => data.trades.push(data.trades[0]))],
  ["gave an answer with bad pages", changing((body) => (body.next = "1"))],
])("the node answers, and the server is left alone, if it %s", async (problem, respond) => {
  useFakeTime();
  const { client, server } = await start();
  server.respond = respond;
  const trades = await sdk.fetchTrades(client, MARKET);
  expect([trades.source, onWire(trades)]).toEqual(["node", open.trades]);

  server.asked.length = 0;
  const error = await sdk.searchMarkets(client).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: "ServerUnavailable", message: expect.stringContaining(problem) });
  expect(inspect([error, client], { depth: 9 })).not.toContain("SECRET");
  expect(server.asked).toEqual([]);

  server.respond = changing(() => {});
  vi.advanceTimersByTime(60_000);
  expect((await sdk.fetchTrades(client, MARKET)).source).toBe("server");
});

test("a server that lacks one market is still asked about the next", async () => {
  const { client, server } = await start();
  server.respond = refusing(404, "no_market");
  expect((await sdk.fetchTrades(client, MARKET)).source).toBe("node");
  server.respond = changing(() => {});
  expect((await sdk.fetchTrades(client, MARKET)).source).toBe("server");
});

test("a server that is a moment behind is waited for, and one that has not seen the closing is passed over", async () => {
  const { client, server } = await start();
  server.respond = changing(
    ({ data }) => server.asked.length < 3 && Object.assign(data, { sequence: 0, trades: [] }),
  );
  expect((await sdk.fetchTrades(client, MARKET)).source).toBe("server");
  expect(await sdk.fetchTrades((await start(open, closed)).client, MARKET)).toMatchObject({
    source: "node",
    isClosed: true,
  });
});

test("a server cannot move a cursor past the node's last event", async () => {
  const { client } = await start(closed, open);
  const trades = await sdk.fetchTrades(client, MARKET);
  expect([trades.source, onWire(trades)]).toEqual(["server", open.trades]);
});

test("a server cannot move a cursor back either, and following outlives it", async () => {
  const { client, server, stop } = await start();
  const after = BigInt(open.trades.sequence) + 2n;
  expect(await sdk.fetchTrades(client, MARKET, { after })).toMatchObject({
    source: "server",
    sequence: after,
  });

  server.respond = changing(({ data }) =>
    data.gaps.push({ cause: "missing", from: 1, to: 9, signature: null }),
  );
  const batches = sdk.followTrades(client, MARKET, { after: 5n, pollIntervalMs: 0 });
  expect((await batches.next()).value).toMatchObject({ sequence: 5n, trades: [], gaps: [] });
  stop();
  const trades = open.trades.trades.filter(({ sequence }) => sequence > 5);
  expect(onWire((await batches.next()).value)).toEqual({ ...open.trades, trades });
});

test("only one call waits for a silent server, and a probe finds when it is back", async () => {
  useFakeTime();
  const { client, server } = await start();
  const sourceNow = async () => (await sdk.fetchTrades(client, MARKET)).source;
  server.respond = () => {};
  const first = sourceNow();
  await vi.waitFor(() => expect(server.asked).toHaveLength(1));
  vi.advanceTimersByTime(5_000);
  expect(await first).toBe("node");

  vi.advanceTimersByTime(60_000);
  expect(await sourceNow()).toBe("node");
  await vi.waitFor(() =>
    expect(server.asked.slice(1).map(({ pathname }) => pathname)).toEqual(["/SECRET/health"]),
  );

  server.respond = changing(() => {});
  vi.advanceTimersByTime(60_000);
  await vi.waitFor(async () => expect(await sourceNow()).toBe("server"), { timeout: 30_000 });
});

test("stopping a call is no fault of the server's", async () => {
  const { client, server } = await start();
  const controller = new AbortController();
  server.respond = () => controller.abort();
  await expect(sdk.fetchTrades(client, MARKET, { signal: controller.signal })).rejects.toThrow("aborted");
  server.respond = changing(() => {});
  expect((await sdk.fetchTrades(client, MARKET)).source).toBe("server");
});

test("a search stays text, and no action takes what it finds", async () => {
  const { client, server } = await start();
  const search = "a&limit=1#/../😀";
  const { listings } = await sdk.searchMarkets(client, { search, creators: [MARKET, STRANGER] });
  expect(Object.fromEntries(server.asked[0].searchParams)).toEqual({
    search,
    creators: `${MARKET},${STRANGER}`,
  });

  for (const market of [listings[0], listings[0].market]) {
    await expect(sdk.quoteBuy(client, { market, lots: 1n })).rejects.toThrow("market must be a Market");
  }
});

test("a client without a server has no lists, and a bad URL is refused unquoted", async () => {
  await expect(sdk.searchMarkets(connect({}).client)).rejects.toThrow("the client has no serverUrl");
  expect(() => connect({}, { serverUrl: "SECRET" })).toThrow(
    /^The serverUrl is not a URL\. Give one that begins http/,
  );
});
