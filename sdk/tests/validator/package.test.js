import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { fetchMarket } from "@lastcall/sdk";
import { expect, onTestFinished, test } from "vitest";
import { readKeypair } from "../../../app/localnet/faucet.ts";
import { CHECKOUT } from "../../../app/localnet/localnet.ts";
import { balancesOf, client, localnet } from "../support/chain.js";

test("packed and installed in an empty folder, the SDK runs its README's examples", async () => {
  const folder = await mkdtemp(join(tmpdir(), "lastcall-package-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  const run = async (cwd, command, ...parts) => (await promisify(execFile)(command, parts, { cwd })).stdout;
  const read = (file) => readFile(join(CHECKOUT, "sdk", file), "utf8");

  const packed = await run(
    CHECKOUT,
    "npm",
    "pack",
    "--workspace",
    "sdk",
    "--silent",
    "--pack-destination",
    folder,
  );
  // The dependencies that it declares, and no others, come from this checkout, so that no registry is needed.
  const { dependencies, peerDependencies } = JSON.parse(await read("package.json"));
  const declared = Object.keys({ ...dependencies, ...peerDependencies }).map((name) =>
    join(CHECKOUT, "node_modules", name),
  );
  await writeFile(join(folder, "package.json"), "{}");
  await run(
    folder,
    "npm",
    "install",
    "--prefix",
    folder,
    "--offline",
    "--ignore-scripts",
    "--no-audit",
    `./${packed.trim()}`,
    ...declared,
  );
  const [buying, opening] = [...(await read("README.md")).matchAll(/```js\n(.*?)```/gs)].map(
    ([, code]) => code,
  );
  const runExample = async (code) => {
    await writeFile(join(folder, "example.mjs"), code);
    return run(folder, process.execPath, "example.mjs", join(localnet.folder, "localnet.json"));
  };

  const market = await fetchMarket(client, localnet.market);
  const { address } = await readKeypair(localnet.wallet);
  const before = await balancesOf(market, address);
  const output = await runExample(buying);
  expect(output).toMatch(/^2 tickets cost \d+\.\d+\n/);
  expect(output).toContain(`You now hold ${before.tokens + 2n} tickets.`);
  expect((await balancesOf(market, address)).tokens).toBe(before.tokens + 2n);
  expect(await runExample(opening)).toBe("The vote takes the price from 50 to 62.5\n");
});
