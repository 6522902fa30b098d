// A subscription that can be opened again after it fails. Its owner polls too, and calls `open` at each poll.

type Subscription<Notification> = {
  subscribe: (options: { abortSignal: AbortSignal }) => Promise<AsyncIterable<Notification>>;
};

export class Feed<Notification> {
  /** Whether the node has taken the subscription, and no failure has shown since. */
  isLive = false;
  readonly #subscription: () => Subscription<Notification>;
  readonly #listeners: { onOpen?: () => void; onNotification: (notification: Notification) => void };
  #attempt: AbortController | undefined;
  #renewal: ReturnType<typeof setTimeout> | undefined;

  constructor(
    subscription: () => Subscription<Notification>,
    listeners: { onOpen?: () => void; onNotification: (notification: Notification) => void },
  ) {
    this.#subscription = subscription;
    this.#listeners = listeners;
  }

  /** Does nothing while an attempt is under way or has succeeded. */
  open(): void {
    if (!this.#attempt) void this.#follow((this.#attempt = new AbortController()));
  }

  /** For a feed that looks live and has missed something. */
  renew(): void {
    this.close();
    // Kit shares a subscription with one that is asked for in the same task.
    this.#renewal = setTimeout(() => this.open());
  }

  close(): void {
    clearTimeout(this.#renewal);
    this.#attempt?.abort();
    this.#attempt = undefined;
    this.isLive = false;
  }

  async #follow(attempt: AbortController): Promise<void> {
    try {
      const notifications = await this.#subscription().subscribe({ abortSignal: attempt.signal });
      attempt.signal.throwIfAborted();
      this.isLive = true;
      this.#listeners.onOpen?.();
      for await (const notification of notifications) this.#listeners.onNotification(notification);
    } catch {
      // The owner's polls cover the gap.
    }
    // Until a failed attempt is aborted, Kit gives its failure to every later one, and opens no socket.
    if (this.#attempt === attempt) this.close();
  }
}
