// One client's dealings with its node: a turn for each request, its tries, and what the answers have taught.
import {
  createSolanaRpcFromTransport,
  type Rpc,
  type RpcTransport,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE,
  type SolanaRpcApi,
} from "@solana/kit";
import type { Endpoint } from "./endpoint.js";
import { type Failure, failureOfAnswer, failureOfThrown, type RpcError } from "./failures.js";
import { type Call, confirmedSlots, notBefore } from "./lag.js";
import type { Lane, Pacer } from "./pacer.js";
import { sleep } from "./sleep.js";

const TIMEOUT_MS = 20_000;

/** The wait before each further try, where the node names none. The first two outlast a window of 10 s. */
const WAITS_MS: Record<Failure["kind"], number[]> = {
  throttled: [1_000, 2_000, 4_000, 4_000, 10_000, 10_000, 10_000, 10_000],
  opaque: [1_000, 2_000, 4_000, 4_000],
  behind: [100, 200, 400, 800, 1_500, 2_000, 3_000, 4_000, 4_000, 4_000],
  unanswered: [250, 1_000],
  final: [],
};

const SENDING = new Set([
  "getBlockHeight",
  "getEpochInfo",
  "getLatestBlockhash",
  "getRecentPrioritizationFees",
  "getSignatureStatuses",
  "isBlockhashValid",
  "sendTransaction",
]);

/** The sender has to know whether a transaction may have gone out before, and can do without an estimate. */
const NOT_REPEATED_UNANSWERED = new Set(["sendTransaction", "getRecentPrioritizationFees"]);

type Answer = { result?: unknown; error?: RpcError };

export class Link {
  readonly rpc = this.#rpcIn("reading");
  readonly backgroundRpc = this.#rpcIn("background");
  readonly #endpoint: Endpoint;
  readonly #transport: RpcTransport;
  #slot = 0n;

  constructor(
    endpoint: Endpoint,
    transport: RpcTransport,
    readonly pacer: Pacer,
  ) {
    this.#endpoint = endpoint;
    this.#transport = transport;
  }

  /** No later answer will be from before this confirmed slot. */
  noteSlot(slot: bigint): void {
    if (slot > this.#slot) this.#slot = slot;
  }

  #rpcIn(lane: Lane): Rpc<SolanaRpcApi> {
    const transport = async <Response>({ payload }: Parameters<RpcTransport>[0]): Promise<Response> => {
      const call = payload as Call;
      return (await this.#ask(SENDING.has(call.method) ? "sending" : lane, call)) as Response;
    };
    return createSolanaRpcFromTransport(transport);
  }

  async #ask(lane: Lane, call: Call): Promise<Answer> {
    // Fixed for all tries, or a slower server could never catch up with a faster one's answers.
    const payload = notBefore(this.#slot, call);
    const tries = { throttled: 0, opaque: 0, behind: 0, unanswered: 0, final: 0 };
    for (;;) {
      const outcome = await this.pacer.run(lane, call.method, async () => {
        const answer = await this.#tryOnce(payload);
        if (!("kind" in answer)) return { answer };
        const { kind, error, waitMs } = answer;
        const usualMs = WAITS_MS[kind][tries[kind]++];
        const isUnanswered = kind === "opaque" || kind === "unanswered";
        if (usualMs === undefined || (isUnanswered && NOT_REPEATED_UNANSWERED.has(call.method))) throw error;
        if (kind !== "throttled" && kind !== "opaque") return { ownWaitMs: usualMs };
        // Before this turn ends, or the next request would start.
        this.pacer.pause(waitMs ?? usualMs);
        return { ownWaitMs: 0 };
      });
      if (outcome.answer) return outcome.answer;
      await sleep(outcome.ownWaitMs);
    }
  }

  async #tryOnce(payload: Call): Promise<Answer | Failure> {
    try {
      const answer = await this.#transport<Answer>({ payload, signal: AbortSignal.timeout(TIMEOUT_MS) });
      const { result, error } = answer;
      for (const slot of confirmedSlots(payload, result)) this.noteSlot(slot);
      if (!error) return answer;
      if (Number(error.code) !== SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE) {
        return failureOfAnswer(this.#endpoint, error);
      }
      // Kit turns `err` into an error of its own, and keeps the other fields.
      const data = error.data as { err?: unknown } | undefined;
      return { error: { ...error, data: { ...data, transactionError: data?.err } } };
    } catch (thrown) {
      return failureOfThrown(this.#endpoint, thrown);
    }
  }
}
