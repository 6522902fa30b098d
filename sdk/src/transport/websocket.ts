// Kit's own channel cannot send a password from Node 22 on, and its errors hold the whole URL.
import {
  createDefaultRpcSubscriptionsTransport,
  createSolanaRpcSubscriptionsFromTransport,
  getChannelPoolingChannelCreator,
  getDataPublisherFromEventEmitter,
  getRpcSubscriptionsChannelWithAutoping,
  getRpcSubscriptionsChannelWithBigIntJSONSerialization,
  type RpcSubscriptions,
  type RpcSubscriptionsChannel,
  SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_CONNECTION_CLOSED,
  SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_FAILED_TO_CONNECT,
  SolanaError,
  type SolanaRpcSubscriptionsApi,
} from "@solana/kit";
import { type Endpoint, withoutCredentials } from "./endpoint.js";

/** Kit's defaults. */
const POOL = { maxSubscriptionsPerChannel: 100, minChannels: 1 };
const PING_INTERVAL_MS = 5_000;
const NORMAL_CLOSURE = 1_000;

type Socket = new (url: string, options?: Pick<Endpoint, "headers">) => WebSocket;

export function createSubscriptions(endpoint: Endpoint): RpcSubscriptions<SolanaRpcSubscriptionsApi> {
  const createChannel = getChannelPoolingChannelCreator(async ({ abortSignal }) => {
    const channel = getRpcSubscriptionsChannelWithBigIntJSONSerialization(await open(endpoint, abortSignal));
    return getRpcSubscriptionsChannelWithAutoping({ abortSignal, channel, intervalMs: PING_INTERVAL_MS });
  }, POOL);
  return createSolanaRpcSubscriptionsFromTransport(createDefaultRpcSubscriptionsTransport({ createChannel }));
}

async function connect(endpoint: Endpoint): Promise<WebSocket> {
  const runtime = globalThis as unknown as { WebSocket?: Socket; process?: { versions?: { node?: string } } };
  // @ts-expect-error -- Node 20 has no WebSocket, and this one comes without types.
  const Socket = runtime.WebSocket ?? ((await import("ws")) as { default: Socket }).default;
  // A browser takes no headers, and finds the password in the URL.
  return runtime.process?.versions?.node
    ? new Socket(withoutCredentials(endpoint), { headers: endpoint.headers })
    : new Socket(endpoint.href);
}

async function open(
  endpoint: Endpoint,
  signal: AbortSignal,
): Promise<RpcSubscriptionsChannel<string, string>> {
  const socket = await connect(endpoint);
  const close = (): void => socket.close(NORMAL_CLOSURE);
  const closed = (): Error => new SolanaError(SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_CONNECTION_CLOSED);
  const events = new EventTarget();
  const publish = (name: string, detail: unknown): void => {
    if (!signal.aborted) events.dispatchEvent(new CustomEvent(name, { detail }));
  };
  socket.addEventListener("message", ({ data }) => publish("message", data));
  socket.addEventListener("close", () => publish("error", closed()));
  await new Promise((resolve, reject) => {
    socket.addEventListener("open", resolve);
    socket.addEventListener("error", () => {
      const errorEvent = new Event("error");
      reject(new SolanaError(SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_FAILED_TO_CONNECT, { errorEvent }));
    });
    signal.addEventListener("abort", close);
    if (signal.aborted) close();
  });
  return {
    ...getDataPublisherFromEventEmitter(events),
    send(message) {
      if (socket.readyState !== socket.OPEN) return Promise.reject(closed());
      socket.send(message);
      return Promise.resolve();
    },
  };
}
