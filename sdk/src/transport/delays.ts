// Tells a client's user why it is waiting, once a request has taken long enough to wonder.

/** Gets a sentence when a request has taken 3 s and whenever the cause changes, and null once none is late. */
export type OnDelay = (message: string | null) => void;

export type Wait = { explain: (message: string) => void; end: () => void };

const LATE_MS = 3_000;

export class Delays {
  readonly #onDelay: OnDelay | undefined;
  /** Oldest first. */
  readonly #late = new Set<{ message: string }>();
  #told: string | null = null;

  constructor(onDelay: OnDelay | undefined) {
    this.#onDelay = onDelay;
  }

  begin(message: string): Wait {
    const wait = { message };
    const becomeLate = (): void => {
      this.#late.add(wait);
      this.#tell();
    };
    const timer = this.#onDelay && setTimeout(becomeLate, LATE_MS);
    return {
      explain: (cause) => {
        wait.message = cause;
        this.#tell();
      },
      end: () => {
        clearTimeout(timer);
        this.#late.delete(wait);
        this.#tell();
      },
    };
  }

  #tell(): void {
    const [oldest] = this.#late;
    const message = oldest?.message ?? null;
    if (message === this.#told) return;
    this.#told = message;
    // A listener that throws must not fail the request.
    queueMicrotask(() => this.#onDelay?.(message));
  }
}
