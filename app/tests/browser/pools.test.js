// The three kinds of pool, from the form that creates them to their providers' requests.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider } = chain;
const VOTE_WARNING = "Strangers can vote against you here";
const PARTNER_WARNING = "Partners can vote against you here";
const WORTH = "What is a ticket worth?";

const textOf = (user) => user.page.locator("main").innerText();
const marketOn = (user) => sdk.fetchMarket(client, user.page.url().split("/").at(-2));

/** The form must ask, suggest no answer, and refuse to go on without one. */
async function needsWorth(provider, button) {
  const field = provider.page.getByLabel(WORTH);
  expect([await field.inputValue(), await field.getAttribute("placeholder")]).toEqual(["", null]);
  const { signings } = provider.wallet;
  await provider.button(button).click({ force: true });
  await provider.sees("Fill this in");
  expect([await field.getAttribute("aria-invalid"), provider.wallet.signings]).toEqual(["true", signings]);
}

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
  await organiser.sees(PARTNER_WARNING);
  await organiser.press("Invite");
  await organiser.page.getByRole("list", { name: "Invited so far" }).getByText(signer.address).waitFor();
  await organiser.inspect("invitations");

  await partner.sees("You have nothing in the pool");
  await partner.sees("You may deposit until sales end");
  await partner.inspect("invited");
  await partner.follow("Markets");
  await partner.page.reload();
  await partner.fill("Search", market.address);
  await partner.sees("You are invited");
  await partner.sees("Invited pool");
  await partner.follow("Harbour Lights, Friday");
  await partner.follow("For providers");
  await partner.sees(PARTNER_WARNING);
  await partner.fill(WORTH, "50");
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
  await provider.fill(WORTH, "55");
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
  await organiser.fill(WORTH, "50");
  await organiser.press("Deposit");
  await organiser.reads("Tickets", "10", "Your position");
  await organiser.page
    .getByRole("region", { name: "Manage your position" })
    .getByText(VOTE_WARNING)
    .waitFor();
});

test("at a staged price, a lower floor and a liquidation ask what a ticket is worth, and say that they wait", async () => {
  const [signer, stranger] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(signer, { name: "Cup final", lots: 400n, floor: 45n * DOLLAR });
  await sdk.deposit(client, { market, owner: stranger, lots: 1n, maxCash: 51n * DOLLAR });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  await provider.choose("Floor");
  await provider.fill("New floor", "0");
  await provider.sees("only at a boundary where the price is at least $45.00");
  expect(await textOf(provider)).not.toContain(WORTH);

  await sdk.sell(client, { market, owner: stranger, lots: 59n, minCash: 0n });
  await provider.sees("Today's price may be staged");
  await needsWorth(provider, "Set floor");
  await provider.fill(WORTH, "48");
  await provider.sees("At today's price your old floor stays");
  await provider.inspect("staged-floor");
  await provider.press("Set floor");
  await provider.sees("Your new floor waits for a higher price");
  await provider.sees("Your floor will be removed, if the price is at least $38.40");

  await provider.choose("Withdraw");
  expect(await textOf(provider)).not.toContain(WORTH);
  await provider.choose("Liquidate");
  await needsWorth(provider, "Liquidate 100%");
  await provider.fill(WORTH, "48");
  await provider.sees("At today's price this sells nothing");
  await provider.inspect("staged-exit");
  await provider.press("Liquidate 100%");
  await provider.sees("will be liquidated, if the price is at least $43.20");
});

test("a top-up far from the provider's own price cannot be sent, and a liquidation there sells nothing", async () => {
  const [signer, stranger] = await Promise.all([newProvider(), newProvider()]);
  const noVotes = { cMin: sdk.BILLION, cMax: sdk.BILLION };
  const market = await newMarket(signer, { name: "Matinee", pool: "invited", ...noVotes });
  await sdk.buy(client, { market, owner: stranger, lots: 20n, maxCash: 2_000n * DOLLAR });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  await provider.reads("Price now, before the fee", "$78.13");
  await provider.reads("You deposited at", "$50.00");
  await provider.sees("Invite a provider");
  expect(await textOf(provider)).not.toContain(PARTNER_WARNING);
  await provider.inspect("top-up-empty");
  await needsWorth(provider, "Deposit");

  for (const [answer, refusal] of [
    ["0", "Enter more than zero"],
    ["90", "more than 5% below what you say"],
    ["50", "more than 5% above what you say"],
  ]) {
    await provider.fill(WORTH, answer);
    await provider.sees(refusal);
    expect(await provider.button("Deposit").isDisabled()).toBe(true);
  }
  await provider.inspect("top-up-far");
  await provider.fill(WORTH, "75");
  await provider.sees("you put in $773.43 to $787.50");
  await provider.press("Deposit");
  await provider.reads("You deposited at", "$52.56");

  await provider.choose("Withdraw");
  await provider.choose("Liquidate");
  await provider.fill("Part of your position", "50");
  await provider.fill(WORTH, "100");
  await provider.sees("At today's price this sells nothing");
  await provider.reads("Yours to claim afterwards", expect.stringMatching(/^45 tickets/));
  await provider.press("Liquidate 50%");
  await provider.sees("Your withdrawal is done with no ticket sold");
});

test("a sole provider's floor above the price shows what a buyer will then pay", async () => {
  const [signer, buyer] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(signer, { pool: "invited", deposit: { lots: 10n, cash: DOLLAR } });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  await provider.choose("Floor");
  await provider.fill("New floor", "0.20");
  await provider.reads("Next buyer pays", "$0.251");
  expect(await textOf(provider)).not.toContain("Price afterwards");
  await provider.inspect("floor-above-price");
  await provider.press("Set floor");
  await provider.sees("Every provider is frozen, so the pool sells from the lowest floor up");
  const { fill } = await sdk.buy(client, { market, owner: buyer, lots: 1n, maxCash: DOLLAR });
  expect((fill.cash + 500n) / 1_000n).toBe(251n);
});

test("withdrawing 8.67 tickets says that 0.67 waits for the auction, before and after", async () => {
  const [signer, owner] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(signer, { pool: "invited", lots: 10n });
  await sdk.invite(client, { market, creator: signer, invitee: owner.address });
  await sdk.deposit(client, { market, owner, lots: 5n, price: 50n * DOLLAR });
  await sdk.buy(client, { market, owner, lots: 2n, maxCash: 200n * DOLLAR });
  const provider = await visit(`#/market/${market.address}/provide`, { signer });
  await provider.reads("Tickets", "8.67", "Your position");
  await provider.choose("Withdraw");
  await provider.reads("Waits for the closing auction", "0.67 of a ticket");
  await provider.inspect("fraction-before");
  await provider.press("Remove 100%");
  await provider.sees("You still own 0.67 of a ticket, which waits for the closing auction");
  expect(await textOf(provider)).not.toContain("You have nothing in the pool");
  await provider.inspect("fraction-after");
});
