// Pages under a browser's translator, whose imitation writes in upper case.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { client, DOLLAR, newWallet } from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { appoint, newNight, photograph, visitDoor } from "../support/door.js";
import { translate } from "../support/translator.js";

test("a fan buys and comes in on translated pages, whose figures keep up, and whose names and codes stay", async () => {
  const [night, signer] = await Promise.all([newNight("Harbour lights"), newWallet()]);
  const { market } = night;
  const [fan, door] = await Promise.all([
    visit(`#/market/${market.address}`, { signer }),
    appoint(night, "North gate").then(visitDoor),
  ]);
  await Promise.all([translate(fan.page, "Chrome"), translate(door.page, "Chrome")]);
  const left = fan.page.locator("dt", { hasText: "Tickets left" }).locator("+ dd");

  await fan.button(/^BUY 1 TICKET FOR/).waitFor();
  await fan.press("One more");
  await fan.press("One more");
  await fan.press(/^BUY 3 TICKETS FOR/);
  await fan.sees(/^YOU BOUGHT 3 TICKETS/);
  await expect.poll(() => left.innerText()).toBe("397");
  await sdk.buy(client, { market, owner: signer, lots: 1n, maxCash: 150n * DOLLAR });
  await expect.poll(() => left.innerText()).toBe("396");
  expect(await fan.page.locator("h1").innerText()).toBe("Harbour lights");
  expect(await fan.page.locator("code").allTextContents()).toContain(market.token.mint);

  await fan.follow("MY TICKETS");
  await fan.page.getByRole("checkbox", { name: /CANNOT BE UNDONE/ }).check();
  await fan.press("GET MY PASS");
  await fan.sees(/^PASS FOR 4 SEATS/);
  await door.scan(await photograph(fan));
  await door.says("HOW MANY?");
  await door.button("LET 4 IN").waitFor();
  await door.press("One fewer");
  await door.press("LET 3 IN");
  await door.says("ADMIT 3");
  await fan.sees(/^PASS FOR 4 SEATS, 3 ADMITTED/);
  expect(await door.page.locator("h1").innerText()).toBe("North gate");
});
