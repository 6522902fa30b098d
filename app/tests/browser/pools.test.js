// The three kinds of pool, from the form that creates them to their providers' requests.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider } = chain;
const VOTE_WARNING = "Strangers can vote against you here";

const textOf = (user) => user.page.locator("main").innerText();
const marketOn = (user) => sdk.fetchMarket(client, user.page.url().split("/").at(-2));

async function fillInMarket(signer, name) {
  const organiser = await visit("#/create", { signer });
  await organiser.fill("Name", name);
  await organiser.fill("Lowest offer accepted", "10");
  await organiser.fill("Starting price", "50");
  await organiser.page.getByText("More settings").click();
  await organiser.reads("Money that goes with them", "$5,000.00");
  return organiser;
}

test("an organiser gets an invited pool by default, with one signature, and invites a partner", async () => {
  const [creator, signer] = await Promise.all([newProvider(), newProvider()]);
  const organiser = await fillInMarket(creator, "Harbour Lights, Friday");
  expect(await textOf(organiser)).not.toMatch(new RegExp(`boundar|${VOTE_WARNING}`));
  await organiser.fill("Tickets", "2000");
  await organiser.sees("You have only 1,000 tickets");
  expect(await organiser.button("Create market").isDisabled()).toBe(true);
  await organiser.fill("Tickets", "100");
  await organiser.inspect("create-invited");
  await organiser.press("Create market");
  await organiser.reads("Tickets", "100", "Your position");
  const market = await marketOn(organiser);
  expect([market.pool, market.spot, organiser.wallet.signings]).toEqual(["invited", 50n * DOLLAR, 1]);

  const partner = await visit(`#/market/${market.address}/provide`, { signer });
  await partner.sees("This wallet has not been invited");
  expect(await partner.button(/^(Deposit|Invite)$/).count()).toBe(0);
  await partner.inspect("not-invited");

  await organiser.fill("Their wallet address", "nobody");
  await organiser.sees("That is not a Solana address");
  await organiser.fill("Their wallet address", ` ${signer.address} `);
  await organiser.press("Invite");
  await organiser.page.getByRole("list", { name: "Invited so far" }).getByText(signer.address).waitFor();
  await organiser.sees(/Invited \S+ to provide/);
  await organiser.inspect("invitations");

  await partner.sees("You have nothing in the pool");
  await partner.sees("You were invited to provide");
  await partner.inspect("invited");
  await partner.follow("Markets");
  await partner.page.reload();
  await partner.fill("Search", market.address);
  await partner.sees("You are invited");
  await partner.sees("Invited pool");
  await partner.follow("Harbour Lights, Friday");
  await partner.follow("For providers");
  await partner.press("Deposit");
  await partner.sees("You deposited 10 tickets");
  expect(await textOf(partner)).not.toContain(VOTE_WARNING);
  expect(await balancesOf(market, signer.address)).toMatchObject({ tokens: 990n });
});

test("in an invited pool each request shows the price that it leaves, and takes effect at once", async () => {
  const [signer, rival] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(signer, { name: "Late show", pool: "invited", floor: 40n * DOLLAR });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  const inspect = async (name) => {
    expect(await textOf(provider)).toContain("takes effect at once");
    expect(await provider.page.locator("main").innerHTML()).not.toMatch(/boundar|epoch|guard/i);
    await provider.inspect(name);
  };

  await provider.choose("Vote");
  await provider.fill("Price you ask for", "60");
  await provider.reads("Price afterwards", "$60.00");
  await provider.sees("If the price first moves below $49.50 or above $50.50, nothing happens");
  await provider.sees("Curve and floors");
  await inspect("invited-vote");
  provider.wallet.beforeSigning = () =>
    sdk.buy(client, { market, owner: rival, lots: 2n, maxCash: 200n * DOLLAR });
  await provider.press("Vote");
  await provider.sees("Check the new price and try again");
  expect([(await sdk.fetchMarket(client, market.address)).c, provider.wallet.signings]).toEqual([
    sdk.BILLION,
    1,
  ]);
  provider.wallet.beforeSigning = undefined;
  await provider.reads("Price now, before the fee", "$52.06");
  await provider.press("Vote");
  await provider.sees("Your vote is in effect");
  await provider.reads("Price now, before the fee", "$60.00");

  await provider.choose("Floor");
  await provider.fill("New floor", "30");
  await provider.sees("The lower floor applies only if the price is at least $40.00");
  await provider.reads("Price afterwards", "$60.00");
  await inspect("invited-floor");
  await provider.press("Set floor");
  await provider.reads("Floor", "$30.00", "Your position");

  await provider.choose("Withdraw");
  await provider.fill("Part of your position", "99.5");
  await provider.sees("This withdraws everything");
  await provider.sees("Nobody is left in the pool");
  await provider.choose("Liquidate");
  await provider.fill("Part of your position", "50");
  await provider.sees("None sells for less than $54.00");
  // Two of the 49 fetch that much: 60 · (49/51)^(1 + 1/c).
  await provider.reads("Price afterwards", "$55.05");
  await provider.reads("Yours to claim afterwards", expect.stringMatching(/^47 tickets and \$2,66\d\./));
  await inspect("invited-exit");
  await provider.press("Liquidate 50%");
  await provider.sees("Your withdrawal is done");
  await provider.reads("Price now, before the fee", "$55.05");
});

test("a fixed pool has no votes and no warning, and an open one warns at each deposit", async () => {
  const signer = await newProvider();
  const organiser = await fillInMarket(signer, "Open rehearsal");
  await organiser.choose("Anyone, and all vote on the price");
  await organiser.sees(VOTE_WARNING);
  await organiser.inspect("create-open");
  await organiser.choose("Anyone, with no votes on the price");
  await organiser.page.getByLabel("Time between boundaries").waitFor();
  expect(await textOf(organiser)).not.toContain(VOTE_WARNING);
  await organiser.press("Create market");
  await organiser.reads("Tickets", "100", "Your position");
  expect((await marketOn(organiser)).pool).toBe("fixed");
  expect(await textOf(organiser)).toContain("Fixed pool");
  expect(await textOf(organiser)).not.toMatch(/\bVote\b|Your vote|Strangers/);
  await organiser.inspect("fixed-pool");

  const open = await newMarket(await newProvider(), { name: "Street festival" });
  await organiser.page.evaluate(`location.hash = "#/market/${open.address}/provide"`);
  await organiser.sees("Open pool");
  await organiser.sees(VOTE_WARNING);
  await organiser.inspect("open-deposit");
  await organiser.press("Deposit");
  await organiser.reads("Tickets", "10", "Your position");
  await organiser.page
    .getByRole("region", { name: "Manage your position" })
    .getByText(VOTE_WARNING)
    .waitFor();
});

test("at a price that may be staged, a lower floor needs a bound and a liquidation warns", async () => {
  const [signer, stranger] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(signer, { name: "Cup final", lots: 400n, floor: 45n * DOLLAR });
  await sdk.deposit(client, { market, owner: stranger, lots: 1n, maxCash: 51n * DOLLAR });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  await provider.choose("Floor");
  await provider.fill("New floor", "0");
  await provider.sees("only at a boundary where the price is at least $45.00");

  await sdk.sell(client, { market, owner: stranger, lots: 59n, minCash: 0n });
  await provider.sees("Today's price may be staged");
  expect(await provider.button("Set floor").isDisabled()).toBe(true);
  await provider.fill("Lowest price at which you would thaw", "35");
  await provider.inspect("doubtful-floor");
  await provider.press("Set floor");
  await provider.sees("Your floor will be removed, if the price is at least $35.00");

  await provider.choose("Withdraw");
  expect(await textOf(provider)).not.toContain("may be staged");
  await provider.choose("Liquidate");
  await provider.fill("Lowest price per ticket", "30");
  await provider.inspect("doubtful-exit");
  await provider.press("Liquidate 100%");
  await provider.sees("will be liquidated, if the price is at least $30.00");
});
