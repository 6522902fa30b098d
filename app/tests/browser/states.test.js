import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { interceptRpc, setVisibility, visit } from "../support/browser.js";

const { client, DOLLAR, localnet, newMarket, newProvider } = chain;
const CLOCK = "SysvarC1ock11111111111111111111111111111111";

test("loading, RPC down, no markets, and a lost connection that comes back", async () => {
  let release;
  const waiting = new Promise((resolve) => (release = resolve));
  let answer = () => waiting;
  const prepare = (page) => interceptRpc(page, async (request, forward) => answer(request, forward));
  const fan = await visit("", { prepare, allowedErrors: /ERR_FAILED/ });
  await fan.page.getByRole("heading", { name: "Loading…" }).waitFor();
  await fan.inspect("loading");

  release();
  await fan.sees("Cannot reach the network");
  await fan.inspect("rpc-down");

  answer = ({ method, id }, forward) =>
    method === "getProgramAccounts" ? JSON.stringify({ jsonrpc: "2.0", id, result: [] }) : forward();
  await fan.sees("No markets yet");
  await fan.inspect("no-markets");

  await fan.page.evaluate(`location.hash = "#/market/${localnet.market}"`);
  await fan.sees("Offers to buy");
  await fan.inspect("market");
  answer = () => undefined;
  await fan.sees("Connection lost");
  await fan.inspect("connection-lost");
  answer = (_, forward) => forward();
  await fan.page.getByText("Connection lost").waitFor({ state: "hidden" });

  await fan.page.evaluate(`location.hash = "#/market/${localnet.cash_mint}"`);
  await fan.sees("There is no market at this address");
  await fan.inspect("never-a-market");

  await fan.page.evaluate(`location.hash = "#/market/${localnet.market.slice(0, -9)}"`);
  await fan.sees("That is not a market's address");
  await fan.page.evaluate(`location.hash = "#/market/ ${localnet.market} /provide/"`);
  await fan.sees("Offers to buy");
});

test("sold out, and then all frozen", async () => {
  const owner = await newProvider();
  const market = await newMarket(owner, { name: "Front row", lots: 4n, floor: 40n * DOLLAR });
  await sdk.buy(client, { market, owner, lots: 3n, maxCash: 1_000n * DOLLAR });
  const fan = await visit(`#/market/${market.address}`, { signer: owner });
  await fan.sees("Sold out for now");
  await fan.reads("Tickets left", "0");
  await fan.page.getByLabel("Your price per ticket").waitFor();
  await fan.inspect("sold-out");

  const frozen = await newMarket(owner, { name: "Back row", epoch: chain.soon(10n) });
  await sdk.setFloor(client, { market: frozen, owner, floor: 60n * DOLLAR });
  await chain.untilChainTime(frozen.nextBoundary);
  await fan.page.evaluate(`location.hash = "#/market/${frozen.address}"`);
  await fan.sees("The sellers have stopped buying tickets back");
  await fan.choose("Sell");
  await fan.sees("Nobody is buying right now");
  await fan.inspect("all-frozen");
  await fan.choose("Buy");
  await fan.press(/^Buy 1 ticket for \$6[01]\./);
  await fan.sees("You bought 1 ticket");
});

test("deadlines follow the chain's clock to the second, though the device's is an hour ahead", async () => {
  const signer = await newProvider();
  const market = await newMarket(signer, { name: "Closing night" });
  const { retrieval, expiry } = market.terms;
  let chainTime;
  const prepare = async (page) => {
    await page.clock.setSystemTime(Number(retrieval + 3_600n) * 1_000);
    await interceptRpc(page, async ({ method, params }, forward) => {
      const answer = await forward();
      if (method !== "getMultipleAccounts" || params[0][0] !== CLOCK || !chainTime) return answer;
      const [real] = JSON.parse(answer).result.value[0].data;
      const clock = Buffer.from(real, "base64");
      clock.writeBigInt64LE(chainTime, 32);
      return answer.replace(real, clock.toString("base64"));
    });
  };
  const fan = await visit(`#/market/${market.address}/provide`, { signer, prepare });
  const badge = () => fan.page.locator(".market-head .badge").innerText();
  const setChainTime = (time) => {
    chainTime = time;
    return setVisibility(fan.page, "visible");
  };
  // Each step changes the screen, so none can pass on what the one before left there.
  const at = async (time, text) => {
    await setChainTime(time);
    await expect.poll(badge).toBe(text);
  };

  for (const [time, text] of [
    [-1n, "in 1s"],
    [0n, "is due"],
    [-2n, "in 2s"],
    [1n, "is due"],
  ]) {
    await setChainTime(market.nextBoundary + time);
    await fan.sees(`Next boundary ${text}`);
  }
  await fan.follow("Tickets");
  await at(retrieval, "Auction running");
  expect(await fan.button(/^Buy/).count()).toBe(0);
  await fan.inspect("auction-running");
  await at(retrieval - 1n, "On sale");
  await fan.reads("Time left", "1s");
  await at(retrieval + 1n, "Auction running");
  await at(expiry, "Expired");
  await fan.sees("Nobody has settled this market yet");
  await fan.inspect("expired");
  await at(expiry - 1n, "Auction running");
  await at(expiry + 1n, "Expired");
});
