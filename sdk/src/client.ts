import {
  type Address,
  address,
  createDefaultRpcTransport,
  createSolanaRpcFromTransport,
  createSolanaRpcSubscriptions,
  type Rpc,
  type RpcSubscriptions,
  type RpcTransport,
  type SolanaRpcApi,
  type SolanaRpcSubscriptionsApi,
} from "@solana/kit";
import { withRetries } from "./transport.js";

export type ClientOptions = {
  url: string;
  /** By default `url` with a WebSocket scheme and, if it names a port, the next port. */
  websocketUrl?: string;
  /** Where the operator deployed the program. */
  programAddress: string;
  /** Micro-lamports per compute unit. None by default. */
  priorityFee?: bigint;
  /** Replaces plain HTTP to `url`, for example to add headers. */
  transport?: RpcTransport;
  /** Milliseconds between looks at a transaction that has been sent. */
  confirmIntervalMs?: number;
  /** Milliseconds after which a sent transaction's fate is reported as unknown. */
  confirmTimeoutMs?: number;
};

export type Client = Readonly<{
  rpc: Rpc<SolanaRpcApi>;
  subscriptions: RpcSubscriptions<SolanaRpcSubscriptionsApi>;
  programAddress: Address;
  priorityFee: bigint;
  confirmIntervalMs: number;
  confirmTimeoutMs: number;
}>;

/** The first argument of every function that reaches the chain. It reads and confirms at `confirmed`. */
export function createClient(options: ClientOptions): Client {
  const { url, priorityFee = 0n, confirmIntervalMs = 500, confirmTimeoutMs = 180_000 } = options;
  const transport = withRetries(options.transport ?? createDefaultRpcTransport({ url }));
  return {
    rpc: createSolanaRpcFromTransport(transport),
    subscriptions: createSolanaRpcSubscriptions(options.websocketUrl ?? websocketUrlOf(url)),
    programAddress: address(options.programAddress),
    priorityFee,
    confirmIntervalMs,
    confirmTimeoutMs,
  };
}

function websocketUrlOf(httpUrl: string): string {
  const url = new URL(httpUrl);
  if (url.port) url.port = String(Number(url.port) + 1);
  url.protocol = url.protocol === "https:" ? "wss:" : "ws:";
  return url.href;
}
