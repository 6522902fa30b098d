// One client's dealings with its server. No request is tried twice, because the caller can turn to the node.
import { LastcallError } from "../errors.js";
import { excerptOf } from "../excerpt.js";
import { isObject } from "../input/values.js";
import { type Endpoint, withoutCredentials } from "./endpoint.js";
import { readWhile } from "./http.js";
import { parseAnswer } from "./json.js";
import { BadAnswer, MAX_SERVER_BYTES, MAX_SERVER_MS } from "./limits.js";

export type Query = Record<string, string | number | bigint | readonly string[] | null | undefined>;

/** How long a server is left alone after it has failed. */
const REST_MS = 5_000;
const MAX_REST_MS = 60_000;
/** Refusals of one request, which say nothing about the next. */
const OWN_FAULTS: unknown[] = ["bad_request", "url_too_long"];

export class ServerLink {
  readonly #endpoint: Endpoint;
  /** The latest failure. After one that `wasSlow`, no caller waits for the server until it has answered a probe. */
  #failure: { error: LastcallError; until: number; wasSlow: boolean } | undefined;

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
  }

  /** The error to throw at once, if the server has failed lately. */
  get trouble(): LastcallError | undefined {
    const failure = this.#failure;
    if (!failure || performance.now() < failure.until) return failure?.error;
    if (!failure.wasSlow) return undefined;
    failure.until = performance.now() + MAX_SERVER_MS + REST_MS;
    this.#download("health", {}).then(
      () => (this.#failure = undefined),
      () => undefined,
    );
    return failure.error;
  }

  /** The JSON of a good answer, with its integers as bigints. Throws `NoRecord` or `ServerUnavailable`. */
  async get(path: string, query: Query, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted();
    const { trouble } = this;
    if (trouble) throw trouble;
    let response: Response, body: unknown;
    try {
      const downloaded = await this.#download(path, query, signal);
      response = downloaded.response;
      body = response.ok ? parseAnswer(downloaded.text) : refusalIn(downloaded.text);
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof BadAnswer)) throw this.fail("cannot be reached");
      throw this.fail(error.message, { wasSlow: error.fault === "slow" });
    }
    if (!response.ok) throw this.#refusal(response, isObject(body) ? body : {});
    return body;
  }

  /** Notes that the server is of no use for now. `problem` is in words that follow its name. */
  fail(problem: string, { restMs = REST_MS, wasSlow = false } = {}): LastcallError {
    const error = this.errorOf(problem);
    this.#failure = { error, until: performance.now() + Math.min(restMs, MAX_REST_MS), wasSlow };
    return error;
  }

  errorOf(problem: string, code: "ServerUnavailable" | "NoRecord" = "ServerUnavailable"): LastcallError {
    return new LastcallError(code, `The server at ${this.#endpoint.host} ${problem}`);
  }

  #refusal({ status, headers }: Response, { code, message }: Record<string, unknown>): LastcallError {
    if (code === "no_market") return this.errorOf("has no such market", "NoRecord");
    const reason = typeof message === "string" ? `: ${excerptOf(message, this.#endpoint)}` : "";
    const problem = `answered with status ${status}${reason}`;
    if (OWN_FAULTS.includes(code)) return this.errorOf(problem);
    const askedMs = Number(headers.get("retry-after")) * 1_000;
    return this.fail(problem, { restMs: askedMs > 0 ? askedMs : REST_MS });
  }

  async #download(
    path: string,
    query: Query,
    signal?: AbortSignal,
  ): Promise<{ response: Response; text: string }> {
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const timer = setTimeout(stop, MAX_SERVER_MS);
    signal?.addEventListener("abort", stop);
    try {
      const { headers } = this.#endpoint;
      const response = await fetch(this.#urlOf(path, query), {
        headers,
        signal: controller.signal,
        redirect: "error",
      });
      let total = 0;
      const text = await readWhile(response, (bytes) => (total += bytes) <= MAX_SERVER_BYTES);
      if (total <= MAX_SERVER_BYTES) return { response, text };
      throw new BadAnswer("oversized", `sent an answer of over ${MAX_SERVER_BYTES / 2 ** 20} MiB`);
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      throw new BadAnswer("slow", `did not answer within ${MAX_SERVER_MS / 1_000} s`);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
    }
  }

  #urlOf(path: string, query: Query): URL {
    const url = new URL(withoutCredentials(this.#endpoint));
    url.pathname = `${url.pathname.replace(/\/$/, "")}/${path}`;
    for (const [name, value] of Object.entries(query)) {
      if (value !== undefined && value !== null) url.searchParams.set(name, String(value));
    }
    return url;
  }
}

/** The `error` in a refusal's body. A gateway's page has none, and says no more than its status does. */
function refusalIn(text: string): unknown {
  try {
    const body = parseAnswer(text);
    return isObject(body) ? body.error : undefined;
  } catch {
    return undefined;
  }
}
