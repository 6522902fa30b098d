// A door with a queue in front of it, on the app as it is deployed.
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import { client } from "../../../sdk/tests/support/chain.js";
import { interceptRpc } from "../support/browser.js";
import { serveBuild } from "../support/sites.js";
import { appoint, newNight, NO_NETWORK, visitDoor } from "../support/door.js";
import { fullHouse } from "../support/house.js";

const labelOf = ({ address }) => address.slice(0, 4);
const brief = (answers) => answers.map(({ number, pass, headline }) => [Number(number), pass, headline]);

/** Chromium's offline mode spares the WebSockets that are open, which a real outage does not. */
function breakableSockets() {
  const open = [];
  let isCut = false;
  const line = {
    heardSinceCut: "",
    prepare: (page) =>
      page.routeWebSocket(/./, (socket) => {
        if (isCut) return socket.close();
        open.push(socket);
        socket.connectToServer().onMessage((message) => {
          line.heardSinceCut += message;
          socket.send(message);
        });
      }),
    async setCut(value) {
      isCut = value;
      await Promise.all(open.splice(0).map((socket) => socket.close()));
      line.heardSinceCut = "";
    },
  };
  return line;
}

test("100 fans come through one door by keyboard scanner, one a second, with an outage in the middle", async () => {
  const [night, site] = await Promise.all([fullHouse(101), serveBuild()]);
  const { entrance, holders } = night;
  const [mover, ...fans] = holders;
  const line = breakableSockets();
  const door = await visitDoor(await appoint(night, "North gate"), {
    ...{ url: site.url, allowedErrors: NO_NETWORK },
    prepare: line.prepare,
  });
  await door.shows("Online", "All sent");
  const listed = await sdk.listPasses(client, entrance.address);
  const offset = await sdk.fetchClockOffset(client);
  const codeOf = (key) => {
    const pass = listed.find(({ holder }) => holder === key.address);
    return sdk.signPassCode({ pass, key, now: BigInt(Math.round((Date.now() + offset) / 1_000)) });
  };

  const began = performance.now();
  for (const [place, fan] of fans.entries()) {
    await sleep(began + place * 1_000 - performance.now());
    await door.scanKeys(await codeOf(fan));
    if (place === 40 || place === 60)
      await Promise.all([door.setOffline(place === 40), line.setCut(place === 40)]);
  }
  await expect.poll(door.answers).toHaveLength(100);
  const answers = await door.answers();
  expect(brief(answers)).toEqual(fans.map((fan, place) => [place + 1, labelOf(fan), "Admit 1"]));
  expect(answers.filter(({ isGreen, stayedMs = Infinity }) => !isGreen || stayedMs < 750)).toEqual([]);
  const wasOffline = answers.map(({ detail }) => detail === "Not checked with other doors.");
  expect([wasOffline[0], wasOffline[50], wasOffline[99]]).toEqual([false, true, false]);

  await door.shows("Online", "All sent");
  const passes = await sdk.listPasses(client, entrance.address);
  const counts = new Map(passes.map((it) => [it.holder, [it.admitted, it.excess, it.admissions.length]]));
  expect(holders.map(({ address }) => counts.get(address))).toEqual([
    [0, 0, 0],
    ...Array(100).fill([1, 0, 1]),
  ]);
  await door.inspect("door-queue");

  expect(line.heardSinceCut).toContain("programNotification");
  const key = (await generateKeyPairSigner()).address;
  await sdk.replacePassKey(client, { entrance, owner: mover, payer: night.organiser, key });
  await sleep(sdk.HEARD_WITHIN_MS / 5);
  await door.scanKeys(await codeOf(mover));
  await door.says("Forged code");
});

test("scans keep their own answers through a question, a bad read, another layout, a reload and a revocation", async () => {
  const night = await newNight();
  const [group, pair, single, reloaded, last] = await Promise.all([3n, 2n, 1n, 1n, 1n].map(night.newHolder));
  let afterSending;
  let isCutOff = false;
  const door = await visitDoor(await appoint(night, "North"), {
    allowedErrors: { test: (text) => NO_NETWORK.test(text) || text.includes("ERR_FAILED") },
    prepare: (page) =>
      interceptRpc(page, async ({ method }, forward) => {
        if (isCutOff) return undefined;
        const answer = await forward();
        if (method === "sendTransaction") afterSending?.();
        return answer;
      }),
  });

  // The scanner types into the question's field, and its Enter must not answer for the first fan.
  await door.scanKeys(await group.code());
  await door.page.getByLabel("People here now").focus();
  await door.scanKeys(await group.code());
  expect(await door.page.getByLabel("People here now").inputValue()).toBe("3");
  await door.scanKeys(`]Q1${await pair.code()}`);
  await door.says("Nobody admitted");
  await door.inspect("door-skipped");
  await door.press("Let 2 in");

  // Greek is a layout that only the keys' places can undo.
  await door.page.getByText("Type a code").click();
  await door.fill("The pass's code", "7416W");
  await door.scanKeys((await single.code()).slice(0, 50), { ending: null });
  await expect.poll(async () => (await door.answers()).at(-1).headline).toBe("Not a pass");
  const inGreek = (key) => (/\d/.test(key) ? key : String.fromCharCode(key.charCodeAt(0) + 0x350));
  await door.scanKeys(await single.code(), { typedBy: inGreek });
  await door.says("Admit 1");
  expect(await door.page.getByLabel("The pass's code").inputValue()).toBe("7416W");
  expect(brief(await door.answers())).toEqual([
    [1, labelOf(group.owner), "How many?"],
    [1, labelOf(group.owner), "Nobody admitted"],
    [2, labelOf(pair.owner), "How many?"],
    [2, labelOf(pair.owner), "Admit 2"],
    [3, undefined, "Not a pass"],
    [4, labelOf(single.owner), "Admit 1"],
  ]);

  const sent = new Promise((resolve) => (afterSending = resolve));
  await door.scanKeys(await reloaded.code());
  await sent;
  await door.page.reload();
  await door.page.getByText(`Scan 5 · Pass ${labelOf(reloaded.owner)}`).waitFor();
  await door.scanKeys(await reloaded.code());
  await expect
    .poll(async () => brief(await door.answers()).at(-1))
    .toEqual([5, labelOf(reloaded.owner), "Admit 1"]);
  expect(await door.page.getByRole("list", { name: "Earlier scans" }).innerText()).toContain("Admit 2");

  isCutOff = true;
  await door.setOffline(true);
  const [{ key }] = await sdk.listDoors(client, night.entrance.address);
  await sdk.revokeDoor(client, { entrance: night.entrance, organiser: night.organiser, key });
  await door.scanKeys(await last.code());
  await door.shows("Offline", "1 to send");
  isCutOff = false;
  await door.setOffline(false);
  await door.sees("1 admission cannot be sent");
  await door.says("Door revoked");
  await door.inspect("door-handover");
  const [file] = await Promise.all([door.page.waitForEvent("download"), door.press("Save the file")]);
  const handover = sdk.readHandover(await readFile(await file.path(), "utf8"));
  await sdk.recordHandover(client, { organiser: night.organiser, handover });
  await door.shows("Online", "All sent");
  const passes = await Promise.all([group, pair, single, reloaded, last].map((it) => night.passOf(it.owner)));
  expect(passes.map(({ admitted, excess }) => admitted + excess)).toEqual([0, 2, 1, 1, 1]);
});
