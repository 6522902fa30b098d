// What phones' browsers lack, block and erase.
import * as sdk from "@lastcall/sdk";
import { getBase58Decoder } from "@solana/kit";
import { expect, test } from "vitest";
import { balancesOf } from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { serveBuild } from "../support/sites.js";
import {
  appoint,
  getPass,
  newNight,
  NO_NETWORK,
  photograph,
  visitDoor,
  wrongClock,
} from "../support/door.js";
import * as phone from "../support/phone.js";

const { all, blocking, goTo, noEd25519, noServiceWorker } = phone;
const BLOCKED = "This browser blocks this site's storage";
const FULL = "This browser's storage for this site is full";

/** Pieces of a secret in each form that it could be sent in. */
function tracesOf(link, secret) {
  const forms = ["hex", "base64", "base64url"].map((encoding) => Buffer.from(secret).toString(encoding));
  return [link.slice(-60), getBase58Decoder().decode(secret), secret.join(), ...forms].flatMap((form) =>
    form.match(/.{12}/g),
  );
}

test("a pass made with no service worker and no Ed25519 moves by its link, and opens offline after one visit", async () => {
  const [night, site] = await Promise.all([newNight(), serveBuild()]);
  const signer = await night.newFan(1n);
  const traffic = phone.recordTraffic();
  const old = (...more) => ({
    url: site.url,
    allowedErrors: NO_NETWORK,
    prepare: all(noEd25519, traffic.prepare, ...more),
  });

  const [inWallet, organiser] = await Promise.all([
    visit("#/tickets", { ...old(noServiceWorker), signer }),
    visit(`#/entrance/${night.market.address}`, { ...old(), signer: night.organiser }),
  ]);
  await organiser.fill("Door's name", "North");
  await organiser.press("Appoint a door");
  const doorRoute = new URL(await organiser.page.getByText("#/door/").innerText()).hash;

  await getPass(inWallet);
  await inWallet.sees("It will not open here without signal");
  await inWallet.inspect("pass-in-a-wallet");
  const link = await phone.linkOf(inWallet);
  await inWallet.sees("This link is a secret");
  await inWallet.inspect("pass-link");
  expect(inWallet.page.url()).toBe(link);

  const [fan, door] = await Promise.all([
    visit(`${new URL(link).hash}&fbclid=Ab1`, old(wrongClock(-1))),
    visitDoor(`${doorRoute}).`, old()),
  ]);
  for (const user of [fan, door]) await user.sees("This page opens with no network.");
  await fan.sees("Safari erases a site's storage after seven days unused");
  await fan.inspect("pass-from-a-link");
  const { requests, frames } = await traffic.sent();
  const { pass, secret } = await sdk.readPassLink(link);
  expect(requests).toContain(pass);
  expect(requests).toMatch(/"referer".*"user-agent"/);
  expect(frames).toContain("Subscribe");
  const traces = [...tracesOf(link, secret), ...doorRoute.slice(-40).match(/.{12}/g)];
  expect(traces.filter((trace) => (requests + frames).includes(trace))).toEqual([]);

  await site.stop();
  await fan.page.context().setOffline(true);
  await fan.page.reload();
  await fan.sees("Pass for 1 seat");
  await fan.page.goto("about:blank");
  await fan.page.goto(`${site.url}#/tickets`);
  await fan.follow("Show my pass");
  await door.page.reload();
  await door.says("Ready");
  expect(await door.scan(await photograph(fan))).toBe("Admit 1");
  await expect.poll(() => night.passOf(signer)).toMatchObject({ admitted: 1 });

  // The link is still in the address bar, so a tab that outlives the stored code comes back.
  await door.page.evaluate("localStorage.clear()");
  await door.page.reload();
  await door.sees("Passes on this phone: 1.");
});

test("with storage blocked or full a fan can buy, and a pass or a door is refused with the cause", async () => {
  const night = await newNight();
  const [signer, doorRoute, { url }] = await Promise.all([
    night.newFan(1n),
    appoint(night, "North"),
    serveBuild(),
  ]);
  const prepare = blocking("localStorage", "sessionStorage", "indexedDB", "serviceWorker", "caches");
  const [blocked, full] = await Promise.all([
    visit(`#/market/${night.market.address}?utm_source=news`, { url, signer, prepare }),
    visit("#/tickets", { url, signer, prepare: blocking("indexedDB") }),
  ]);
  await blocked.press(/^Buy 1 ticket for/);
  await blocked.sees("You bought 1 ticket");
  await blocked.follow("My tickets");
  // A pass's key would fit, and the pass would not.
  await phone.fillStorage(full, 300);
  for (const [fan, cause] of [
    [blocked, BLOCKED],
    [full, FULL],
  ]) {
    await fan.page.getByRole("checkbox").check();
    await fan.press("Get my pass");
    await fan.sees(cause);
  }
  await blocked.inspect("my-tickets-no-storage");
  expect((await balancesOf(night.market, signer.address)).tokens).toBe(2n);

  await full.page.evaluate("localStorage.removeItem('filler')");
  await getPass(full);
  const link = await phone.linkOf(full);
  await blocked.follow("Create an event");
  await blocked.page.getByLabel("Seats", { exact: true }).waitFor();
  await blocked.follow("My tickets");
  await blocked.press("Move it to this phone");
  await blocked.sees(BLOCKED);
  expect(blocked.wallet.signings).toBe(1);

  await goTo(blocked, link);
  await blocked.page.getByRole("img", { name: "Your pass's code" }).waitFor();
  await blocked.sees(BLOCKED);
  for (const staff of [blocked, full]) {
    await goTo(staff, doorRoute);
    await staff.page.getByRole("heading", { name: "Work a door" }).waitFor();
    await staff.sees(BLOCKED);
  }
});

test("a page that came over plain http names that as the cause", async () => {
  const fan = await visit("#/tickets", { url: (await serveBuild()).url, prepare: phone.insecure });
  await fan.sees("This page came over plain http");
});
