import { once } from "node:events";
import { createServer } from "node:http";
import { inspect } from "node:util";
import * as sdk from "@lastcall/sdk";
import { isSolanaError } from "@solana/kit";
import { expect, onTestFinished, test } from "vitest";
import { isPublic } from "../../src/transport/endpoint.ts";

const programAddress = "11111111111111111111111111111111";
const SECRET = /SECRET|U0VDUkVU/;
const withSecrets = (host, scheme = "http") =>
  `${scheme}://SECRET1:SECRET2%40@${host}/v2/SECRET3?api-key=SECRET4`;
const printed = (error) => inspect(error, { depth: 20, showHidden: true });

function failureOf(options) {
  try {
    return sdk.createClient({ programAddress, ...options });
  } catch (error) {
    return error;
  }
}

/** Answers with `respond(request)`, a status and a body, and refuses WebSockets. */
async function serve(respond) {
  const authorizations = [];
  const server = createServer((request, response) => {
    authorizations.push(request.headers.authorization);
    const [status, body] = respond(request);
    if (status) response.writeHead(status, { "x-request": request.url }).end(body);
    else response.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { host: `127.0.0.1:${server.address().port}`, authorizations };
}

const subscribe = ({ subscriptions }) =>
  subscriptions.slotNotifications().subscribe({ abortSignal: new AbortController().signal });

test.each([
  ["user:pass", "user:pass"],
  ["us%40er:p%3Ass%2F%C3%A9", "us@er:p:ss/é"],
  ["user:100%", "user:100%"],
  ["token", "token:"],
])("%s is sent as a password, by HTTP and by WebSocket", async (typed, meant) => {
  const { host, authorizations } = await serve(() => [200, '{"result":9007199254740993}']);
  const client = sdk.createClient({
    url: ` http://${typed}@${host}\n`,
    websocketUrl: `ws://${typed}@${host}`,
    programAddress,
  });
  expect(await client.rpc.getSlot().send()).toBe(2n ** 53n + 1n);
  await expect(subscribe(client)).rejects.toThrow("failed to connect");
  expect(authorizations).toEqual(Array(2).fill(`Basic ${Buffer.from(meant).toString("base64")}`));
});

const rpcError = (code, message) => JSON.stringify({ error: { code, message } });

test.each([
  ["a provider's reason", () => [403, rpcError(403, "Upgrade your plan")], "status 403: Upgrade your plan"],
  ["a reason in plain text", () => [402, "Out of credits"], "status 402: Out of credits"],
  ["a provider's own code", () => [200, rpcError(35, "Not on the free tier")], "Not on the free tier"],
  ["a code unknown to Kit", () => [200, rpcError(-32615, "Ask sales")], "Ask sales"],
  ["a reason that repeats the path", ({ url }) => [404, `Cannot POST ${url}`], "Cannot POST"],
  [
    "a reason that repeats the password",
    ({ headers }) => [401, `Bad ${headers.authorization} SECRET2@`],
    "Bad Basic",
  ],
  ["an answer that repeats the key", () => [200, rpcError(-32600, "Unknown key SECRET4")], "Unknown key"],
  ["a dropped connection", () => [], "did not answer"],
])("%s is shown with the host and no secret", async (_, respond, reason) => {
  const { host } = await serve(respond);
  const error = await sdk
    .fetchTime(sdk.createClient({ url: withSecrets(host), programAddress }))
    .catch((it) => it);
  expect(error.message).toContain(host);
  expect(error.message).toContain(reason);
  expect(printed(error)).not.toMatch(SECRET);
});

test("an error with one of Solana's own codes is still Kit's", async () => {
  const { host } = await serve(() => [200, rpcError(-32010, "excluded from account secondary indexes")]);
  const error = await sdk
    .listMarkets(sdk.createClient({ url: `http://${host}`, programAddress }))
    .catch((it) => it);
  expect(isSolanaError(error, -32010)).toBe(true);
});

test("a WebSocket's failure, a transport's own error and the client itself show no secret", async () => {
  const { host } = await serve(() => [401]);
  const url = withSecrets(host);
  const transport = () => Promise.reject(Object.assign(new Error(`No ${url}`, { cause: url }), { url }));
  const client = sdk.createClient({ url, websocketUrl: withSecrets(host, "ws"), programAddress, transport });
  const errors = await Promise.all(
    [subscribe(client), sdk.fetchTime(client)].map((it) => it.catch((error) => error)),
  );
  expect(errors).toEqual([expect.any(Error), expect.any(Error)]);
  expect(printed([errors, client])).not.toMatch(SECRET);
});

test.each([
  [
    { url: withSecrets("127.0.0.1:1", "ws") },
    "url is a ws:// address of 127.0.0.1:1. Give one that begins http://",
  ],
  [{ url: "127.0.0.1:1/SECRET" }, "url is not a URL"],
  [{ url: "SECRET:SECRET@localhost" }, "url is not a URL"],
  [{ url: "http://user:SECRET/@127.0.0.1" }, "url is not a URL"],
  [{ url: "http://127.0.0.1", websocketUrl: withSecrets("127.0.0.1") }, "Give one that begins ws://"],
  [{ url: "http://127.0.0.1", programAddress: "SECRET" }, "programAddress is not an address"],
  [{ url: "http://127.0.0.1", pace: { requests: 0 } }, "pace.requests must be a whole number"],
  [{ url: "http://127.0.0.1", priorityFee: -1n }, "priorityFee must be a bigint"],
])("%o is refused with the reason", (options, reason) => {
  const error = failureOf(options);
  expect(error.message).toContain(reason);
  expect(printed(error)).not.toMatch(SECRET);
});

test("Solana's public nodes are known by their domain", () => {
  const hosts = ["api.devnet.solana.com", "solana.com.example", "notsolana.com"];
  expect(hosts.map((host) => isPublic({ href: `https://${host}/?x=.solana.com` }))).toEqual([
    true,
    false,
    false,
  ]);
});

test("a client with its own transport and WebSocket needs no real URL", async () => {
  const transport = async () => ({ result: 7 });
  const client = sdk.createClient({ url: "", websocketUrl: "ws://127.0.0.1:1", programAddress, transport });
  expect(await client.rpc.getSlot().send()).toBe(7n);
});

test("a program's address is trimmed", () => {
  const client = sdk.createClient({ url: "http://127.0.0.1", programAddress: ` ${programAddress}\n` });
  expect(client.programAddress).toBe(programAddress);
});
