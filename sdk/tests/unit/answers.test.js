// Answers that are endless, huge, malformed, slow or missing.
import { gzipSync } from "node:zlib";
import * as sdk from "@lastcall/sdk";
import { parseJsonWithBigInts } from "@solana/rpc-spec-types";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { fetchAccounts } from "../../src/read/accounts.ts";
import { parseAnswer } from "../../src/transport/json.ts";
import { ADDRESS, pour, startNode } from "../support/node.js";

const ours = (message) => ({ code: "RpcUnavailable", message: expect.stringMatching(message) });

describe("over HTTP", () => {
  test.each([
    ["never ends", (response) => pour(response, '{"result":"'), /sent an answer of over 64 MiB$/],
    [
      "unpacks to 100 MB",
      (response) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(Buffer.alloc(1e8))),
      /over 64 MiB$/,
    ],
    ["is an endless refusal", (response) => pour(response.writeHead(400)), /status 400: x{300}…$/],
    [
      "is an error with a long text",
      (response) => response.end(JSON.stringify({ error: { code: 1, message: "no\u001b[2J ".repeat(1e6) } })),
      /refused the request: (no \[2J ){42}.{6}…$/,
    ],
    ["has too many values", (response) => response.end(`[${"0,".repeat(2e6)}0]`), /over 2000000 values$/],
  ])(
    "an answer that %s is refused once, in few words",
    async (_, respond, message) => {
      const { client, calls } = await startNode(respond);
      await expect(sdk.fetchTime(client)).rejects.toMatchObject(ours(message));
      expect(calls).toHaveLength(1);
    },
    60_000,
  );

  test("accounts that are too large for one answer are read four at a time", async () => {
    const { client, calls } = await startNode((response, { params: [wanted] }) =>
      wanted.length > 4
        ? pour(response)
        : response.end(JSON.stringify({ result: { value: wanted.map(() => null) } })),
    );
    expect(await fetchAccounts(client, Array(9).fill(ADDRESS))).toEqual(Array(9).fill(null));
    expect(calls.map(({ params }) => params[0].length)).toEqual([9, 4, 4, 1]);
  }, 60_000);
});

test("the parser agrees with Kit's", () => {
  const text = String.raw`{"a":[0,-7,18446744073709551615,-9007199254740993,1.5,1e3,0.12345678901234567890],
    "12345678901234567890":"\\","b":"\" 12345678901234567890 \\\"[","c":{"d":null,"e":true}}`;
  expect(parseAnswer(text)).toEqual(parseJsonWithBigInts(text));
});

describe("on a clock that the tests move", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers().unstubAllGlobals());

  /** `fetch` gives what `respond` returns. `said` has what the client's user was told, and when. */
  function connect(respond, url = "http://127.0.0.1") {
    vi.stubGlobal("fetch", async (_, { body }) => respond(JSON.parse(body)));
    const [said, start] = [[], Date.now()];
    const onDelay = (message) => said.push([Date.now() - start, message]);
    return { said, client: sdk.createClient({ url, programAddress: ADDRESS, onDelay }) };
  }

  async function settle(promise) {
    const start = Date.now();
    const ended = promise.catch((error) => error).then((outcome) => [outcome, (Date.now() - start) / 1_000]);
    await vi.runAllTimersAsync();
    return ended;
  }

  /** A slot, behind white space that comes at this speed for so many seconds. Then the line may go dead. */
  function line(bytesASecond, seconds, stalls = false) {
    async function pull(stream) {
      await new Promise((resolve) => setTimeout(resolve, 1_000));
      if (seconds-- > 0) return stream.enqueue(Buffer.alloc(bytesASecond, " "));
      if (stalls) return;
      stream.enqueue(Buffer.from('{"result":7}'));
      stream.close();
    }
    return new Response(new ReadableStream({ pull }));
  }

  const account = (fields) => ({
    result: { value: [{ owner: ADDRESS, lamports: 1, data: ["", "base64"], ...fields }] },
  });

  test.each([
    ...[
      "null",
      "7",
      "[]",
      "{}",
      '{"result":null}',
      '{"result":{}}',
      '{"result":{"value":[]}}',
      '{"error":true}',
    ]
      .concat(
        [{ data: null }, { data: ["?", "base64"] }, { lamports: -1 }, { owner: 1 }].map((it) =>
          JSON.stringify(account(it)),
        ),
      )
      .concat('{"result":{"context":{"slot":"soon"},"value":[null]}}')
      .map((body) => [body, /gave a malformed answer to getMultipleAccounts$/]),
    ["", /something that is not JSON$/],
    ['{"result":{"value":[nu', /something that is not JSON$/],
    ["<html>Log in to this Wi-Fi</html>", /answered with a web page$/],
    ['{"error":{}}', /refused the request: no reason given$/],
    ["[".repeat(100), /over 64 levels deep$/],
  ])("the answer %s is an error of ours", async (body, message) => {
    const [error] = await settle(sdk.fetchTime(connect(() => new Response(body)).client));
    expect(error).toMatchObject(ours(message));
  });

  test("a number of 100,000 digits is not echoed", async () => {
    const { client } = connect(() => new Response(`{"result":${"9".repeat(100_000)}}`));
    const [error] = await settle(client.rpc.getSlot().send());
    expect(error.message).toBe("The RPC node at 127.0.0.1 answered with a number of 100000 digits");
  });

  test("a result beside a null error is a result", async () => {
    const { client } = connect(() => new Response('{"result":7,"error":null}'));
    expect(await settle(client.rpc.getSlot().send())).toEqual([7n, 0]);
  });

  test("an answer that never comes is spoken of after 3 s, and given up after two tries", async () => {
    const { client, said } = connect(() => new Promise(() => {}));
    expect(await settle(sdk.fetchTime(client))).toMatchObject([ours(/did not answer for 20 s$/), 40.25]);
    expect(said).toEqual([
      [3_000, "Waiting for the RPC node at 127.0.0.1"],
      [20_000, "The RPC node at 127.0.0.1 did not answer for 20 s. Trying again"],
      [40_250, null],
    ]);
  });

  test.each([1, 4, 16])("6 MB arrive on a line of 1 Mbit/s that %i answers share", async (sharers) => {
    const speed = Math.floor(125_000 / sharers);
    const { client, said } = connect(() => line(speed, Math.min(6e6 / speed, 590)));
    expect((await settle(client.rpc.getSlot().send()))[0]).toBe(7n);
    expect(said.map(([, message]) => message)).toContain(
      "Downloading from the RPC node at 127.0.0.1: 4.5 MB so far",
    );
  });

  test.each([
    ["drips", () => line(1, 100), /too slowly: \d+ bytes in 20 s/, 20],
    ["keeps just above the least speed", () => line(6_000, 700), /too slowly: \d+ bytes in 600 s/, 600],
    ["stops half way", () => line(125_000, 10, true), /did not answer for 20 s$/, 60],
  ])("an answer that %s is given up", async (_, respond, message, seconds) => {
    const [error, took] = await settle(connect(respond).client.rpc.getSlot().send());
    expect([error, Math.round(took)]).toMatchObject([ours(message), seconds]);
  });

  test("a page is told that mainnet's public node refuses it, whether or not it may read the status", async () => {
    vi.stubGlobal("document", {});
    const url = "https://api.mainnet-beta.solana.com";
    const body = '{"error":{"code":403,"message":"Access forbidden"}}';
    const open = connect(() => new Response(body, { status: 403 }), url);
    expect(await settle(sdk.fetchTime(open.client))).toMatchObject([
      ours(/403: Access forbidden.*needs an RPC provider$/),
      0,
    ]);

    const hidden = connect(() => Promise.reject(new TypeError("Failed to fetch")), url);
    expect((await settle(sdk.fetchTime(hidden.client)))[0]).toMatchObject(ours(/needs an RPC provider$/));
    expect(hidden.said[0]).toEqual([3_000, expect.stringContaining("does not serve web pages")]);
  });
});
