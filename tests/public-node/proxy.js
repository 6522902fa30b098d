// A loopback proxy that makes a private validator behave like one of Solana's public nodes.
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { RateLimit } from "./limits.js";
import { Servers } from "./servers.js";

export const PUBLIC_NODE = {
  requests: 100,
  requestsOfOneMethod: 40,
  windowMs: 10_000,
  connections: 40,
  blockhashLifeMs: 32_000,
  /** Every so many requests of a method, one meets a server that lags. 1 is all of them, and 0 none. */
  lagEvery: 3,
  /** In one `getMultipleAccounts`. More are answered with 413. */
  accountsPerCall: 100,
  /** Micro-lamports per compute unit, a slot each, in place of the validator's own recent fees. */
  recentFees: null,
  /** The `user:password` that every request must carry. */
  credentials: null,
};

/** `Retry-After` is not exposed, so a page cannot read it. */
const CORS = { "access-control-allow-origin": "*", "access-control-allow-headers": "*, authorization" };

/**
 * `settings` may be changed while it runs. `log` has an entry for each request, refused or not.
 * Other processes reach both at `/control`: GET reads the counts, and POST changes settings.
 */
export async function startPublicNode(upstreamUrl, overrides = {}) {
  const settings = { ...PUBLIC_NODE, ...overrides };
  const limit = new RateLimit(settings);
  const servers = new Servers(upstreamUrl, settings);
  const sockets = new Set();
  const counts = { log: [], refusals: 0, peakConnections: 0 };

  function refusalOf(request, call) {
    const basic = `Basic ${Buffer.from(settings.credentials ?? "").toString("base64")}`;
    if (settings.credentials && request.headers.authorization !== basic) {
      return { status: 401, message: "Wrong user or password" };
    }
    const retryAfter = sockets.size > settings.connections ? 1 : limit.admit(call.method);
    if (retryAfter) {
      counts.refusals++;
      return { status: 429, message: "Too many requests", headers: { "retry-after": retryAfter } };
    }
    if (call.method === "getMultipleAccounts" && call.params[0].length > settings.accountsPerCall) {
      return { status: 413, message: `This plan allows ${settings.accountsPerCall} accounts a call` };
    }
  }

  async function answer(request) {
    if (request.method === "OPTIONS") return { status: 200, headers: { "access-control-max-age": 86_400 } };
    const body = await text(request);
    if (request.url === "/control") {
      Object.assign(settings, JSON.parse(body || "{}"));
      return { status: 200, headers: { connection: "close" }, body: JSON.stringify(counts) };
    }
    const call = JSON.parse(body);
    counts.peakConnections = Math.max(counts.peakConnections, sockets.size);
    const refusal = refusalOf(request, call);
    const status = refusal?.status ?? 200;
    counts.log.push({ at: Date.now(), method: call.method, params: call.params ?? [], status });
    if (!refusal) return { status, body: await servers.answer(call) };
    const error = { code: status, message: refusal.message };
    return { ...refusal, body: JSON.stringify({ jsonrpc: "2.0", id: call.id, error }) };
  }

  const server = createServer({ keepAliveTimeout: 60_000 }, async (request, response) => {
    const { status, headers, body } = await answer(request).catch(() => ({ status: 502 }));
    response.writeHead(status, { "content-type": "application/json", ...CORS, ...headers }).end(body);
  });
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  server.on("upgrade", (request, socket) => passWebSocket(request, socket, new URL(upstreamUrl)));
  await once(server.listen(0, "127.0.0.1"), "listening");

  const host = `127.0.0.1:${server.address().port}`;
  function stop() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  return Object.assign(counts, { url: `http://${host}`, websocketUrl: `ws://${host}`, settings, stop });
}

/** A public node takes WebSockets at its own address, and a validator on the next port. */
function passWebSocket(request, socket, upstream) {
  const validator = connect(Number(upstream.port) + 1, upstream.hostname);
  const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
  validator.write(`GET / HTTP/1.1\r\n${headers.join("")}\r\n`);
  for (const [from, to] of [
    [socket, validator],
    [validator, socket],
  ]) {
    from.on("error", () => to.destroy()).on("close", () => to.destroy());
    from.pipe(to);
  }
}
