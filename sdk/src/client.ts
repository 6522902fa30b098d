import {
  type Address,
  type Rpc,
  type RpcSubscriptions,
  type RpcTransport,
  type SolanaRpcApi,
  type SolanaRpcSubscriptionsApi,
} from "@solana/kit";
import { BOX_OFFICE_PROGRAM_ADDRESS } from "./generated/box-office/index.js";
import { checked, type Rules, shaped } from "./input/options.js";
import {
  amount,
  callback,
  flag,
  integer,
  isObject,
  nullable,
  optional,
  parseAddress,
  text,
} from "./input/values.js";
import type { OnDelay } from "./transport/delays.js";
import { isPublic, readEndpoint, websocketUrlOf } from "./transport/endpoint.js";
import { createHttpTransport } from "./transport/http.js";
import { Link } from "./transport/link.js";
import { type Pace, Pacer } from "./transport/pacer.js";
import { ServerLink } from "./transport/server.js";
import { createSubscriptions } from "./transport/websocket.js";

export type ClientOptions = {
  /** It may hold a user and a password. Errors show only its host. */
  url: string;
  /** By default `url` with a WebSocket scheme and, if it names a port, the next port. */
  websocketUrl?: string;
  /** Where the operator deployed the program. */
  programAddress: string;
  /** Where the operator deployed the box office for that program, if anywhere. By default the IDL's placeholder. */
  boxOfficeAddress?: string;
  /** A `lastcall-server`, from which the record and lists are read. Nothing that is signed depends on it. */
  serverUrl?: string;
  /** Micro-lamports per compute unit. By default it is estimated from recent fees. */
  priorityFee?: bigint;
  /** The most lamports that an estimated priority fee adds to one transaction; 100,000 by default. */
  priorityCap?: bigint;
  /**
   * Whether to keep under a public node's limits, or the limits to keep under. By default it does so at Solana's
   * public hosts, and elsewhere once the node has refused a request.
   */
  pace?: boolean | Partial<Pace>;
  /** Replaces plain HTTP to `url`, for example to add headers. It has 20 s for an answer, and must limit its size. */
  transport?: RpcTransport;
  /** Gets a sentence to show while the node keeps a request waiting for over 3 s, and then null. */
  onDelay?: OnDelay;
  /** Milliseconds between looks at a transaction that has been sent. */
  confirmIntervalMs?: number;
  /** Milliseconds after which a sent transaction's fate is reported as unknown. */
  confirmTimeoutMs?: number;
};

export type Client = Readonly<{
  rpc: Rpc<SolanaRpcApi>;
  subscriptions: RpcSubscriptions<SolanaRpcSubscriptionsApi>;
  programAddress: Address;
  boxOfficeAddress?: Address;
  /** Set if `serverUrl` was given. A copy of the client without it reads only from the node. */
  server?: ServerLink;
  /** As it was given; zero if it was not. */
  priorityFee: bigint;
  /** Zero if `priorityFee` was given, and nothing is then estimated. */
  priorityCap?: bigint;
  confirmIntervalMs: number;
  confirmTimeoutMs: number;
}>;

const DEFAULT_PRIORITY_CAP = 100_000n;

const count = optional(integer(1, Number.MAX_SAFE_INTEGER));
const limits = shaped<Pace>({ requests: count, requestsOfOneMethod: count, windowMs: count });
const asGiven = (value: unknown): unknown => value;

const RULES: Rules<ClientOptions> = {
  url: text,
  websocketUrl: nullable(text),
  programAddress: parseAddress,
  boxOfficeAddress: optional(parseAddress),
  serverUrl: nullable(text),
  priorityFee: optional((value, name) =>
    amount(Number.isSafeInteger(value) ? BigInt(value as number) : value, name),
  ),
  priorityCap: optional(amount),
  pace: optional((value, name) => (isObject(value) ? limits : flag)(value, name)),
  transport: asGiven,
  onDelay: optional(callback),
  confirmIntervalMs: asGiven,
  confirmTimeoutMs: asGiven,
};

const links = new WeakMap<Client["rpc"], Link>();

/** The first argument of every function that reaches the chain. It reads and confirms at `confirmed`. */
export function createClient(given: ClientOptions): Client {
  const options = checked(given, RULES);
  const { priorityFee, priorityCap = DEFAULT_PRIORITY_CAP } = options;
  const { confirmIntervalMs = 500, confirmTimeoutMs = 180_000 } = options;
  const { url, websocketUrl, serverUrl, transport } = options;
  // With both of the others nothing goes to `url`, which can then be any placeholder.
  const isPlaceholder = transport && websocketUrl && !/^\s*https?:/i.test(url);
  const endpoint = isPlaceholder ? readEndpoint("websocketUrl", websocketUrl) : readEndpoint("url", url);
  const pacer = new Pacer(options.pace ?? (isPublic(endpoint) || undefined));
  const link = new Link(endpoint, transport ?? createHttpTransport(endpoint), pacer, options.onDelay);
  links.set(link.rpc, link).set(link.backgroundRpc, link);
  return {
    rpc: link.rpc,
    subscriptions: createSubscriptions(
      readEndpoint("websocketUrl", websocketUrl ?? websocketUrlOf(endpoint)),
    ),
    programAddress: options.programAddress as Address,
    boxOfficeAddress: (options.boxOfficeAddress ?? BOX_OFFICE_PROGRAM_ADDRESS) as Address,
    ...(serverUrl && { server: new ServerLink(readEndpoint("serverUrl", serverUrl)) }),
    priorityFee: priorityFee ?? 0n,
    priorityCap: priorityFee === undefined ? priorityCap : 0n,
    confirmIntervalMs,
    confirmTimeoutMs,
  };
}

/** The same client, for reads that can wait. They go last, and leave room under the node's limits for a trade. */
export function inBackground(client: Client): Client {
  return { ...client, rpc: linkOf(client)?.backgroundRpc ?? client.rpc };
}

/** The same client, with the box office as its program: for that program's builders, accounts and addresses. */
export function atBoxOffice(client: Client): Client {
  return { ...client, programAddress: client.boxOfficeAddress ?? BOX_OFFICE_PROGRAM_ADDRESS };
}

/** Undefined if the caller has put in an `rpc` of its own. */
export function linkOf(client: Client): Link | undefined {
  return links.get(client.rpc);
}

/** Keeps one value for each client and all its copies. */
export function perClient<Value>(create: () => Value): (client: Client) => Value {
  const values = new WeakMap<object, Value>();
  return (client) => {
    const key = linkOf(client) ?? client.rpc;
    const value = values.get(key) ?? create();
    values.set(key, value);
    return value;
  };
}
