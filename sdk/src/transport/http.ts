// Kit's own transport drops the body of a refusal, which is where a provider gives its reason.
import { type RpcTransport, SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR, SolanaError } from "@solana/kit";
import { parseJsonWithBigInts, stringifyJsonWithBigInts } from "@solana/rpc-spec-types";
import { type Endpoint, withoutCredentials } from "./endpoint.js";

export function createHttpTransport(endpoint: Endpoint): RpcTransport {
  const url = withoutCredentials(endpoint);
  const headers = { ...endpoint.headers, "content-type": "application/json" };
  return async <Answer>({ payload, signal }: Parameters<RpcTransport>[0]) => {
    const body = stringifyJsonWithBigInts(payload);
    const response = await fetch(url, { method: "POST", headers, body, signal });
    const text = await response.text();
    if (response.ok) return parseJsonWithBigInts(text) as Answer;
    throw new SolanaError(SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR, {
      headers: response.headers,
      message: reasonIn(text) || response.statusText,
      statusCode: response.status,
    });
  };
}

type Body = { error?: { message?: unknown } | string; message?: unknown };

function reasonIn(text: string): string {
  try {
    const { error, message } = JSON.parse(text) as Body;
    const reason = typeof error === "string" ? error : (error?.message ?? message);
    return typeof reason === "string" ? reason : text;
  } catch {
    // A gateway's page says no more than its status does.
    return text.trimStart().startsWith("<") ? "" : text;
  }
}
