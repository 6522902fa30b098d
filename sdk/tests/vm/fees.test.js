// The price that a transaction offers, at a node that reports no fees and drops what it is told to.
import * as sdk from "@lastcall/sdk";
import * as kit from "@solana/kit";
import { afterEach, expect, test, vi } from "vitest";
import { DOLLAR, Vm } from "../support/vm.js";

const vm = new Vm();
const owner = await vm.newWallet();
const market = await vm.newMarket(owner, { deposit: { lots: 500n, cash: 25_000n * DOLLAR } });
afterEach(() => void vi.restoreAllMocks());

/** `buy(drops)` loses that many transactions, and gives the price in each one that was signed. */
function connect(options) {
  let [drops, prices, told] = [0, [], []];
  async function transport(request) {
    const { method, params } = request.payload;
    if (method === "sendTransaction") {
      const { messageBytes } = kit.getTransactionDecoder().decode(Buffer.from(params[0], "base64"));
      const message = kit.decompileTransactionMessage(
        kit.getCompiledTransactionMessageDecoder().decode(messageBytes),
      );
      prices.push(kit.getTransactionMessageComputeUnitPrice(message) ?? 0n);
    }
    const lost = {
      sendTransaction: "",
      getSignatureStatuses: { context: { slot: 9n }, value: [null] },
      getEpochInfo: { absoluteSlot: 9n, blockHeight: 9n },
    };
    return prices.length <= drops && method in lost ? { result: lost[method] } : vm.transport(request);
  }
  const client = vm.newClient({ transport, ...options });
  async function buy(lost = 0) {
    [drops, prices, told] = [lost, [], []];
    const onProgress = (step, fee) => step === "signing" && told.push(fee.priorityLamports);
    const before = vm.svm.getBalance(owner.address);
    const outcome = await sdk
      .buy(client, { market, owner, lots: 1n, maxCash: 99n * DOLLAR, onProgress })
      .catch((error) => error);
    expect(outcome.code).toBe(lost < 3 ? undefined : "NotLanded");
    expect(before - vm.svm.getBalance(owner.address)).toBe(lost < 3 ? 5_000n + told.at(-1) : 0n);
    expect(told.filter((fee) => fee > sdk.maxPriorityLamports(client))).toEqual([]);
    return prices;
  }
  return buy;
}

function passSeconds(seconds) {
  const now = performance.now() + seconds * 1_000;
  vi.spyOn(performance, "now").mockReturnValue(now);
}

test("the price has a floor, rises after each drop, and falls a minute after the last", async () => {
  const buy = connect();
  expect([await buy(), await buy(2), await buy()]).toEqual([[1_000n], [1_000n, 4_000n, 16_000n], [16_000n]]);
  passSeconds(60);
  expect(await buy()).toEqual([1_000n]);
});

test("it stays raised until a transaction has landed", async () => {
  const buy = connect();
  await buy(3);
  passSeconds(600);
  expect([await buy(), await buy()]).toEqual([[64_000n], [1_000n]]);
});

test("the cap holds the floor and the rises", async () => {
  const [first, , last] = await connect({ priorityCap: 150n })(2);
  expect([first, last > first, last < 16_000n]).toEqual([1_000n, true, true]);
  expect((await connect({ priorityCap: 1n })())[0]).toBeLessThan(1_000n);
});

test.each([0n, 7n])("a price of %s that the caller gives stands", async (priorityFee) => {
  expect(await connect({ priorityFee })(2)).toEqual(Array(3).fill(priorityFee));
});
