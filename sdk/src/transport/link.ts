// One client's dealings with its node: a turn for each request, its tries, and what the answers have taught.
import { createSolanaRpcFromTransport, type Rpc, type RpcTransport, type SolanaRpcApi } from "@solana/kit";
import { isObject } from "../input/values.js";
import { Delays, type OnDelay, type Wait } from "./delays.js";
import type { Endpoint } from "./endpoint.js";
import { type Failure, failureOfAnswer, failureOfThrown, isPreflightFailure } from "./failures.js";
import { SlotFloor } from "./floor.js";
import type { Transport } from "./http.js";
import { type Call, confirmedSlots, notBefore } from "./lag.js";
import { BadAnswer } from "./limits.js";
import type { Lane, Pacer } from "./pacer.js";
import { patiently } from "./patience.js";
import { isFailedCheck, isResultOf } from "./shapes.js";
import { sleep } from "./sleep.js";
import { isFromSurfpool, MISREAD_BY_SURFPOOL } from "./surfpool.js";

/** The wait before each further try, where the node names none. The first two outlast a window of 10 s. */
const WAITS_MS: Record<Failure["kind"], number[]> = {
  throttled: [1_000, 2_000, 4_000, 4_000, 10_000, 10_000, 10_000, 10_000],
  opaque: [1_000, 2_000, 4_000, 4_000],
  behind: [100, 200, 400, 800, 1_500, 2_000, 3_000, 4_000, 4_000, 4_000],
  silent: [250],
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

/** A download's progress is told in steps of this size, from the first on. */
const PROGRESS_BYTES = 100_000;

type Answer = { result: unknown } | { error: object };

export class Link {
  readonly rpc = this.#rpcIn("reading");
  readonly backgroundRpc = this.#rpcIn("background");
  readonly #endpoint: Endpoint;
  readonly #transport: Transport;
  readonly #delays: Delays;
  readonly #floor = new SlotFloor();
  /** Undefined until a blockhash has shown it. */
  #isSurfpool: boolean | undefined;
  #recognising: Promise<unknown> | undefined;

  constructor(
    endpoint: Endpoint,
    transport: Transport,
    readonly pacer: Pacer,
    onDelay?: OnDelay,
  ) {
    this.#endpoint = endpoint;
    this.#transport = transport;
    this.#delays = new Delays(onDelay);
  }

  /** No later answer will be from before this confirmed slot, unless no server turns out to have it. */
  noteSlot(slot: bigint): void {
    this.#floor.note(slot);
  }

  #rpcIn(lane: Lane): Rpc<SolanaRpcApi> {
    const transport = async <Response>({ payload }: Parameters<RpcTransport>[0]): Promise<Response> => {
      const call = payload as Call;
      if (this.#mayBeMisread(call)) await this.#recognise(lane);
      // Nobody waits for a read in the background.
      const delays = lane === "background" ? new Delays(undefined) : this.#delays;
      const wait = delays.begin(`Waiting for the RPC node at ${this.#endpoint.host}`);
      const answer = this.#ask(SENDING.has(call.method) ? "sending" : lane, call, wait);
      return (await answer.finally(wait.end)) as Response;
    };
    return createSolanaRpcFromTransport(transport);
  }

  #mayBeMisread(call: Call): boolean {
    if (this.#isSurfpool !== undefined || !MISREAD_BY_SURFPOOL.has(call.method)) return false;
    return notBefore(this.#floor.hold().slot(), call) !== call;
  }

  /** If this fails, the request that waits for it meets the same failure, or can do without. */
  async #recognise(lane: Lane): Promise<void> {
    const rpc = lane === "background" ? this.backgroundRpc : this.rpc;
    await (this.#recognising ??= rpc.getLatestBlockhash().send()).catch(() => undefined);
    this.#recognising = undefined;
  }

  async #ask(lane: Lane, call: Call, wait: Wait): Promise<Answer> {
    const floor = this.#floor.hold();
    const tries = { throttled: 0, opaque: 0, behind: 0, silent: 0, unanswered: 0, final: 0 };
    for (;;) {
      const outcome = await this.pacer.run(lane, call.method, async () => {
        const answer = await this.#tryOnce(notBefore(this.#isSurfpool ? 0n : floor.slot(), call), wait);
        if (!("kind" in answer)) return { answer };
        const { kind, error, waitMs, unreached } = answer;
        if (unreached) floor.refused(unreached.serverSlot);
        const usualMs = WAITS_MS[kind][tries[kind]++];
        const isUnanswered = kind === "opaque" || kind === "silent" || kind === "unanswered";
        if (usualMs === undefined || (isUnanswered && NOT_REPEATED_UNANSWERED.has(call.method))) throw error;
        wait.explain(`${error.message}. Trying again`);
        if (kind !== "throttled" && kind !== "opaque") return { ownWaitMs: usualMs };
        // Before this turn ends, or the next request would start.
        this.pacer.pause(waitMs ?? usualMs);
        return { ownWaitMs: 0 };
      });
      if (outcome.answer) return outcome.answer;
      await sleep(outcome.ownWaitMs);
    }
  }

  async #tryOnce(call: Call, wait: Wait): Promise<Answer | Failure> {
    try {
      // Async, because a caller's own transport may answer without a promise.
      const answer = await patiently(async ({ signal, onBytes }) =>
        this.#transport({
          payload: call,
          signal,
          onBytes: (total) => {
            onBytes(total);
            if (total >= PROGRESS_BYTES) wait.explain(this.#progressOf(total));
          },
        }),
      );
      return this.#read(call, answer);
    } catch (thrown) {
      return failureOfThrown(this.#endpoint, thrown);
    }
  }

  #progressOf(bytes: number): string {
    const megabytes = ((bytes - (bytes % PROGRESS_BYTES)) / 1e6).toFixed(1);
    return `Downloading from the RPC node at ${this.#endpoint.host}: ${megabytes} MB so far`;
  }

  #read(call: Call, answer: unknown): Answer | Failure {
    const { result, error } = isObject(answer) ? answer : ({} as Record<string, unknown>);
    if (!error && isResultOf(call, result)) {
      for (const slot of confirmedSlots(call, result)) this.noteSlot(slot);
      if (call.method === "getLatestBlockhash") this.#isSurfpool = isFromSurfpool(result);
      return { result };
    }
    if (typeof error === "string") return failureOfAnswer(this.#endpoint, { message: error });
    if (isObject(error) && !(call.method === "sendTransaction" && isPreflightFailure(error)))
      return failureOfAnswer(this.#endpoint, error);
    if (isObject(error) && isObject(error.data) && isFailedCheck(error.data)) {
      // Kit turns `err` into an error of its own, and keeps the other fields.
      return { error: { ...error, message: "", data: { ...error.data, transactionError: error.data.err } } };
    }
    throw new BadAnswer("malformed", `gave a malformed answer to ${call.method}`);
  }
}
