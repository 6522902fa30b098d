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
    const picture = async () =>
      drawn(await sdk.signPassCode({ pass, key, now: await sdk.fetchTime(client) }));
    return { owner, picture };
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
export async function visitDoor(route, { prepare, allowedErrors, ...options } = {}) {
  const staff = await visit(route, {
    ...options,
    // Chromium has a hint for the canvas that the QR library makes.
    allowedErrors: { test: (text) => text.includes("willReadFrequently") || allowedErrors?.test(text) },
    prepare: (page) => Promise.all([page.addInitScript(installCamera), prepare?.(page)]),
  });
  const { page } = staff;
  const answer = page.getByRole("region", { name: "Answer" });
  const headline = () => answer.getByRole("heading").innerText();
  const door = {
    ...staff,
    says: (expected) => expect.poll(headline).toEqual(expected),
    /** Holds a picture up until the door reacts, and gives its headline once it has decided. */
    async scan(picture) {
      await page.evaluate((url) => window.holdUp(url), picture);
      await expect.poll(headline).not.toBe("Checking…");
      return headline();
    },
    detail: () => answer.locator("p").last().innerText(),
    shows: (...badges) =>
      expect.poll(() => page.locator(".door .badges .badge").allInnerTexts()).toEqual(badges),
    setOffline: (isOffline) => page.context().setOffline(isOffline),
  };
  await door.says("Ready");
  return door;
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

  let [loweredAt, observer] = [-Infinity];
  /** Resolves at the answer's first change. `holdUp.times` has every change, in milliseconds from the first frame. */
  window.holdUp = async (src) => {
    const picture = Object.assign(new Image(), { src });
    await picture.decode();
    const scene = sceneWith(picture);
    // A door takes a code that was in sight two seconds ago for the same person's.
    await new Promise((resolve) => setTimeout(resolve, loweredAt + 2_500 - performance.now()));
    const [times, began] = [(window.holdUp.times = []), performance.now()];
    held = scene;
    film();
    await new Promise((resolve) => {
      observer?.disconnect();
      observer = new MutationObserver(() => resolve(times.push(performance.now() - began)));
      observer.observe(document.querySelector("[aria-label=Answer]"), { childList: true });
    });
    [held, loweredAt] = [undefined, performance.now()];
    film();
  };
}
