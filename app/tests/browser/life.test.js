// A market's life through the app, cranked by the keeper, with balances checked on chain.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const WORTH = "What is a ticket worth?";
const { balancesOf, client, DOLLAR, newMarket, newProvider, newWallet } = chain;

test("an organiser creates a market and deposits; a fan buys, bids, cancels and sells", async () => {
  const [organiserKey, fanKey] = await Promise.all([newProvider(), newWallet()]);
  const organiser = await visit("#/create", { signer: organiserKey });
  await organiser.fill("Name", "Harbour Lights, Saturday");
  await organiser.sees("$");
  expect(await organiser.button("Create market").isDisabled()).toBe(true);
  await organiser.fill("Lowest offer accepted", "10");
  await organiser.choose("Anyone, and all vote on the price");
  await organiser.fill("Starting price", "50,00");
  await organiser.press("Create market");
  await organiser.sees("Your market is open, with 99 tickets on sale");

  const address = organiser.page.url().split("/").at(-2);
  const market = await sdk.fetchMarket(client, address);
  expect(market.terms).toMatchObject({ ...sdk.DEFAULT_TERMS, lotSize: 1n, reservePrice: 10n * DOLLAR });
  expect(market.terms.expiry - market.terms.retrieval).toBe(3_600n);
  expect(await balancesOf(market, organiserKey.address)).toEqual({ cash: 95_000n * DOLLAR, tokens: 900n });

  const fan = await visit(`#/market/${address}`, { signer: fanKey });
  const fanHolds = async (cash, tokens) =>
    expect(await balancesOf(market, fanKey.address)).toEqual({ cash: 10_000n * DOLLAR + cash, tokens });
  await fan.fill("Tickets", "3");
  await fan.press("Buy 3 tickets for $155.10");
  await fan.sees("You bought 3 tickets for $155.10");
  await fanHolds(-155_103_093n, 3n);

  await fan.choose("Name your price");
  await fan.fill("Tickets", "2");
  await fan.fill("Your price per ticket", "40");
  await fan.sees("If the price falls to $40.00, you buy automatically");
  await fan.sees("If you win, you pay $40.00 or less");
  await fan.inspect("name-your-price");
  expect(await fan.page.locator("body").innerText()).not.toMatch(
    /\b(lots?|bids?|asks?|curve|epoch|boundary|crank|slippage|escrow|liquidity|retrieval|spot|mint|frozen)\b/i,
  );
  await fan.press("Offer to buy 2 at $40.00");
  await fan.sees("Buy 2 tickets at $40.00");
  await fanHolds(-155_103_093n - 80n * DOLLAR, 3n);
  await fan.inspect("open-offer");
  await fan.press("Cancel");
  await fan.sees("Offer cancelled");
  await fanHolds(-155_103_093n, 3n);

  await fan.choose("Sell");
  const { cash: proceeds } = await sdk.quoteSell(client, { market, lots: 1n });
  await fan.press("Sell 1 ticket for $52.44");
  await fan.sees("You sold 1 ticket for $52.44");
  await fanHolds(-155_103_093n + proceeds, 2n);

  // The organiser's page has followed all this without being reloaded.
  await organiser.reads("Tickets", "98", "Your position");
  await organiser.reads("Fees earned", "$0.622", "Your position");
  await organiser.reads("Auction priority", "100%", "Your position");
  await organiser.sees("Nothing of yours is waiting for it");
  await organiser.choose("Vote");
  await organiser.fill("Price you ask for", "60");
  await organiser.press("Vote");
  await organiser.sees("Your vote for $60.00 will be counted");
  await organiser.choose("Floor");
  await organiser.fill("New floor", "45,25");
  await organiser.sees("Try $45.20 or $45.30");
  await organiser.fill("New floor", "45");
  await organiser.press("Set floor");
  await organiser.sees("Your floor will be $45.00");
  await organiser.choose("Withdraw");
  await organiser.choose("Liquidate");
  await organiser.fill("Part of your position", "25");
  await organiser.fill(WORTH, "50");
  await organiser.press("Liquidate 25%");
  await organiser.sees(
    "25% of your position will be liquidated, if the price is at least $46.86, or else removed",
  );
  await organiser.inspect("provider-waiting");
  await organiser.press("Cancel");
  await organiser.sees("Withdrawal cancelled");

  const { claimable, exit } = await sdk.fetchPosition(client, market, organiserKey.address);
  expect(exit).toBe(null);
  await organiser.press("Claim");
  await organiser.sees("It is all in your wallet");
  expect((await balancesOf(market, organiserKey.address)).cash).toBe(95_000n * DOLLAR + claimable.cash);
});

test("a provider freezes, and boundaries apply its vote, floor and exits", async () => {
  const [creator, signer] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(creator, { name: "Quarter-final, north stand", epoch: 6n });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  const position = () => sdk.fetchPosition(client, market, signer.address);
  await provider.fill("Tickets", "100");
  await provider.fill(WORTH, "50");
  await provider.fill("Floor (optional)", "45");
  await provider.press("Deposit");
  await provider.reads("Floor", "$45.00", "Your position");

  await sdk.sell(client, { market, owner: creator, lots: 30n, minCash: 0n });
  await provider.sees("You cannot add while frozen");
  await provider.reads("Tickets", "105.41", "Your position");
  await provider.sees("Curve and floors");
  await provider.inspect("provider-frozen");

  await provider.choose("Floor");
  await provider.fill("New floor", "20");
  await provider.fill(WORTH, "25");
  await provider.sees("You could start buying far above your price");
  await provider.inspect("provider-lowering");
  await provider.fill(WORTH, "35");
  await provider.sees("Protected against a crash");
  await provider.press("Set floor");
  await provider.reads("Floor", "$20.00", "Your position");
  expect(await position()).toMatchObject({ isFrozen: false, floor: 20n * DOLLAR, nextFloor: null });

  const { spot } = await sdk.fetchMarket(client, market.address);
  await provider.choose("Vote");
  await provider.fill("Price you ask for", "40");
  await provider.press("Vote");
  await expect
    .poll(async () => (await sdk.fetchMarket(client, market.address)).spot)
    .toBeGreaterThan(spot + DOLLAR);
  await provider.page.getByRole("img", { name: /Boundaries shown: [1-9]/ }).waitFor();

  await provider.choose("Withdraw");
  await provider.choose("Liquidate");
  await provider.fill("Part of your position", "10");
  await provider.fill(WORTH, "35");
  const before = await position();
  await provider.press("Liquidate 10%");
  await expect.poll(async () => (await position()).microlots).toBeLessThan(before.microlots);
  await provider.inspect("provider-active");
  await provider.choose("Remove");
  await provider.fill("Part of your position", "100");
  await provider.press("Remove 100%");
  await expect.poll(async () => (await position())?.isProviding ?? false).toBe(false);

  // The keeper delivers it. All but a fraction of a ticket is then in the pool or in the two wallets.
  await expect
    .poll(async () => (await position())?.claimable ?? { cash: 0n, tokens: 0n })
    .toEqual({ cash: 0n, tokens: 0n });
  const [mine, theirs] = await Promise.all(
    [signer, creator].map(({ address }) => balancesOf(market, address)),
  );
  const { microlots } = await sdk.fetchPosition(client, market, creator.address);
  expect(mine.tokens).toBeGreaterThan(990n);
  expect(2_000n - mine.tokens - theirs.tokens - microlots / sdk.MICROLOTS_PER_LOT).toBeOneOf([0n, 1n]);
  await provider.reads("Tickets", mine.tokens.toLocaleString("en-US"), "In your wallet");
});

test("the first deposit in an empty market sets its price", async () => {
  const signer = await newProvider();
  const market = await newMarket(signer, { pool: "invited", lots: 0n });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  await provider.sees("Nobody has put tickets on sale yet");
  await provider.fill("Tickets", "100");
  await provider.fill("Starting price", "50");
  await provider.reads("Money that goes with them", "$5,000.00");
  await provider.inspect("first-deposit");
  await provider.press("Deposit");
  await provider.sees("You deposited 100 tickets");
  expect((await sdk.fetchMarket(client, market.address)).spot).toBe(50n * DOLLAR);
});
