// The service worker, which lets a pass or a door open with no network. It never sees a request to the node.

type Lasting = { waitUntil: (work: Promise<unknown>) => void };
type Fetching = { request: Request; respondWith: (response: Promise<Response>) => void };

/** The DOM's types and a worker's cannot be in one project, so these are the parts that it uses. */
declare const self: {
  registration: { scope: string };
  clients: { claim: () => Promise<void> };
  skipWaiting: () => Promise<void>;
  addEventListener: (type: string, listener: (event: Lasting & Fetching) => void) => void;
};

/** The build puts this in front. */
declare const BUILD: { version: string; files: string[] };

/** A venue's network can be up and carry nothing. */
const PATIENCE_MS = 3_000;

const { scope } = self.registration;
const family = `lastcall ${scope} `;
const cacheName = family + BUILD.version;
const files = BUILD.files.map((file) => scope + file);

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const [path = ""] = request.url.split(/[?#]/);
  if (request.mode === "navigate" && [scope, `${scope}index.html`].includes(path))
    event.respondWith(page(request));
  else if (files.includes(path)) event.respondWith(kept(path).then((found) => found ?? fetch(request)));
});

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll([new Request(scope, { cache: "reload" }), ...files]);
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

function kept(url: string): Promise<Response | undefined> {
  return caches.match(url, { cacheName, ignoreVary: true });
}

/** From the network first, so that a new build is seen at once. */
async function page(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fresh.catch(() => undefined), late]);
  return response?.ok ? response : ((await kept(scope)) ?? fresh);
}

export {};
