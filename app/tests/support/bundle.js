import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { preview } from "vite";
import { CHECKOUT } from "../../localnet/localnet.ts";

export async function bundle(localnet, outDir, settings) {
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
}

export async function serve(outDir) {
  const server = await preview({
    configFile: false,
    build: { outDir },
    preview: { host: "127.0.0.1", port: 0 },
  });
  return { url: server.resolvedUrls.local[0], stop: () => server.close() };
}
