// Browsers as phones have them. Each of the first few is a `prepare` for `visit`.

const inEveryTab = (script, argument) => (page) => page.context().addInitScript(script, argument);

export const all =
  (...prepares) =>
  (page) =>
    Promise.all(prepares.map((prepare) => prepare(page)));

/** As a wallet's browser on iOS. */
export const noServiceWorker = inEveryTab(() => {
  delete Navigator.prototype.serviceWorker;
});

/** As Safari 16, which lacks some later functions too. */
export const noEd25519 = inEveryTab(() => {
  if (!window.isSecureContext) return;
  for (const method of ["generateKey", "importKey", "sign", "verify"]) {
    const native = SubtleCrypto.prototype[method];
    SubtleCrypto.prototype[method] = async function (...given) {
      if (given.some((it) => /^ed25519$/i.test(it?.name ?? it)))
        throw new DOMException("Unrecognized name", "NotSupportedError");
      return native.apply(this, given);
    };
  }
  delete AbortSignal.any;
  delete Promise.withResolvers;
  delete Object.groupBy;
  delete Map.groupBy;
  delete URL.canParse;
  delete URL.parse;
});

/** Each of these throws as soon as it is touched, as when a browser's settings block site data. */
export const blocking = (...names) =>
  inEveryTab((blocked) => {
    const get = () => {
      throw new DOMException("Access is denied for this document.", "SecurityError");
    };
    for (const name of blocked) Object.defineProperty(name in navigator ? navigator : window, name, { get });
  }, names);

/** As a page over plain http from another machine. */
export const insecure = inEveryTab(() => {
  Object.defineProperty(window, "isSecureContext", { value: false });
  delete Crypto.prototype.subtle;
  delete Navigator.prototype.locks;
});

/** Fills localStorage to the browser's own limit, less `spare` characters. */
export function fillStorage({ page }, spare) {
  return page.evaluate((left) => {
    let size = 0;
    for (let step = 2 ** 23; step >= 1; step /= 2) {
      try {
        localStorage.setItem("filler", "x".repeat(size + step));
        size += step;
      } catch {
        continue;
      }
    }
    localStorage.setItem("filler", "x".repeat(size - left));
  }, spare);
}

/** Follows a link of the app with no reload, so the wallet stays connected. */
export function goTo({ page }, link) {
  return page.evaluate((url) => window.location.assign(url), link);
}

/** From a pass's page. */
export async function linkOf(fan) {
  await fan.press("Get this pass's link");
  return fan.page.locator(".secret-link code").innerText();
}

/** `prepare` collects all that a browser sends: each request's URL, headers and body, and each WebSocket frame. */
export function recordTraffic() {
  const [requests, frames] = [[], []];
  const describe = async (request) => {
    // Only a request that reached the network has the headers that the browser itself adds.
    const headers = await request.allHeaders().catch(() => request.headers());
    requests.push([request.url(), JSON.stringify(headers), request.postData()].join("\n"));
  };
  const pending = [];
  return {
    prepare(page) {
      page.context().on("request", (request) => pending.push(describe(request)));
      page.on("websocket", (socket) => {
        frames.push(socket.url());
        socket.on("framesent", ({ payload }) => frames.push(String(payload)));
      });
    },
    async sent() {
      await Promise.all(pending);
      return { requests: requests.join("\n"), frames: frames.join("\n") };
    },
  };
}
