import { execFile } from "node:child_process";
import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { preview } from "vite";
import { expect, inject, onTestFinished, test } from "vitest";
import { balancesOf, localnet, newMarket, newProvider, newWallet } from "../../../sdk/tests/support/chain.js";
import { CHECKOUT } from "../../localnet/localnet.ts";
import { visit } from "../support/browser.js";

test("a production build has no test wallet or faucet, and trades with an outside wallet", async () => {
  const outDir = await mkdtemp(join(tmpdir(), "lastcall-app-"));
  onTestFinished(() => rm(outDir, { recursive: true, force: true }));
  const env = {
    ...process.env,
    NODE_ENV: "production",
    VITE_RPC_URL: localnet.url,
    VITE_PROGRAM_ADDRESS: localnet.program_id,
    VITE_CHAIN: "solana:localnet",
    VITE_CASH_MINT: localnet.cash_mint,
    VITE_CASH_SYMBOL: "USD",
    VITE_HAS_FAUCET: "yes",
  };
  const build = ["run", "build", "--workspace", "app", "--", "--outDir", outDir];
  await promisify(execFile)("npm", build, { cwd: CHECKOUT, env });
  const scripts = (await readdir(outDir, { recursive: true })).filter((file) => file.endsWith(".js"));
  const code = (await Promise.all(scripts.map((file) => readFile(join(outDir, file), "utf8")))).join();
  expect(code).toContain(localnet.program_id);
  expect(code.match(/Test wallet|testWalletSeed|\/faucet/g)).toBe(null);

  const server = await preview({
    configFile: false,
    root: outDir,
    build: { outDir },
    preview: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  const [market, signer] = await Promise.all([newProvider().then(newMarket), newWallet()]);
  const fan = await visit(`#/market/${market.address}`, { signer, url: server.resolvedUrls.local[0] });
  await fan.press("Buy 1 ticket for 50.66 USD");
  await fan.sees("You bought 1 ticket");
  expect((await balancesOf(market, signer.address)).tokens).toBe(1n);
});

test("the development server keeps its faucet to the app, and serves no file outside the app and SDK", async () => {
  const url = inject("appUrl");
  const ask = (query, origin) => fetch(`${url}faucet?${query}`, { method: "POST", headers: { origin } });
  expect((await ask(`owner=${localnet.market}&gift=cash`, "http://127.0.0.1:1")).status).toBe(403);
  expect((await ask("owner=nobody&gift=cash", url.slice(0, -1))).status).toBe(400);
  expect((await fetch(`${url}@fs${join(CHECKOUT, "Cargo.toml")}`)).status).toBe(403);
});
