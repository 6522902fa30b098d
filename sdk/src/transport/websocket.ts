// Kit's own channel cannot send a password from Node 22 on, and its errors hold the whole URL.
import {
  createDefaultRpcSubscriptionsTransport,
  createSolanaRpcSubscriptionsFromTransport,
  getChannelPoolingChannelCreator,
  getDataPublisherFromEventEmitter,
  getRpcSubscriptionsChannelWithAutoping,
  type RpcSubscriptions,
  type RpcSubscriptionsChannel,
  SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_CONNECTION_CLOSED,
  SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_FAILED_TO_CONNECT,
  SolanaError,
  type SolanaRpcSubscriptionsApi,
} from "@solana/kit";
import { stringifyJsonWithBigInts } from "@solana/rpc-spec-types";
import { isObject } from "../input/values.js";
import { type Endpoint, withoutCredentials } from "./endpoint.js";
import { parseAnswer } from "./json.js";
import { MAX_ANSWER_BYTES } from "./limits.js";

/** Kit's defaults. */
const POOL = { maxSubscriptionsPerChannel: 100, minChannels: 1 };
const PING_INTERVAL_MS = 5_000;
const NORMAL_CLOSURE = 1_000;
/** A socket whose network has gone can look open for many minutes, so one that leaves a request unanswered is closed. */
const SILENCE_MS = 10_000;

type Socket = new (url: string, options?: Pick<Endpoint, "headers"> & { maxPayload: number }) => WebSocket;

export function createSubscriptions(endpoint: Endpoint): RpcSubscriptions<SolanaRpcSubscriptionsApi> {
  const createChannel = getChannelPoolingChannelCreator(async ({ abortSignal }) => {
    const channel = await open(endpoint, abortSignal);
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
    ? new Socket(withoutCredentials(endpoint), { headers: endpoint.headers, maxPayload: MAX_ANSWER_BYTES })
    : new Socket(endpoint.href);
}

async function open(
  endpoint: Endpoint,
  signal: AbortSignal,
): Promise<RpcSubscriptionsChannel<unknown, unknown>> {
  const socket = await connect(endpoint);
  const closed = (): Error => new SolanaError(SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_CONNECTION_CLOSED);
  const events = new EventTarget();
  const publish = (name: string, detail: unknown): void => {
    if (!signal.aborted) events.dispatchEvent(new CustomEvent(name, { detail }));
  };
  let silence: ReturnType<typeof setTimeout> | undefined;
  const awaitWord = (): void => void (silence ??= setTimeout(close, SILENCE_MS));
  const hearWord = (): void => {
    clearTimeout(silence);
    silence = undefined;
  };
  // The socket's own event would wait for the node's goodbye.
  function close(): void {
    socket.removeEventListener("close", close);
    hearWord();
    publish("error", closed());
    socket.close(NORMAL_CLOSURE);
  }

  socket.addEventListener("message", ({ data }) => {
    hearWord();
    const message = messageOf(data);
    if (message) publish("message", message);
    else close();
  });
  socket.addEventListener("close", close);
  await new Promise((resolve, reject) => {
    const fail = (): void => {
      const errorEvent = new Event("error");
      reject(new SolanaError(SOLANA_ERROR__RPC_SUBSCRIPTIONS__CHANNEL_FAILED_TO_CONNECT, { errorEvent }));
    };
    socket.addEventListener("open", resolve);
    socket.addEventListener("error", fail);
    socket.addEventListener("close", fail);
    awaitWord();
    signal.addEventListener("abort", close);
    if (signal.aborted) close();
  });
  hearWord();
  return {
    ...getDataPublisherFromEventEmitter(events),
    send(message) {
      if (socket.readyState !== socket.OPEN) return Promise.reject(closed());
      socket.send(stringifyJsonWithBigInts(message));
      // Kit's pings have no id, and a node need not answer them.
      if (isObject(message) && "id" in message) awaitWord();
      return Promise.resolve();
    },
  };
}

/** Undefined for anything on which Kit would throw, inside a listener where nobody could catch it. */
function messageOf(data: unknown): object | undefined {
  if (typeof data !== "string" || data.length > MAX_ANSWER_BYTES) return undefined;
  try {
    const message = parseAnswer(data);
    if (!isObject(message)) return undefined;
    const { method, params } = message as { method?: unknown; params?: unknown };
    return !("method" in message) || (typeof method === "string" && isObject(params)) ? message : undefined;
  } catch {
    return undefined;
  }
}
