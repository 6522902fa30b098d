// Sorts what can go wrong with a request, and words it without the URL's secrets.
import {
  getSolanaErrorFromJsonRpcError,
  isSolanaError,
  safeCaptureStackTrace,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_NODE_UNHEALTHY,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE,
  SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR,
  SolanaError,
} from "@solana/kit";
import { LastcallError } from "../errors.js";
import { excerptOf } from "../excerpt.js";
import { isObject } from "../input/values.js";
import type { Endpoint } from "./endpoint.js";
import { BadAnswer } from "./limits.js";
import { isU64 } from "./shapes.js";

export type Failure = {
  kind:
    | "throttled"
    /** All that a page sees of a refusal without CORS headers, and also of a node that is down. */
    | "opaque"
    | "behind"
    | "silent"
    | "unanswered"
    | "final";
  error: Error;
  /** As long as the node asked for. */
  waitMs?: number;
  /** Set if the server has not reached the slot that the request named. It may say where it is. */
  unreached?: { serverSlot: bigint | undefined };
};

/** As a node wrote it, so nothing is known of its fields. */
type RpcError = { code?: unknown; message?: unknown; data?: unknown };

const MAX_WAIT_MS = 120_000;
const MAX_CAUSES = 4;
const FORBIDDEN = 403;
const TOO_MANY_REQUESTS = 429;
const TOO_LARGE = 413;
const TIMED_OUT = 408;
const BEHIND: number[] = [
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_NODE_UNHEALTHY,
];

const KINDS: Record<BadAnswer["fault"], Failure["kind"]> = {
  silent: "silent",
  malformed: "unanswered",
  slow: "final",
  oversized: "final",
};

const MAINNET_HOST = /^api\.mainnet(-beta)?\.solana\.com$/;
const NEEDS_PROVIDER =
  "Solana's public mainnet node does not serve web pages, so this site needs an RPC provider";

/** For what a transport threw. */
export function failureOfThrown(endpoint: Endpoint, thrown: unknown): Failure {
  const node = `The RPC node at ${endpoint.host}`;
  if (thrown instanceof BadAnswer) {
    return { kind: KINDS[thrown.fault], error: unavailable(`${node} ${thrown.message}`, thrown) };
  }
  if (!isSolanaError(thrown, SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR)) {
    // In Chromium's, Firefox's and Safari's words.
    const isOpaque =
      thrown instanceof TypeError && /Failed to fetch|NetworkError|Load failed/.test(thrown.message);
    const error = unavailable(
      `${node} did not answer${isOpaque ? opaqueHint(endpoint) : ""}`,
      redacted(endpoint, thrown),
    );
    return { kind: isOpaque ? "opaque" : "unanswered", error };
  }
  const { statusCode, headers } = thrown.context;
  const message = reasonOf(endpoint, thrown.context.message);
  const cause = new SolanaError(thrown.context.__code, { statusCode, message, headers: new Headers() });
  const hint = statusCode === FORBIDDEN ? forbiddenHint(endpoint, message) : "";
  const text = `${node} answered with HTTP status ${statusCode}${message && `: ${message}`}${hint}`;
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
export function failureOfAnswer(endpoint: Endpoint, answered: RpcError): Failure {
  const [code, data] = [codeOf(answered), answered.data];
  const reason = reasonOf(endpoint, answered.message) || "no reason given";
  const text = `The RPC node at ${endpoint.host} refused the request: ${reason}`;
  if (code === TOO_MANY_REQUESTS || /rate.?limit|too many requests/i.test(reason)) {
    return { kind: "throttled", error: unavailable(text) };
  }
  if (BEHIND.includes(code)) {
    const serverSlot = isObject(data) && isU64(data.contextSlot) ? BigInt(data.contextSlot) : undefined;
    const isUnreached = code === SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED;
    return {
      kind: "behind",
      unreached: isUnreached ? { serverSlot } : undefined,
      error: unavailable(`The RPC node at ${endpoint.host} lags behind the chain: ${reason}`),
    };
  }
  return { kind: "final", error: asKitError({ code, message: reason, data }, text) ?? unavailable(text) };
}

export function isPreflightFailure(answered: RpcError): boolean {
  return codeOf(answered) === SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE;
}

function codeOf({ code }: RpcError): number {
  return ["bigint", "number", "string"].includes(typeof code) ? Number(code) : NaN;
}

/** A browser hides the status of a refusal that has no CORS headers, or that answers its preflight request. */
function opaqueHint({ host }: Endpoint): string {
  const { navigator } = globalThis as { navigator?: { onLine?: boolean } };
  if (navigator?.onLine === false) return "";
  return MAINNET_HOST.test(host) ? `. ${NEEDS_PROVIDER}` : ". It is out of reach, or refuses this site";
}

function forbiddenHint({ host }: Endpoint, reason: string): string {
  if (!("document" in globalThis)) return "";
  if (MAINNET_HOST.test(host)) return `. ${NEEDS_PROVIDER}`;
  return /forbidden/i.test(reason) ? ". This site needs a node that serves web pages" : "";
}

/** Whether the node's answer was larger than a client accepts. */
export function wasOversized(error: unknown): boolean {
  return (
    error instanceof LastcallError && error.cause instanceof BadAnswer && error.cause.fault === "oversized"
  );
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
function asKitError(answered: RpcError & { code: number }, message: string): Error | null {
  if (!(answered.code <= -32_000)) return null;
  try {
    const error = Object.assign(getSolanaErrorFromJsonRpcError(answered), { message });
    safeCaptureStackTrace(error);
    return error;
  } catch {
    return null;
  }
}

function reasonOf(endpoint: Endpoint, text: unknown): string {
  return typeof text === "string" ? excerptOf(text, { redact: endpoint.redact }).replace(/\.$/, "") : "";
}

/** A copy that keeps only words, since any other field may hold the request. */
function redacted(endpoint: Endpoint, thrown: unknown, causes = MAX_CAUSES): Error {
  if (!(thrown instanceof Error)) return new Error(reasonOf(endpoint, String(thrown)));
  const isLast = thrown.cause === undefined || causes === 0;
  const options = isLast ? undefined : { cause: redacted(endpoint, thrown.cause, causes - 1) };
  return Object.assign(new Error(reasonOf(endpoint, thrown.message), options), { name: thrown.name });
}

/** Seconds, or a date by the node's own clock. */
function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get("retry-after") ?? "";
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1_000 : Date.parse(text) - now;
  return wait > 0 ? wait : undefined;
}
