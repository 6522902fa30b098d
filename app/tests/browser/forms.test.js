// What the forms for a market and an event refuse, remember and promise.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const { client, DOLLAR, newProvider, newWallet } = chain;
const PARTNER_WARNING = "A partner can vote against you";

/** Presses the button of an incomplete form, and gives the labels of the fields that are then marked. */
async function pressTooEarly({ page, button }, name) {
  await button(name).click({ force: true });
  await page.locator('[aria-invalid="true"]:focus').waitFor();
  return page.locator('.field:has([aria-invalid="true"]) > label').allInnerTexts();
}

async function leaveAndGoBack({ page, follow }) {
  await follow("My tickets");
  await page.getByRole("heading", { name: "My tickets" }).waitFor();
  await page.goBack();
}

test("the market's form marks what is missing, keeps its draft, and creates the small pool that it shows", async () => {
  const signer = await newProvider();
  const organiser = await visit("#/create", { signer });
  await organiser.sees("$");
  expect(await organiser.page.getByText("Fill this in").count()).toBe(0);
  expect(await pressTooEarly(organiser, "Create market")).toEqual([
    "Name",
    "Lowest offer accepted",
    "Starting price",
  ]);
  await organiser.inspect("create-missing");

  await organiser.fill("Name", "Two seats");
  await organiser.fill("Starting price", "50");
  await organiser.fill("Lowest offer accepted", "500");
  await organiser.sees("At most the price");
  expect(await pressTooEarly(organiser, "Create market")).toEqual(["Lowest offer accepted"]);
  await organiser.fill("Lowest offer accepted", "10");
  await organiser.fill("Tickets", "1");
  await organiser.reads("The first buyer pays", "Nothing to buy");
  await organiser.fill("Tickets", "2");
  await organiser.choose("Yes, with partners");
  await organiser.choose("Keep votes");

  await leaveAndGoBack(organiser);
  await organiser.sees(PARTNER_WARNING);
  await organiser.reads("The first buyer pays", "$100.30");
  await organiser.inspect("create-partners");
  await organiser.choose("No votes (suggested)");
  await organiser.page.getByText(PARTNER_WARNING).waitFor({ state: "hidden" });
  await organiser.press("Create market");
  await organiser.sees("Your market is open, with 1 ticket on sale");
  await organiser.reads("Price", "$100.30");
  await organiser.reads("Tickets left", "1");
  const [{ name, pool, terms }] = await sdk.listMarkets(client, { creators: [signer.address] });
  expect([name, pool, terms.cMin, terms.cMax]).toEqual(["Two seats", "invited", terms.c, terms.c]);

  await organiser.page.goBack();
  expect(await organiser.page.getByLabel("Name", { exact: true }).inputValue()).toBe("");
});

test("the event's form marks what is missing, keeps its draft, and sells at face value in the auction too", async () => {
  const signer = await newWallet({});
  // A draft from before there was a choice of pricing.
  const prepare = (page) =>
    page.addInitScript(() => (localStorage["lastcall.eventDraft"] ??= JSON.stringify({ seats: "12" })));
  const organiser = await visit("#/organise", { signer, prepare, timezoneId: "America/New_York" });
  expect(await pressTooEarly(organiser, "Create event")).toEqual(["Name", "Price"]);
  await organiser.fill("Name", "At face value");
  await organiser.fill("Price", "۵۰");

  const start = organiser.page.getByLabel("When it starts");
  await start.focus();
  await organiser.page.keyboard.type("0230");
  await organiser.sees("That date cannot be read. Fill in every part");
  await start.fill("20277-03-14T20:00");
  await organiser.sees("That date cannot be read. Give the year in four digits");
  await start.fill("2037-03-08T02:30");
  await organiser.sees("The clocks change then, and skip that time");
  await start.fill("2037-11-01T01:30");
  expect(await pressTooEarly(organiser, "Create event")).toEqual(["When it starts"]);
  await organiser.inspect("event-repeated-time");
  await organiser.choose(/^Second 1:30\sAM EST$/);

  await organiser.fill("Auction's lowest", "500");
  await organiser.sees("At most the price");
  expect(await pressTooEarly(organiser, "Create event")).toEqual(["Auction's lowest"]);
  await organiser.fill("Auction's lowest", "");
  await organiser.fill("Lowest price", "50");
  await organiser.fill("Highest price", "50");
  await organiser.sees("The auction can still sell seats at $25.00");
  await organiser.inspect("event-equal-limits");
  await organiser.choose("Face value");

  await leaveAndGoBack(organiser);
  await organiser.sees("Your seats sell at $50.00, in the auction too");
  await organiser.inspect("event-face-value");
  await organiser.press("Create event");
  await organiser.reads("Seats sold", "0 of 12");
  const [[market], [sale]] = await Promise.all([
    sdk.listMarkets(client, { creators: [signer.address] }),
    sdk.listSales(client, { organisers: [signer.address] }),
  ]);
  expect([sale.terms.lowest, sale.terms.highest, market.terms.reservePrice]).toEqual(
    Array(3).fill(50n * DOLLAR),
  );
  expect(market.terms.expiry).toBe(BigInt(Date.parse("2037-11-01T01:30-05:00") / 1_000));

  await organiser.follow("Tickets");
  await organiser.sees("nothing here refunds you if there is no show");
  await organiser.sees("The organiser can change this, by ending the sale and opening another");
  await organiser.sees("can pay what it still owes you into any token account of yours");
  await organiser.choose("Name your price");
  await organiser.inspect("event-page");
});
