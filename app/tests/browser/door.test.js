import { readFile } from "node:fs/promises";
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { decodeQR } from "qr/decode.js";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { interceptRpc, visit } from "../support/browser.js";
import { appoint, drawn, getPass, newNight, photograph, visitDoor, wrongClock } from "../support/door.js";
import { appUrl } from "../support/sites.js";

const { balancesOf, client, newWallet } = chain;
const NEXT = { isNextInLine: true };

/** What a phone's camera app would read from the screen. */
async function readCode(user, name) {
  const frame = await user.page.evaluate(
    async (src) => {
      const picture = Object.assign(new Image(), { src });
      await picture.decode();
      const { width, height } = picture;
      const scene = new OffscreenCanvas(width, height).getContext("2d");
      scene.drawImage(picture, 0, 0);
      return { width, height, data: new Uint8Array(scene.getImageData(0, 0, width, height).data) };
    },
    await photograph(user, name),
  );
  return decodeQR(frame);
}

test("a fan buys, gets a pass and comes in once, and every other code is refused by name", async () => {
  const [night, elsewhere, signer] = await Promise.all([newNight(), newNight("Another night"), newWallet()]);
  const { market, entrance } = night;
  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.press(/^Buy 1 ticket/);
  await fan.sees("You bought 1 ticket");
  await fan.follow("My tickets");
  await fan.sees("which you can then never sell or give away");
  expect(await fan.button("Get my pass").isDisabled()).toBe(true);
  await fan.inspect("my-tickets");
  await getPass(fan);
  const [screenshot, takenAt] = [await photograph(fan), await sdk.fetchTime(client)];
  expect((await balancesOf(market, signer.address)).tokens).toBe(0n);
  await fan.inspect("pass");

  // A page is slow to notice a jump of the chain's clock, so the pass is loaded anew, and the door opens afterwards.
  await chain.untilChainTime(takenAt + sdk.CODE_LIFE + 10n);
  await fan.page.evaluate(() => localStorage.removeItem("lastcall.clock.offset"));
  await fan.page.reload();
  const codeOnLoading = await readCode(fan);

  const organiser = await visit(`#/market/${market.address}`, { signer: night.organiser });
  await organiser.follow("At the door");
  await organiser.reads("Admitted", "0 of 1");
  await organiser.fill("Door's name", "=North gate");
  await organiser.press("Appoint a door");
  await organiser.sees("=North gate is a door");
  const link = await readCode(organiser, "The door's link");
  await organiser.inspect("entrance-new-door");
  const door = await visitDoor(link.replace(appUrl, ""));
  expect(door.page.url()).toBe(link);
  await door.shows("Online", "All sent");
  await door.inspect("door-ready");

  const [stranger, visitor] = await Promise.all([
    generateKeyPairSigner(),
    elsewhere.newFan(1n).then((owner) => visit("#/tickets", { signer: owner })),
  ]);
  await getPass(visitor);
  expect(await door.scan(await photograph(visitor))).toBe("Another event");
  await visitor.page.close();
  const forgery = { pass: await night.passOf(signer), key: stranger, now: await sdk.fetchTime(client) };
  expect(await door.scan(drawn(await sdk.signPassCode(forgery)), NEXT)).toBe("Forged code");
  expect(await door.scan(drawn("Table 12"), NEXT)).toBe("Not a pass");
  expect(await door.scan(screenshot)).toBe("Stale code");
  await door.inspect("door-stale");
  expect((await night.passOf(signer)).admitted).toBe(0);

  await expect.poll(() => readCode(fan)).not.toBe(codeOnLoading);
  expect(await door.scan(await photograph(fan))).toBe("Admit 1");
  await door.inspect("door-admit");
  expect(await door.scan(await photograph(fan))).toBe("Already admitted");
  expect(await door.detail()).toMatch(/^Came in at \d+:\d\d\s[AP]M, .+ ago, by =North gate\.$/);
  await door.inspect("door-already-admitted");
  await organiser.reads("Admitted", "1 of 1");
  await fan.sees("Pass for 1 seat, admitted");
  expect(fan.wallet.signings).toBe(2);

  const [download] = await Promise.all([
    organiser.page.waitForEvent("download"),
    organiser.press("Export CSV"),
  ]);
  expect((await readFile(await download.path(), "utf8")).split("\r\n")[1]).toMatch(
    new RegExp(`^"Harbour lights, live",\\w+,${signer.address},1,1,0,20\\S+Z,20\\S+Z,"'=North gate",0$`),
  );

  await organiser.page.getByText("Fund or revoke").click();
  await organiser.page.getByRole("checkbox", { name: /^Stop it for good/ }).check();
  await organiser.press("Revoke");
  await door.says("Door revoked");
  await door.inspect("door-revoked");
  const [{ key }] = await sdk.listDoors(client, entrance.address);
  await expect.poll(() => chain.lamportsOf(key)).toBe(0n);
});

test("two online doors race on one pass and admit it once, and one that missed its revocation admits nobody", async () => {
  const night = await newNight();
  const [signer, late] = await Promise.all([night.newFan(1n), night.newHolder()]);
  const fan = await visit("#/tickets", { signer });
  await getPass(fan);

  // Neither transaction leaves before both doors have signed theirs. With no WebSocket, a door hears nothing early.
  const senders = new Set();
  let startRace, beforeSimulating;
  const race = new Promise((resolve) => (startRace = resolve));
  const open = async (name) =>
    visitDoor(await appoint(night, name), {
      async prepare(page) {
        await page.routeWebSocket(`${chain.localnet.websocket_url}/`, () => undefined);
        await interceptRpc(page, async ({ method }, forward) => {
          if (method === "simulateTransaction") await beforeSimulating?.();
          if (method === "sendTransaction") await (senders.add(name).size === 2 ? startRace() : race);
          return forward();
        });
      },
    });
  const doors = await Promise.all(["North", "South"].map(open));
  const picture = await photograph(fan);
  const answers = await Promise.all(doors.map((door) => door.scan(picture)));
  expect([answers.sort(), senders.size]).toEqual([["Admit 1", "Already admitted"], 2]);
  expect(await night.passOf(signer)).toMatchObject({ admitted: 1, excess: 0 });

  const { key } = (await sdk.listDoors(client, night.entrance.address)).find(({ name }) => name === "North");
  let revocation;
  beforeSimulating = () =>
    (revocation ??= sdk.revokeDoor(client, { entrance: night.entrance, organiser: night.organiser, key }));
  expect(await doors[0].scan(await late.picture())).toBe("Door revoked");
  await expect.poll(() => revocation).toHaveProperty("signature");
  expect(await doors[1].scan(await late.picture())).toBe("Admit 1");
});

test("a group comes in parts, by camera and typed, when both phones' clocks are an hour wrong", async () => {
  const night = await newNight();
  const [signer, route] = await Promise.all([night.newFan(4n), appoint(night, "North")]);
  const fan = await visit("#/tickets", { signer, prepare: wrongClock(1) });
  await fan.fill("Tickets to put on the pass", "3");
  await getPass(fan);
  const door = await visitDoor(route, { prepare: wrongClock(-1) });
  const [ahead, behind] = await Promise.all([fan, door].map(({ page }) => page.evaluate("Date.now()")));
  expect((ahead - behind) / 3_600_000).toBeCloseTo(2, 1);

  expect(await door.scan(await photograph(fan))).toBe("How many?");
  await door.inspect("door-how-many");
  await door.fill("People here now", "4");
  await door.sees("At most 3");
  await door.fill("People here now", "2");
  await door.press("Let 2 in");
  await door.says("Admit 2");
  expect(await door.detail()).toBe("1 more can come later.");

  await fan.page.getByText("Show it as text").click();
  await fan.page.locator(".groups span").first().waitFor();
  const text = (await fan.page.locator(".groups").textContent()).toLowerCase();
  await fan.inspect("pass-as-text");
  await door.page.getByText("Type a code").click();
  await door.fill("The pass's code", (text[0] === "7" ? "8" : "7") + text.slice(1));
  await door.press("Check the code");
  await door.says("Mistyped");
  await door.inspect("door-typed");
  expect(await door.page.getByLabel("The pass's code").inputValue()).toHaveLength(text.length);
  await door.fill("The pass's code", text);
  await door.page.keyboard.press("Enter");
  await door.press("Let 1 in");
  await door.says("Admit 1");
  expect(await door.scan(await photograph(fan))).toBe("Already admitted");
  expect(await night.passOf(signer)).toMatchObject({ seats: 3, admitted: 3 });

  const second = await door.page.context().newPage();
  await second.goto(door.page.url());
  await second.getByText("This door is open in another tab").waitFor();
});

test("a door says so if its camera is refused, its link is damaged, or its node turns it away", async () => {
  const route = await appoint(await newNight(), "North");
  const staff = await visit(route.slice(0, -9), {
    prepare: (page) =>
      page.addInitScript(() => {
        navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException("", "NotAllowedError"));
      }),
  });
  await staff.sees("Part of it may have been lost");
  await staff.inspect("door-setup");
  await staff.fill("The door's link or code", route.replace("#/door/", ""));
  await staff.press("Open the door");
  await staff.sees("This page may not use the camera");
  await staff.inspect("door-no-camera");

  // Base58 less its last character may still be a code, but of another entrance.
  const damaged = await visitDoor(`#/door/${sdk.createDoorCode(chain.localnet.cash_mint)}`, {
    says: "Damaged link",
  });
  await damaged.inspect("door-damaged");
  const forbidden = {
    status: 403,
    headers: { "access-control-allow-origin": "*" },
    body: "Access forbidden",
  };
  const turnedAway = await visitDoor(route, {
    ...{ says: "Cannot load", allowedErrors: /403/ },
    prepare: (page) => page.route(`${chain.localnet.url}/`, (request) => request.fulfill(forbidden)),
  });
  expect(await turnedAway.detail()).toContain("403");
  await turnedAway.inspect("door-turned-away");
});
