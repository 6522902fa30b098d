import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { appoint, getPass, newNight, photograph, visitDoor } from "../support/door.js";
import { goTo, linkOf } from "../support/phone.js";

const { client, DOLLAR, lamportsOf, newMarket, newProvider, newWallet } = chain;

test("a fan with a new phone gets their pass back with their wallet, and the old phone stops working", async () => {
  const night = await newNight();
  const [signer, route] = await Promise.all([night.newFan(1n), appoint(night, "North")]);
  const old = await visit("#/tickets", { signer });
  await getPass(old);
  const [door, fan] = await Promise.all([visitDoor(route), visit("#/tickets", { signer })]);
  await fan.sees("It is on another phone or browser");
  await fan.inspect("my-tickets-new-phone");
  const oldLink = await linkOf(old);
  const lastPicture = await photograph(old);
  await fan.press("Move it to this phone");
  expect(await door.scan(await photograph(fan))).toBe("Admit 1");
  expect(await door.scan(lastPicture)).toBe("Forged code");
  await old.sees("This pass has moved to another phone");

  const newLink = await linkOf(fan);
  await old.page.reload();
  await old.sees("This pass has moved since the link was made");
  await goTo(fan, oldLink);
  await fan.sees("That link is out of date");
  await fan.inspect("pass-old-link");
  expect(await linkOf(fan)).toBe(newLink);
  await goTo(old, newLink.slice(0, -1));
  await old.sees("This pass's link is damaged");
  await goTo(old, newLink);
  expect(await door.scan(await photograph(old))).toBe("Already admitted");

  await fan.follow("My tickets");
  await fan.page.getByText("If someone else has its link").click();
  await fan.inspect("my-tickets-stop-link");
  await fan.press("Stop the link");
  await fan.sees("The old link no longer works");
  await old.page.reload();
  await old.sees("This pass has moved since the link was made");
});

test("tickets won at auction are claimed and put on a pass, and after the event its deposit comes back", async () => {
  const [creator, signer, night] = await Promise.all([newProvider(), newWallet(), newNight()]);
  await sdk.buy(client, { market: night.market, owner: signer, lots: 2n, maxCash: 200n * DOLLAR });
  const [organiser, fan] = await Promise.all([visit("", { signer: creator }), visit("", { signer })]);
  const tokenMint = await chain.newMint2022(0, creator.address, 3n);
  const retrieval = (await sdk.fetchTime(client)) + chain.soon(30n);
  const [expiry, ends] = [retrieval + chain.soon(45n), retrieval + chain.soon(90n)];
  const terms = { name: "Last train", tokenMint, lots: 3n, retrieval, expiry };
  const market = await newMarket(creator, terms);
  await sdk.placeOrder(client, { market, owner: signer, side: "buy", lots: 3n, price: 30n * DOLLAR });
  await chain.closeTokenAccount(market.token, signer);
  await organiser.page.evaluate(`location.hash = "#/entrance/${market.address}"`);
  await organiser.sees("Passes for Last train");
  const { address } = await sdk.openEntrance(client, { market, organiser: creator, ends });
  await organiser.reads("Admitted", "0 of 0");

  await chain.untilChainTime(retrieval);
  // The fan has no account for these tickets, so the keeper leaves them to be claimed.
  await expect.poll(async () => (await sdk.fetchMarket(client, market.address)).auction?.sold).toBe(3n);
  await fan.follow("My tickets");
  const card = (name) => fan.page.getByRole("region", { name });
  await card("Last train").getByText("3 tickets to claim").waitFor();
  await card("Harbour lights, live").getByText("2 tickets", { exact: true }).waitFor();
  await fan.inspect("my-tickets-unclaimed");
  await fan.press("Claim");
  await card("Last train").getByRole("checkbox").check();
  await card("Last train").getByRole("button", { name: "Get my pass" }).click();
  await fan.sees("Pass for 3 seats");
  await organiser.reads("Admitted", "0 of 3");

  const pass = await sdk.findPassAddress(client, address, signer.address);
  await chain.untilChainTime(ends);
  const [before, deposit] = await Promise.all([signer.address, pass].map(lamportsOf));
  await organiser.page.getByRole("checkbox", { name: /^Every door has synced/ }).check();
  await organiser.inspect("entrance-over");
  await organiser.press("Close passes and doors");
  await expect
    .poll(() => Promise.all([signer.address, pass, address].map(lamportsOf)))
    .toEqual([before + deposit, 0n, 0n]);
});

test("a plain market's creator offers passes, and keeps the doors open longer", async () => {
  const signer = await newProvider();
  const market = await newMarket(signer);
  const organiser = await visit(`#/entrance/${market.address}`, { signer });
  await organiser.press("Offer passes");
  await organiser.page.getByText("Keep the doors open longer").click();
  const ends = (market.terms.expiry / 60n + 3_000n) * 60n;
  await organiser.fill("When it ends", new Date(Number(ends) * 1_000).toISOString().slice(0, 16));
  await organiser.press("Move the end");
  await organiser.sees("Passes now work until");
  expect(await sdk.listEntrances(client, { organisers: [signer.address] })).toMatchObject([{ ends }]);
});
