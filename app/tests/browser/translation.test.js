// Pages under a browser's translator, whose imitation writes in upper case.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { client, DOLLAR, newWallet } from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { appoint, newNight, photograph, visitDoor } from "../support/door.js";
import { devServerUrl } from "../support/sites.js";
import { translate, TRANSLATORS } from "../support/translator.js";

/** Calls a function of support/sentences.js in the page. Vitest would rewrite an `import()` that is not in a string. */
const inPage = (page, name, ...args) =>
  page.evaluate(`import("/tests/support/sentences.js").then((it) => it.${name}(...${JSON.stringify(args)}))`);

test("whichever browser translates them, sentences that change at random always say what React last wrote", async () => {
  const { page } = await visit("#/nowhere", { url: await devServerUrl() });
  for (const [index, browser] of TRANSLATORS.entries()) {
    await page.reload();
    await translate(page, browser, { isPaused: true });
    expect(await inPage(page, "firstDifference", index + 1, 200), browser).toBe(null);
  }

  await translate(page, "Chrome", { isPaused: true });
  const late = (before, after) => inPage(page, "afterLateTranslation", before, after);
  expect(await late(["Admit ", 2], ["Admit ", 3])).toEqual(["Admit 3", "ADMIT 3"]);
  expect(await late(["Online"], ["Offline"])).toEqual(["Offline", "OFFLINE"]);
});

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
