// Serves the app for the localnet that the tests share. The development server sends a page as hundreds of modules,
// so most tests get the same code as one bundle.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKOUT } from "../../localnet/localnet.ts";
import { bundle, serve } from "./bundle.js";

export default async function setUp(project) {
  const { localnet } = project.getProvidedContext();
  const folder = await mkdtemp(join(tmpdir(), "lastcall-app-"));
  const [development, production] = ["development", "production"].map((it) => join(folder, it));
  const asInDevelopment = {
    ...{ NODE_ENV: "development", VITE_PACE: "off", VITE_CASH_SYMBOL: "$" },
    ...{ VITE_TICKET_MINT: localnet.token_mint, VITE_HAS_FAUCET: "yes" },
  };
  // Vite refuses two builds of one project at once.
  await bundle(localnet, development, asInDevelopment);
  await bundle(localnet, production);
  const [devServer, site] = await Promise.all([startDevServer(), serve(development)]);
  project.provide("appUrl", site.url);
  project.provide("devServerUrl", devServer.url);
  project.provide("buildFolder", production);
  return async () => {
    await Promise.all([devServer.stop(), site.stop()]);
    await rm(folder, { recursive: true, force: true });
  };
}

/** As `./run app` does. */
async function startDevServer() {
  const server = spawn(process.execPath, [join(CHECKOUT, "node_modules/.bin/vite"), "app", "--port", "0"], {
    cwd: CHECKOUT,
    env: { ...process.env, NODE_ENV: "development", NO_COLOR: "1" },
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
