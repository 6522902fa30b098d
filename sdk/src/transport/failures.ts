// Sorts what can go wrong with a request, and words it without the URL's secrets.
import {
  getSolanaErrorFromJsonRpcError,
  isSolanaError,
  safeCaptureStackTrace,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_NODE_UNHEALTHY,
  SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR,
  SolanaError,
} from "@solana/kit";
import { LastcallError } from "../errors.js";
import type { Endpoint } from "./endpoint.js";

export type Failure = {
  kind:
    | "throttled"
    /** All that a page sees of a refusal without CORS headers, and also of a node that is down. */
    | "opaque"
    | "behind"
    | "unanswered"
    | "final";
  error: Error;
  /** As long as the node asked for. */
  waitMs?: number;
};

export type RpcError = { code: number | bigint; message: string; data?: object };

const MAX_WAIT_MS = 120_000;
const MAX_REASON_LENGTH = 300;
const TOO_MANY_REQUESTS = 429;
const TOO_LARGE = 413;
const TIMED_OUT = 408;
const BEHIND: number[] = [
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_NODE_UNHEALTHY,
];

/** For what a transport threw. */
export function failureOfThrown(endpoint: Endpoint, thrown: unknown): Failure {
  const node = `The RPC node at ${endpoint.host}`;
  if (!isSolanaError(thrown, SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR)) {
    // In Chromium's, Firefox's and Safari's words.
    const isOpaque =
      thrown instanceof TypeError && /Failed to fetch|NetworkError|Load failed/.test(thrown.message);
    const error = unavailable(`${node} did not answer`, redacted(endpoint, thrown));
    return { kind: isOpaque ? "opaque" : "unanswered", error };
  }
  const { statusCode, headers } = thrown.context;
  const message = reasonOf(endpoint, thrown.context.message);
  const cause = new SolanaError(thrown.context.__code, { statusCode, message, headers: new Headers() });
  const text = `${node} answered with HTTP status ${statusCode}${message && `: ${message}`}`;
  const waitMs = retryAfterMs(new Headers(headers));
  if (waitMs !== undefined && waitMs > MAX_WAIT_MS) {
    return {
      kind: "final",
      error: unavailable(`${text}. It asks for a wait of ${Math.ceil(waitMs / 1_000)} s`, cause),
    };
  }
  const error = unavailable(text, cause);
  if (statusCode === TOO_MANY_REQUESTS || waitMs !== undefined) return { kind: "throttled", error, waitMs };
  return { kind: wasTurnedAway(error) ? "final" : "unanswered", error };
}

/** For an error in a JSON-RPC answer. */
export function failureOfAnswer(endpoint: Endpoint, answered: RpcError | string): Failure {
  const { code, message, data } = typeof answered === "string" ? { code: 0, message: answered } : answered;
  const reason = reasonOf(endpoint, message);
  const text = `The RPC node at ${endpoint.host} refused the request: ${reason}`;
  if (Number(code) === TOO_MANY_REQUESTS || /rate.?limit|too many requests/i.test(reason)) {
    return { kind: "throttled", error: unavailable(text) };
  }
  if (BEHIND.includes(Number(code))) {
    return {
      kind: "behind",
      error: unavailable(`The RPC node at ${endpoint.host} lags behind the chain: ${reason}`),
    };
  }
  return { kind: "final", error: asKitError({ code, message: reason, data }, text) ?? unavailable(text) };
}

/** Whether the node answered with a status that says it did nothing. */
export function wasTurnedAway(error: unknown): boolean {
  const status = statusOf(error);
  return status !== undefined && status < 500 && status !== TIMED_OUT;
}

/** Whether the node would take the same request with fewer accounts. */
export function isTooLarge(error: unknown): boolean {
  const saysSo = error instanceof Error && /too many (inputs|accounts)|is limited to/i.test(error.message);
  return saysSo || statusOf(error) === TOO_LARGE;
}

function statusOf(error: unknown): number | undefined {
  const cause = error instanceof LastcallError ? error.cause : undefined;
  return isSolanaError(cause, SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR) ? cause.context.statusCode : undefined;
}

function unavailable(message: string, cause?: unknown): LastcallError {
  return new LastcallError("RpcUnavailable", message, { cause });
}

/** Kit words its errors itself, and in a production build not at all. It throws on a provider's own code. */
function asKitError(answered: RpcError, message: string): Error | null {
  if (answered.code > -32_000) return null;
  try {
    const error = Object.assign(getSolanaErrorFromJsonRpcError(answered), { message });
    safeCaptureStackTrace(error);
    return error;
  } catch {
    return null;
  }
}

function reasonOf(endpoint: Endpoint, text: unknown): string {
  const line = typeof text === "string" ? endpoint.redact(text).replace(/\s+/g, " ").trim() : "";
  return line.slice(0, MAX_REASON_LENGTH).replace(/\.$/, "");
}

/** A copy that keeps only words, since any other field may hold the request. */
function redacted(endpoint: Endpoint, thrown: unknown): Error {
  if (!(thrown instanceof Error)) return new Error(endpoint.redact(String(thrown)));
  const options = thrown.cause === undefined ? undefined : { cause: redacted(endpoint, thrown.cause) };
  return Object.assign(new Error(endpoint.redact(thrown.message), options), { name: thrown.name });
}

/** Seconds, or a date by the node's own clock. */
function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get("retry-after") ?? "";
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1_000 : Date.parse(text) - now;
  return wait > 0 ? wait : undefined;
}
