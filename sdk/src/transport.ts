import { isSolanaError, type RpcTransport, SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR } from "@solana/kit";
import { LastcallError } from "./errors.js";

const TIMEOUT_MS = 20_000;
const BACKOFF_MS = [250, 1_000];

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Gives each request a time limit and a few tries, and names the failure. */
export function withRetries(transport: RpcTransport): RpcTransport {
  return async <Response>(request: Parameters<RpcTransport>[0]) => {
    // The sender has to know whether a transaction has gone out before, so it does its own resending.
    const isSend = (request.payload as { method?: string }).method === "sendTransaction";
    const pauses = isSend ? [] : [...BACKOFF_MS];
    for (;;) {
      try {
        return await transport<Response>({ ...request, signal: AbortSignal.timeout(TIMEOUT_MS) });
      } catch (cause) {
        const pause = pauses.shift();
        if (pause === undefined) throw unavailable(cause);
        await sleep(pause);
      }
    }
  };
}

function unavailable(cause: unknown): LastcallError {
  const message = isSolanaError(cause, SOLANA_ERROR__RPC__TRANSPORT_HTTP_ERROR)
    ? `The RPC node answered with HTTP status ${cause.context.statusCode}`
    : "The RPC node did not answer";
  return new LastcallError("RpcUnavailable", message, { cause });
}
