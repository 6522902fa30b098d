/** Counts the requests of the last `windowMs`, in all and by method. Refused ones do not count. */
export class RateLimit {
  #admitted = [];

  constructor(settings) {
    this.settings = settings;
  }

  /** Zero if the request may pass, or else the whole seconds to wait. */
  admit(method, now = Date.now()) {
    const { requests, requestsOfOneMethod, windowMs } = this.settings;
    this.#admitted = this.#admitted.filter(({ at }) => at > now - windowMs);
    const alike = this.#admitted.filter((request) => request.method === method);
    const inTheWay = [this.#admitted.at(-requests), alike.at(-requestsOfOneMethod)].filter(Boolean);
    if (inTheWay.length === 0) {
      this.#admitted.push({ at: now, method });
      return 0;
    }
    return Math.ceil((Math.max(...inTheWay.map(({ at }) => at)) + windowMs - now) / 1_000);
  }
}
