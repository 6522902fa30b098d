// Keeps one client's requests under a node's limits, and lets the most pressing go first.

/** So many requests in any `windowMs`, in all and of any one method. */
export type Pace = { requests: number; requestsOfOneMethod: number; windowMs: number };

/** A little under the 100 and 40 that Solana's public nodes allow. */
const PUBLIC_PACE: Pace = { requests: 90, requestsOfOneMethod: 36, windowMs: 10_000 };

/** Most pressing first. Each may fill only its share of a limit, which leaves the rest to those above it. */
const LANES = {
  sending: { ofAll: 1, ofOneMethod: 1, inFlight: 16 },
  reading: { ofAll: 0.9, ofOneMethod: 1, inFlight: 14 },
  // A browser may have only six connections to a host.
  background: { ofAll: 0.75, ofOneMethod: 0.8, inFlight: 4 },
};

export type Lane = keyof typeof LANES;

type Waiter = { method: string; start: () => void };
/** The node counts a request at some moment before its answer comes, so the window is timed from the answer. */
type Counted = { method: string; until: number };

export class Pacer {
  readonly #pace: Pace;
  readonly #mayTurnOn: boolean;
  readonly #waiting: Record<Lane, Waiter[]> = { sending: [], reading: [], background: [] };
  #counted: Counted[] = [];
  #isOn: boolean;
  #inFlight = 0;
  #pausedUntil = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Without a setting, it paces from the first refusal on. */
  constructor(setting: boolean | Partial<Pace> | undefined) {
    const given = typeof setting === "object" ? setting : {};
    this.#pace = {
      requests: given.requests ?? PUBLIC_PACE.requests,
      requestsOfOneMethod: given.requestsOfOneMethod ?? PUBLIC_PACE.requestsOfOneMethod,
      windowMs: given.windowMs ?? PUBLIC_PACE.windowMs,
    };
    this.#isOn = Boolean(setting);
    this.#mayTurnOn = setting !== false;
  }

  get isOn(): boolean {
    return this.#isOn;
  }

  /** Holds back every request, as the node has asked. */
  pause(milliseconds: number): void {
    this.#isOn = this.#mayTurnOn;
    this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + milliseconds);
  }

  async run<Result>(lane: Lane, method: string, request: () => Promise<Result>): Promise<Result> {
    const counted = { method, until: Infinity };
    await new Promise<void>((resolve) => {
      const start = (): void => {
        this.#inFlight++;
        this.#counted.push(counted);
        resolve();
      };
      this.#waiting[lane].push({ method, start });
      this.#admit();
    });
    try {
      return await request();
    } finally {
      this.#inFlight--;
      counted.until = performance.now() + this.#pace.windowMs;
      this.#admit();
    }
  }

  #admit(): void {
    clearTimeout(this.#timer);
    const now = performance.now();
    // More than a window's worth is of no use, however fast a private node answers.
    this.#counted = this.#counted.filter(({ until }) => until > now).slice(-this.#pace.requests);
    const isPaused = now < this.#pausedUntil;
    for (const lane of isPaused ? [] : (Object.keys(LANES) as Lane[])) {
      const left: Waiter[] = [];
      for (const waiter of this.#waiting[lane]) {
        if (this.#hasRoom(lane, waiter.method)) waiter.start();
        else left.push(waiter);
      }
      this.#waiting[lane] = left;
    }
    const next = isPaused ? this.#pausedUntil : Math.min(...this.#counted.map(({ until }) => until));
    if (next < Infinity && Object.values(this.#waiting).some(({ length }) => length > 0)) {
      this.#timer = setTimeout(() => this.#admit(), next - now);
    }
  }

  #hasRoom(lane: Lane, method: string): boolean {
    const { ofAll, ofOneMethod, inFlight } = LANES[lane];
    if (this.#inFlight >= inFlight) return false;
    return (
      !this.#isOn ||
      (this.#counted.length < this.#pace.requests * ofAll &&
        this.#counted.filter((it) => it.method === method).length <
          this.#pace.requestsOfOneMethod * ofOneMethod)
    );
  }
}
