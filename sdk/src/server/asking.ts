// Asks the client's server, and believes only a well-formed, current answer about the client's own chain and programs.
import { atBoxOffice, type Client, perClient } from "../client.js";
import { LastcallError } from "../errors.js";
import type { Query, ServerLink } from "../transport/server.js";
import { address, fields, flag, Nonsense, orNull, type Reader, text, time } from "./wire.js";

export type Request<Data> = {
  path: string;
  query?: Query;
  read: Reader<Data>;
  signal: AbortSignal | undefined;
};

export type Answer<Data> = {
  data: Data;
  /** The cursor of the next page, if there is one. */
  next: string | null;
  /** The chain's clock, as the server last read it. */
  now: bigint;
};

/** A server for another chain will not mend soon. */
const STRANGER_REST_MS = 60_000;

const envelope = fields({
  source: fields({ chain: text, exchange: address, boxOffice: address, time, isBehind: flag }),
  next: orNull(text),
  data: (data) => data,
});

const chainOf = perClient((): { hash?: Promise<string> } => ({}));

/** Whether the client was given a `serverUrl`. */
export function hasServer(client: Client): boolean {
  return client.server !== undefined;
}

/** Throws `ServerUnavailable`, or `NoRecord` for a market that the server lacks. */
export async function ask<Data>(
  client: Client,
  { path, query = {}, read, signal }: Request<Data>,
): Promise<Answer<Data>> {
  const server = serverOf(client);
  const body = await server.get(`v1/${path}`, query, signal);
  const { source, next, data } = await believing(client, () => envelope(body, "envelope"));
  const isOurs =
    source.exchange === client.programAddress && source.boxOffice === atBoxOffice(client).programAddress;
  if (!isOurs) throw server.fail("follows other programs", { restMs: STRANGER_REST_MS });
  if (source.chain !== (await fetchChain(client)))
    throw server.fail("follows another chain", { restMs: STRANGER_REST_MS });
  if (source.isBehind) throw server.fail("is behind the chain");
  return { data: await believing(client, () => read(data, "data")), next, now: source.time };
}

/** What `read` gives. If it finds `Nonsense`, the server has failed. */
export async function believing<Value>(client: Client, read: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof Nonsense ? serverOf(client).fail(error.message) : error;
  }
}

function serverOf({ server }: Client): ServerLink {
  if (server) return server;
  throw new LastcallError(
    "ServerUnavailable",
    "Only a server has this list, and the client has no serverUrl",
  );
}

/** The hash of the node's genesis block, which names its chain. It is asked for once. */
function fetchChain(client: Client): Promise<string> {
  const known = chainOf(client);
  return (known.hash ??= client.rpc
    .getGenesisHash()
    .send()
    .catch((error: unknown) => {
      known.hash = undefined;
      throw error;
    }));
}
