// The app as it is deployed.
import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { preview } from "vite";
import { onTestFinished } from "vitest";
import { localnet } from "../../../sdk/tests/support/chain.js";
import { CHECKOUT } from "../../localnet/localnet.ts";

/** Builds it for the localnet, and serves it until `stop` is called or the test ends. */
export async function serveBuild(settings) {
  const outDir = await mkdtemp(join(tmpdir(), "lastcall-app-"));
  onTestFinished(() => rm(outDir, { recursive: true, force: true }));
  const env = {
    ...process.env,
    NODE_ENV: "production",
    VITE_RPC_URL: localnet.url,
    VITE_PROGRAM_ADDRESS: localnet.program_id,
    VITE_BOX_OFFICE_ADDRESS: localnet.box_office_id,
    VITE_CHAIN: "solana:localnet",
    VITE_CASH_MINT: localnet.cash_mint,
    VITE_CASH_SYMBOL: "USD",
    ...settings,
  };
  const build = ["run", "build", "--workspace", "app", "--", "--outDir", outDir];
  await promisify(execFile)("npm", build, { cwd: CHECKOUT, env });
  const server = await preview({
    configFile: false,
    build: { outDir },
    preview: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  return { outDir, url: server.resolvedUrls.local[0], stop: () => server.close() };
}
