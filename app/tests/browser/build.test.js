import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { balancesOf, localnet, newMarket, newProvider, newWallet } from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { bundle, newFolder, serve } from "../support/bundle.js";
import { PRODUCTION_SETTINGS, untilTestEnds } from "../support/sites.js";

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
