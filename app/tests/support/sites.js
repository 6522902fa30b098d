// The app, served for this test file's localnet.
import { rm } from "node:fs/promises";
import { afterAll, inject, onTestFinished } from "vitest";
import { localnet } from "../../../sdk/tests/support/chain.js";
import { startServer } from "../../localnet/server.ts";
import { settingsFor } from "../../localnet/settings.ts";
import { copyWith, serveWith } from "./bundle.js";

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

/** The app as it is deployed, with any `changes` to its settings. */
export const serveBuild = async (changes) =>
  untilTestEnds(await serveWith(inject("bundles").production, { ...PRODUCTION_SETTINGS, ...changes }));

/** The same, from a server that is also its `VITE_SERVER_URL`. */
export async function serveFromServer() {
  const app = await copyWith(inject("bundles").production, { ...PRODUCTION_SETTINGS, VITE_SERVER_URL: "/" });
  onTestFinished(() => rm(app, { recursive: true, force: true }));
  const { url, stop } = await startServer(localnet, { app });
  return untilTestEnds({ url: `${url}/`, stop });
}

export function untilTestEnds(site) {
  onTestFinished(site.stop);
  return site;
}
