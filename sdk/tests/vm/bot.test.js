// The example bot, as a process of its own, at a node on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as sdk from "@lastcall/sdk";
import { createKeyPairSignerFromPrivateKeyBytes, getAddressEncoder } from "@solana/kit";
import { stringifyJsonWithBigInts } from "@solana/rpc-spec-types";
import { build } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import { startNode } from "../support/node.js";
import { DOLLAR, Vm } from "../support/vm.js";

const SDK = join(import.meta.dirname, "../..");
const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 25 });

/** Node 20 runs no TypeScript, and bundling is far quicker than jiti on the SDK's source. */
async function bundle(folder) {
  await build({
    configFile: false,
    logLevel: "error",
    resolve: { alias: { "@lastcall/sdk": join(SDK, "src") } },
    ssr: { noExternal: true },
    build: {
      ssr: join(SDK, "examples/quoting-bot.ts"),
      outDir: folder,
      rollupOptions: { output: { entryFileNames: "bot.mjs", chunkFileNames: "[name].mjs" } },
    },
  });
  return join(folder, "bot.mjs");
}

test("the bot counts each fill once and leans against its stock, though it is killed while its orders fill", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lastcall-bot-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [program, keypair, stateFile] = [await bundle(folder), join(folder, "key"), join(folder, "state")];

  const vm = new Vm();
  const seed = crypto.getRandomValues(new Uint8Array(32));
  const [bot, fan] = [
    await vm.newWallet(await createKeyPairSignerFromPrivateKeyBytes(seed)),
    await vm.newWallet(),
  ];
  writeFileSync(keypair, JSON.stringify([...seed, ...getAddressEncoder().encode(bot.address)]));
  const market = await vm.newMarket(fan);
  /** While this is set, the node leaves the bot's transactions unanswered and unsent. */
  let onSending;
  const { url } = await startNode((response, call) => {
    if (onSending && call.method === "sendTransaction") return onSending();
    // The bot would send the same bytes twice for the same quotes, which a real chain's blockhashes prevent.
    if (call.method === "getLatestBlockhash") vm.svm.expireBlockhash();
    response.end(stringifyJsonWithBigInts(vm.answer(call)));
  });

  const options = {
    url,
    program: vm.client.programAddress,
    market: market.address,
    keypair,
    state: stateFile,
  };
  const flags = Object.entries({ ...options, price: "100", poll: "20" }).map(
    ([name, it]) => `--${name}=${it}`,
  );
  let printed = "";
  function start() {
    const child = spawn(process.execPath, [program, ...flags]);
    for (const output of [child.stdout, child.stderr]) output.on("data", (text) => (printed += text));
    const closed = once(child, "close");
    onTestFinished(() => child.kill("SIGKILL"));
    return { closed, kill: () => (child.kill("SIGKILL"), closed) };
  }
  const quotes = async () => {
    const { bids, asks } = await sdk.fetchSnapshot(vm.client, market.address);
    return [...bids, ...asks].map(
      ({ side, lots, price }) => `${side} ${lots} at ${sdk.formatAmount(price, 6)}`,
    );
  };
  const untilQuoting = (...expected) =>
    eventually(async () => expect(await quotes(), printed).toEqual(expected));
  const trade = (send, lots) => {
    vm.svm.expireBlockhash();
    return send(vm.client, { market, owner: fan, lots, maxCash: 1_000n * DOLLAR, minCash: 0n });
  };

  let running = start();
  await untilQuoting("buy 2 at 98", "sell 2 at 102");
  await trade(sdk.buy, 2n);
  await untilQuoting("buy 2 at 99", "sell 2 at 103");

  // It dies having counted a fill, and before its new quotes are sent. More fills come while it is down.
  const isSending = new Promise((resolve) => (onSending = resolve));
  await trade(sdk.buy, 1n);
  await isSending;
  await running.kill();
  onSending = undefined;
  await trade(sdk.buy, 1n);
  await trade(sdk.sell, 1n);
  running = start();
  await untilQuoting("buy 2 at 99.5", "sell 2 at 103.5");

  expect(printed).toBe("Sold 2 at 102\nSold 1 at 103\nSold 1 at 103\nBought 1 at 99\n");
  expect(JSON.parse(readFileSync(stateFile, "utf8")).stock).toBe("-3");
  const { result } = await sdk.fetchStatement(vm.client, market.address, bot.address);
  expect(result).toEqual({ tokens: -3n, cash: 311n * DOLLAR });

  // A fill whose log was cut leaves its stock unknown, so it withdraws.
  await running.kill();
  vm.sent.get((await trade(sdk.buy, 1n)).signature).logMessages.splice(-1, 1, "Log truncated");
  const [code] = await start().closed;
  expect([code, await quotes()]).toEqual([1, []]);
  expect(printed).toMatch(/The stock is no longer known: the log of transaction \w+ was cut short/);
});
