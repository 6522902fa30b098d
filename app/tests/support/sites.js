// The app, served for this test file's localnet.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterAll, inject, onTestFinished } from "vitest";
import { localnet } from "../../../sdk/tests/support/chain.js";
import { CHECKOUT } from "../../localnet/localnet.ts";
import { settingsFor } from "../../localnet/settings.ts";
import { serveWith } from "./bundle.js";

/** What an operator sets. */
export const PRODUCTION_SETTINGS = {
  VITE_RPC_URL: localnet.url,
  VITE_PROGRAM_ADDRESS: localnet.program_id,
  VITE_BOX_OFFICE_ADDRESS: localnet.box_office_id,
  VITE_CHAIN: "solana:localnet",
  VITE_CASH_MINT: localnet.cash_mint,
  VITE_CASH_SYMBOL: "USD",
};

const serveDevelopment = (changes) =>
  serveWith(inject("bundles").development, { ...settingsFor(localnet), ...changes });

const usual = await serveDevelopment();
afterAll(usual.stop);

/** The development code as one bundle. */
export const appUrl = usual.url;

/** The same with some settings replaced, since the app itself lets no visitor or link choose a node. */
export const serveWithSettings = async (changes) => untilTestEnds(await serveDevelopment(changes));

/** The app as it is deployed. */
export const serveBuild = async () =>
  untilTestEnds(await serveWith(inject("bundles").production, PRODUCTION_SETTINGS));

export function untilTestEnds(site) {
  onTestFinished(site.stop);
  return site;
}

let devServer;
afterAll(async () => (await devServer)?.stop());

/** Starts the development server as `./run app` does, on first use. */
export const devServerUrl = async () => (await (devServer ??= startDevServer())).url;

async function startDevServer() {
  const server = spawn(process.execPath, [join(CHECKOUT, "node_modules/.bin/vite"), "app", "--port", "0"], {
    cwd: CHECKOUT,
    env: { ...process.env, NODE_ENV: "development", NO_COLOR: "1", LASTCALL_LOCALNET: localnet.folder },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const ended = once(server, "exit");
  const url = await new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => {
      const [found] = /http:\/\/127\.0\.0\.1:\d+\//.exec(text) ?? [];
      if (found) resolve(found);
    });
    ended.then(() => reject(new Error("The app did not start. If ./run app is running, stop it first")));
  });
  return { url, stop: () => (server.kill(), ended) };
}
