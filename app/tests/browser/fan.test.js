import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { interceptRpc, visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, localnet, newMarket, newProvider, newWallet } = chain;
const open = (terms) =>
  Promise.all([newProvider().then((creator) => newMarket(creator, terms)), newWallet()]);

test("a fan buys by keyboard alone, and pressing Enter twice buys once", async () => {
  const [market, signer] = await open();
  const fan = await visit(`#/market/${market.address}`, { signer, colorScheme: "dark" });
  const { keyboard } = fan.page;
  const tabTo = async (locator) => {
    await locator.waitFor();
    for (
      let presses = 0;
      !(await locator.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      expect(presses).toBeLessThan(12);
      await keyboard.press("Tab");
    }
  };
  await tabTo(fan.button("One more"));
  await keyboard.press("Space");
  await tabTo(fan.button("Buy 2 tickets for $102.35"));
  const pressedTwice = keyboard.press("Enter").then(() => keyboard.press("Enter"));
  fan.wallet.beforeSigning = () => pressedTwice;
  await fan.sees("You bought 2 tickets");
  await fan.inspect("dark");
  expect([fan.wallet.signings, (await balancesOf(market, signer.address)).tokens]).toEqual([1, 2n]);
});

test("a declined signature and a moved price each cost nothing, and say so", async () => {
  const [[market, signer], rival] = await Promise.all([open(), newWallet()]);
  const fan = await visit(`#/market/${market.address}`, { signer });
  const lamports = async () => (await client.rpc.getBalance(signer.address).send()).value;
  const before = await lamports();

  fan.wallet.beforeSigning = () => Promise.reject(new Error("User rejected the request"));
  await fan.press("Buy 1 ticket for $50.66");
  await fan.sees("Not approved in your wallet");
  await fan.inspect("declined");

  fan.wallet.beforeSigning = () =>
    sdk.buy(client, { market, owner: rival, lots: 10n, maxCash: 600n * DOLLAR });
  await fan.press("Buy 1 ticket for $50.66");
  await fan.sees("The price moved");
  await fan.reads("Total", "$62.61");
  await fan.inspect("price-moved");
  expect(await balancesOf(market, signer.address)).toEqual({ cash: 10_000n * DOLLAR, tokens: 0n });
  expect(await lamports()).toBe(before);
});

test("a purchase that landed is reported as done, though the node's answer was lost", async () => {
  const [market, signer] = await open();
  const prepare = (page) =>
    interceptRpc(page, async ({ method }, forward) => {
      const answer = await forward();
      return method === "sendTransaction" ? undefined : answer;
    });
  const fan = await visit(`#/market/${market.address}`, { signer, prepare, allowedErrors: /ERR_FAILED/ });
  await fan.press("Buy 1 ticket for $50.66");
  await fan.sees("You bought 1 ticket");
  expect([fan.wallet.signings, (await balancesOf(market, signer.address)).tokens]).toEqual([1, 1n]);
});

test("typed amounts are read as meant or refused with the reason, and 2^53 + 1 survives", async () => {
  const huge = 2n ** 53n + 1n;
  const signer = await newWallet();
  const cashMint = await chain.newMint2022(6, signer.address, huge + 5n * DOLLAR);
  const market = await newMarket(signer, { cashMint, lots: 0n });
  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.sees("This market uses an unfamiliar currency");

  await fan.fill("Your price per ticket", "1,000");
  await fan.sees('"1,000" can be read in two ways. Write 1000 or 1');
  await fan.fill("Tickets", "1.5");
  await fan.sees("Use a whole number");
  await fan.inspect("refused-amounts");
  expect(await fan.button("Make an offer").isDisabled()).toBe(true);

  await fan.fill("Tickets", "1");
  await fan.fill("Your price per ticket", "5,00");
  await fan.press(/^Offer to buy 1 at 5\.00 /);
  await fan.sees("Your offer is in");
  await fan.sees("Buy 1 ticket at 5.00");
  await fan.fill("Your price per ticket", "9007199254.740993");
  await fan.press(/^Offer to buy 1 at 9,007,199,254\.740993 /);
  await fan.sees("Buy 1 ticket at 9,007,199,254.740993");
  await fan.inspect("huge-amounts");
  expect((await sdk.fetchSnapshot(client, market.address)).bids.map(({ price }) => price)).toEqual([
    huge,
    5n * DOLLAR,
  ]);
  expect((await balancesOf(market, signer.address)).cash).toBe(0n);
});

test("a market's name stays text, beside its mints' addresses", async () => {
  const market = await newMarket(await newProvider(), { name: `<img src=x>&amp;\u202e${"W".repeat(44)}` });
  const fan = await visit(`#/market/${market.address}`);
  await fan.sees(localnet.token_mint);
  await fan.sees(localnet.cash_mint);
  await fan.sees("nothing here refunds you if there is no show");
  expect(await fan.page.locator("h1").innerText()).toBe(`<img src=x>&amp;\uFFFD${"W".repeat(44)}`);
  expect(await fan.page.locator("main img").count()).toBe(0);
  await fan.inspect("hostile-name");
});

test("a frozen ticket account does not hold up the money that a fan is owed", async () => {
  const [signer, seller] = await Promise.all([newWallet(), newWallet()]);
  const market = await newMarket(seller, {
    tokenMint: await chain.newMint2022(0, seller.address, 100n),
    lots: 0n,
  });
  await sdk.placeOrder(client, { market, owner: signer, side: "buy", lots: 1n, price: 60n * DOLLAR });
  await chain.freezeTokenAccount(market.token, signer.address);
  // The offer wakes at the new curve's price, and is owed its change with its ticket.
  await sdk.deposit(client, { market, owner: seller, lots: 100n, maxCash: 5_000n * DOLLAR });

  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.press("Claim");
  await fan.sees("frozen by its mint's authority");
  expect(await balancesOf(market, signer.address)).toEqual({
    cash: 10_000n * DOLLAR - 50_656_566n,
    tokens: 0n,
  });
});
