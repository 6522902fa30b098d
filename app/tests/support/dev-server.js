import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { localnet } from "../../../sdk/tests/support/chain.js";
import { CHECKOUT } from "../../localnet/localnet.ts";

/** Starts the development server as `./run app` does. Vite allows one for a project at a time. */
export async function startDevServer() {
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
