// Points the development server at a localnet and a server, and gives it a faucet. No build includes any of this.
import type { IncomingMessage } from "node:http";
import { join } from "node:path";
import { isAddress } from "@solana/kit";
import type { Plugin } from "vite";
import { type Gift, give } from "./faucet.ts";
import { CHECKOUT, findLocalnet, hasSurfpool, type Localnet, startLocalnet } from "./localnet.ts";
import { startServer } from "./server.ts";
import { settingsFor } from "./settings.ts";

const GIFTS = new Map<string | null, Gift>([
  ["cash", { cash: 10_000_000_000n }],
  ["tickets", { tickets: 100n }],
]);

export function localnet(): Plugin {
  let net: Localnet;
  return {
    name: "lastcall-localnet",
    async config() {
      const folder = process.env.LASTCALL_LOCALNET ?? join(CHECKOUT, "target/localnet");
      net = (await findLocalnet(folder)) ?? (await start(folder));
      const { url } = await startServer(net);
      console.error(`==> The server's API is at ${url}`);
      const entries = Object.entries(settingsFor(net, url));
      return {
        define: Object.fromEntries(
          entries.map(([name, value]) => [`import.meta.env.${name}`, JSON.stringify(value)]),
        ),
      };
    },
    configureServer(server) {
      server.middlewares.use("/faucet", (request, response) => {
        void serveFaucet(net, request).then(([status, text]) => response.writeHead(status).end(text));
      });
    },
  };
}

async function start(folder: string): Promise<Localnet> {
  const onSurfpool = hasSurfpool();
  if (!onSurfpool) console.error("==> Surfpool does not run on this machine, so the localnet runs on Agave");
  return (await startLocalnet(folder, { onSurfpool, stdio: ["ignore", "ignore", "inherit"] })).localnet;
}

async function serveFaucet(net: Localnet, request: IncomingMessage): Promise<[status: number, text: string]> {
  const { origin, host = "" } = request.headers;
  if (request.method !== "POST" || origin !== `http://${host}`)
    return [403, "Only the app may use the faucet"];
  const query = new URLSearchParams(request.url?.split("?")[1]);
  const [owner, gift] = [query.get("owner"), GIFTS.get(query.get("gift"))];
  if (!owner || !isAddress(owner) || !gift) return [400, "Name an owner's address, and cash or tickets"];
  try {
    await give(net, owner, gift);
    return [200, "Sent"];
  } catch (error) {
    return [502, `The faucet failed: ${String(error)}`];
  }
}
