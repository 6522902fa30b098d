// Events, fans' phones, and doors whose camera sees whatever a test holds up.
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { encodeQR } from "qr";
import { expect } from "vitest";
import { client, DOLLAR, localnet, newWallet } from "../../../sdk/tests/support/chain.js";
import { visit } from "./browser.js";

/** What the browser logs when it has no network. */
export const NO_NETWORK = /ERR_INTERNET_DISCONNECTED|ERR_CONNECTION_REFUSED|WebSocket/;

export async function newNight(name = "Harbour lights, live") {
  const organiser = await newWallet({});
  const start = (await sdk.fetchTime(client)) + 86_400n;
  const event = { organiser, name, start, seats: 400n, list: 50n * DOLLAR, cashMint: localnet.cash_mint };
  const market = await sdk.fetchMarket(client, (await sdk.createEvent(client, event)).market);
  const entrance = await sdk.fetchEntrance(client, await sdk.findEntranceAddress(client, market.address));

  async function newFan(lots) {
    const owner = await newWallet();
    await sdk.buy(client, { market, owner, lots, maxCash: lots * 150n * DOLLAR });
    return owner;
  }

  /** A pass with no page. `picture` draws its code. */
  async function newHolder(seats = 1n) {
    const [owner, key] = await Promise.all([newFan(seats), generateKeyPairSigner()]);
    await sdk.redeem(client, { entrance, owner, seats, key: key.address });
    const pass = await passOf(owner);
    const code = async () => sdk.signPassCode({ pass, key, now: await sdk.fetchTime(client) });
    return { owner, code, picture: async () => drawn(await code()) };
  }

  const passOf = ({ address }) => sdk.fetchPass(client, entrance.address, address);
  return { organiser, market, entrance, newFan, newHolder, passOf };
}

/** The door's route. */
export async function appoint({ organiser, entrance }, name) {
  const code = sdk.createDoorCode(entrance.address);
  const key = (await sdk.readDoorCode(code)).key.address;
  await sdk.appointDoor(client, { organiser, entrance, key, name });
  return `#/door/${code}`;
}

export const drawn = (text) =>
  `data:image/gif;base64,${Buffer.from(encodeQR(text, "gif", { border: 4, scale: 8 })).toString("base64")}`;

/** A picture of a QR code, as a user's screen shows it now. */
export async function photograph({ page }, name = "Your pass's code") {
  return `data:image/png;base64,${(await page.getByRole("img", { name }).screenshot()).toString("base64")}`;
}

/** From My tickets. */
export async function getPass(fan) {
  await fan.page.getByRole("checkbox", { name: "I understand that this cannot be undone" }).check();
  await fan.press("Get my pass");
  await fan.page.getByRole("img", { name: "Your pass's code" }).waitFor();
}

/** For `prepare`. It lasts through a reload. */
export const wrongClock = (hours) => (page) =>
  page.addInitScript((error) => {
    window.Date = class extends Date {
      static now = () => super.now() + error;
      constructor(...given) {
        super(...(given.length > 0 ? given : [Date.now()]));
      }
    };
  }, hours * 3_600_000);

/** Opens a door on a phone with no wallet, and waits until it is ready. */
export async function visitDoor(route, { prepare, allowedErrors, says = "Ready", ...options } = {}) {
  const staff = await visit(route, {
    ...options,
    // Chromium has a hint for the canvas that the QR library makes.
    allowedErrors: { test: (text) => text.includes("willReadFrequently") || allowedErrors?.test(text) },
    prepare: (page) =>
      Promise.all([page.addInitScript(installCamera), page.addInitScript(recordAnswers), prepare?.(page)]),
  });
  const { page } = staff;
  const answer = page.getByRole("region", { name: "Answer" });
  const headline = () => answer.getByRole("heading").innerText();
  let session;
  const door = {
    ...staff,
    says: (expected) => expect.poll(headline).toEqual(expected),
    /** Holds a picture up until the door reacts, and gives its headline once it has decided. */
    async scan(picture, { isNextInLine = false } = {}) {
      await page.evaluate((given) => window.holdUp(...given), [picture, isNextInLine]);
      await expect.poll(headline).not.toBe("Checking…");
      return headline();
    },
    /** Presses keys as fast as a scanner does. `typedBy` gives what each types under the device's layout. */
    async scanKeys(text, { ending = "Enter", typedBy = (it) => it } = {}) {
      session ??= await page.context().newCDPSession(page);
      const keys = [...text].map((it) => ({ key: typedBy(it), text: typedBy(it), code: placeOf(it) }));
      if (ending) keys.push({ key: ending, code: ending, text: "\r", windowsVirtualKeyCode: 13 });
      await Promise.all(
        keys.map((key) => session.send("Input.dispatchKeyEvent", { type: "keyDown", ...key })),
      );
    },
    /** Each answer since the page loaded, with the milliseconds for which it stayed. */
    answers: () =>
      page.evaluate("window.answers.filter(({ number, headline }) => number && headline !== 'Checking…')"),
    detail: () => answer.locator("p").last().innerText(),
    shows: (...badges) =>
      expect.poll(() => page.locator(".door .badges .badge").allInnerTexts()).toEqual(badges),
    setOffline: (isOffline) => page.context().setOffline(isOffline),
  };
  await door.says(says);
  return door;
}

const placeOf = (character) => (/\d/.test(character) ? `Digit${character}` : `Key${character.toUpperCase()}`);

function recordAnswers() {
  window.answers = [];
  new MutationObserver(() => {
    const panel = document.querySelector(".verdict");
    const [, number, pass] =
      /Scan (\d+)(?: · Pass (\w+))?/.exec(panel?.querySelector(".caption")?.textContent) ?? [];
    const [headline, detail] = ["h2", "p"].map((it) => panel?.querySelector(it)?.textContent);
    const [last, at] = [window.answers.at(-1), performance.now()];
    if (last?.number === number && last?.headline === headline) return;
    if (last) last.stayedMs = at - last.at;
    window.answers.push({ number, pass, headline, detail, at, isGreen: panel?.classList.contains("go") });
  }).observe(document, { subtree: true, childList: true, characterData: true });
}

/** Frames of 1280 by 720 in a camera's format, in which a picture is held a little askew. */
function installCamera() {
  const [codedWidth, codedHeight] = [1280, 720];
  function sceneWith(picture) {
    const scene = new OffscreenCanvas(codedWidth, codedHeight).getContext("2d");
    scene.fillStyle = "#555";
    scene.fillRect(0, 0, codedWidth, codedHeight);
    scene.translate(650, 350);
    scene.rotate(0.1);
    if (picture) scene.drawImage(picture, -160, -160, 320, 320);
    const { data } = scene.getImageData(0, 0, codedWidth, codedHeight);
    // Brightness, and then colour planes that are all grey.
    return new Uint8Array(codedWidth * codedHeight * 1.5).map((_, pixel) => data[4 * pixel + 1] ?? 128);
  }

  let empty, held, frames;
  function film() {
    const format = {
      format: "I420",
      codedWidth,
      codedHeight,
      timestamp: Math.round(performance.now() * 1_000),
    };
    frames?.write(new VideoFrame(held ?? empty, format)).catch(() => (frames = undefined));
  }
  // Tests share the machine, so an empty scene gets few frames.
  setInterval(() => held && film(), 33);
  setInterval(film, 500);
  navigator.mediaDevices.getUserMedia = async () => {
    const track = new window.MediaStreamTrackGenerator({ kind: "video" });
    [empty, frames] = [sceneWith(), track.writable.getWriter()];
    return new MediaStream([track]);
  };

  let changedAt = -Infinity;
  let observer;
  /** Resolves at the answer's first change. `holdUp.times` has every change, in milliseconds from the first frame. */
  window.holdUp = async (src, isNextInLine) => {
    const picture = Object.assign(new Image(), { src });
    await picture.decode();
    const scene = sceneWith(picture);
    // An answer stays for up to two seconds, and for two more the door takes that pass for the same person's.
    const wait = isNextInLine ? 0 : Math.max(changedAt, window.answers.at(-1).at) + 4_500 - performance.now();
    if (window.answers.some(({ number }) => number) || changedAt > 0)
      await new Promise((resolve) => setTimeout(resolve, wait));
    const [times, began] = [(window.holdUp.times = []), performance.now()];
    const headings = () => document.querySelector("[aria-label=Answer] h2");
    let [heading, text] = [headings(), headings().textContent];
    held = scene;
    film();
    await new Promise((resolve, reject) => {
      setTimeout(reject, 60_000, new Error("The door did not react to the picture"));
      observer?.disconnect();
      observer = new MutationObserver(() => {
        if (headings() === heading && headings().textContent === text) return;
        [heading, text, changedAt] = [headings(), headings().textContent, performance.now()];
        resolve(times.push(changedAt - began));
      });
      observer.observe(document.querySelector("[aria-label=Answer]"), {
        subtree: true,
        childList: true,
        characterData: true,
      });
    });
    held = undefined;
    film();
  };
}
