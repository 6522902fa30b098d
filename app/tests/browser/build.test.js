import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { balancesOf, localnet, newMarket, newProvider, newWallet } from "../../../sdk/tests/support/chain.js";
import { CHECKOUT } from "../../localnet/localnet.ts";
import { visit } from "../support/browser.js";
import { bundle, newFolder, serve } from "../support/bundle.js";
import { devServerUrl, PRODUCTION_SETTINGS, untilTestEnds } from "../support/sites.js";

test("a production build has no test wallet, faucet or skipping, and trades with an outside wallet", async () => {
  const outDir = await newFolder();
  await bundle(outDir, { ...PRODUCTION_SETTINGS, VITE_HAS_FAUCET: "yes", VITE_CAN_SKIP_AHEAD: "yes" });
  const { url } = untilTestEnds(await serve(outDir));
  const scripts = (await readdir(outDir, { recursive: true })).filter((file) => file.endsWith(".js"));
  const code = (await Promise.all(scripts.map((file) => readFile(join(outDir, file), "utf8")))).join();
  expect(code).toContain(localnet.program_id);
  expect(code.match(/Test wallet|testWalletSeed|\/faucet|Skip ahead|surfnet_/g)).toBe(null);

  const [market, signer] = await Promise.all([newProvider().then(newMarket), newWallet()]);
  const fan = await visit(`#/market/${market.address}`, { signer, url });
  await fan.press("Buy 1 ticket for 50.66 USD");
  await fan.sees("You bought 1 ticket");
  expect((await balancesOf(market, signer.address)).tokens).toBe(1n);
});

test("the development server keeps its faucet to the app, and serves no file outside the app and SDK", async () => {
  const url = await devServerUrl();
  const ask = (query, origin) => fetch(`${url}faucet?${query}`, { method: "POST", headers: { origin } });
  expect((await ask(`owner=${localnet.market}&gift=cash`, "http://127.0.0.1:1")).status).toBe(403);
  expect((await ask("owner=nobody&gift=cash", url.slice(0, -1))).status).toBe(400);
  expect((await fetch(`${url}@fs${join(CHECKOUT, "Cargo.toml")}`)).status).toBe(403);
});
