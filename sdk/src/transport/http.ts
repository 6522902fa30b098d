// Kit's own transport reads an answer of any size, and drops the body of a refusal, where a provider gives its reason.
import { SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR, SolanaError } from "@solana/kit";
import { stringifyJsonWithBigInts } from "@solana/rpc-spec-types";
import { type Endpoint, withoutCredentials } from "./endpoint.js";
import { parseAnswer } from "./json.js";
import { BadAnswer, MAX_ANSWER_BYTES, MAX_ARRIVING_BYTES, MAX_REFUSAL_BYTES } from "./limits.js";
import type { Watched } from "./patience.js";

/** Kit's `RpcTransport` is one too, which says nothing of its progress. */
export type Transport = (request: Watched & { payload: unknown }) => Promise<unknown>;

export function createHttpTransport(endpoint: Endpoint): Transport {
  const url = withoutCredentials(endpoint);
  const headers = { ...endpoint.headers, "content-type": "application/json" };
  let arriving = 0;

  async function readAnswer(response: Response, onBytes: Watched["onBytes"]): Promise<string> {
    let total = 0;
    try {
      return await readWhile(response, (bytes) => {
        [total, arriving] = [total + bytes, arriving + bytes];
        if (total > MAX_ANSWER_BYTES) throw oversized("an answer", MAX_ANSWER_BYTES);
        if (arriving > MAX_ARRIVING_BYTES) throw oversized("answers, all at once,", MAX_ARRIVING_BYTES);
        onBytes(total);
        return true;
      });
    } finally {
      arriving -= total;
    }
  }

  return async ({ payload, signal, onBytes }) => {
    const body = stringifyJsonWithBigInts(payload);
    const response = await fetch(url, { method: "POST", headers, body, signal });
    if (response.ok) return parseAnswer(await readAnswer(response, onBytes));
    throw new SolanaError(SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR, {
      headers: response.headers,
      message: (await readReason(response)) || response.statusText,
      statusCode: response.status,
    });
  };
}

function oversized(what: string, limit: number): BadAnswer {
  return new BadAnswer("oversized", `sent ${what} of over ${limit / 2 ** 20} MiB`);
}

/** The body, up to the chunk at which `wantsMore` says no. Its bytes are counted after any decompression. */
export async function readWhile({ body }: Response, wantsMore: (bytes: number) => boolean): Promise<string> {
  if (!body) return "";
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      chunks.push(read.value);
      if (!wantsMore(read.value.length)) break;
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
  const decoder = new TextDecoder();
  return chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join("");
}

type Body = { error?: { message?: unknown } | string; message?: unknown };

async function readReason(response: Response): Promise<string> {
  let total = 0;
  // The status stands without its body.
  const text = await readWhile(response, (bytes) => (total += bytes) < MAX_REFUSAL_BYTES).catch(() => "");
  try {
    const { error, message } = JSON.parse(text) as Body;
    const reason = typeof error === "string" ? error : (error?.message ?? message);
    return typeof reason === "string" ? reason : text;
  } catch {
    // A gateway's page says no more than its status does.
    return text.trimStart().startsWith("<") ? "" : text;
  }
}
