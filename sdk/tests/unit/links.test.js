import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { createKeyPairSignerFromPrivateKeyBytes, getAddressEncoder, getBase58Decoder } from "@solana/kit";
import { expect, test } from "vitest";

const cases = JSON.parse(readFileSync(new URL("../../../tests/inputs/links.json", import.meta.url), "utf8"));
const { pass, entrance, passLink, doorLink, wrappings } = cases;
const APP = "http://127.0.0.1/app/?ref=a/b";
const DAMAGED = "This pass's link is damaged. Part of it may have been lost";
const secret = new Uint8Array(32).fill(7);
const key = { address: (await createKeyPairSignerFromPrivateKeyBytes(secret)).address };
const codeOf = (link) => link.split("/").at(-1);

test("a pass's link has the bytes of the sample", async () => {
  expect(await sdk.createPassLink({ pass, secret })).toBe(passLink);
  await expect(sdk.createPassLink({ pass, secret: new Uint8Array(64) })).rejects.toThrow(
    "secret must be a Uint8Array of 32 bytes",
  );
});

test.each(wrappings)("a link is read between %j and %j", async (before, after) => {
  const wrapped = (fragment) => before + APP + fragment + after;
  expect(await sdk.readPassLink(wrapped(passLink))).toMatchObject({ pass, secret, key });
  expect(await sdk.readDoorCode(wrapped(doorLink))).toMatchObject({ entrance, key });
  expect(sdk.findDoorCode(wrapped(doorLink))).toBe(codeOf(doorLink));
});

test.each([
  ["bare", codeOf],
  ["bare, with tracking text", (link) => `${codeOf(link)}&fbclid=Ab1`],
  ["in groups", (link) => codeOf(link).replace(/.{8}/g, "$&-")],
  ["wrapped in a quoted email", (link) => `<${APP}${link.slice(0, 50)}\n> \u200b${link.slice(50)}>.`],
  ["after another link", (link) => `Event: ${APP}#/market/${entrance} Yours: ${APP}${link}`],
  ["inside a redirect", (link) => `http://127.0.0.1/out?to=${encodeURIComponent(APP + link)}&h=AT0`],
])("a code is read %s", async (_, mangle) => {
  expect(await sdk.readPassLink(mangle(passLink))).toMatchObject({ pass, key });
  expect(await sdk.readDoorCode(mangle(doorLink))).toMatchObject({ entrance, key });
});

test("a pass's link that is cut, or has a character lost, doubled or changed, is called damaged", async () => {
  const code = codeOf(passLink);
  const damaged = [...code].flatMap((character, at) => {
    const [start, end] = [code.slice(0, at), code.slice(at + 1)];
    return [
      start,
      ...["", character + character, character === "x" ? "y" : "x"].map((it) => start + it + end),
    ];
  });
  const others = [cases.passLinkWithAShortSecret, doorLink, code.toLowerCase(), "2".repeat(1_000_000)];
  for (const text of [...damaged, ...others]) {
    await expect(sdk.readPassLink(text)).rejects.toMatchObject({ code: "NotAPassLink", message: DAMAGED });
  }
});

test("a pass's link of a later format is not called damaged", async () => {
  await expect(sdk.readPassLink(cases.passLinkOfFormat2)).rejects.toThrow(
    "This pass's link is in format 2, which needs a newer version of Lastcall",
  );
});

test("each door's code is new, and names its entrance", async () => {
  const code = sdk.createDoorCode(entrance);
  expect(await sdk.readDoorCode(code)).toMatchObject({ entrance });
  expect(sdk.createDoorCode(entrance)).not.toBe(code);
});

test.each([
  ["a torn code", doorLink.slice(0, -8), "It is damaged. Part of it may have been lost"],
  [
    "a wallet's secret key",
    getBase58Decoder().decode(new Uint8Array([...secret, ...getAddressEncoder().encode(key.address)])),
    "It is a wallet's secret key, which you should give to nobody",
  ],
])("%s is no door's code, and is not repeated", async (_, text, reason) => {
  await expect(sdk.readDoorCode(text)).rejects.toMatchObject({
    code: "NotADoorCode",
    message: `That is not a door's code or link. ${reason}`,
  });
});

test.each([
  pass,
  `${pass}.`,
  `(“${pass}”),`,
  `${pass}%29`,
  `${APP}#/market/${pass}/provide&fbclid=Ab1`,
  `<http://127.0.0.1/token/${pass}?cluster=devnet#holders>`,
])("the address in %s is found", (text) => {
  expect(sdk.findAddressInText(text)).toBe(pass);
});

test.each([
  ["two addresses", `${pass}, ${entrance}`],
  ["two in one path", `${pass}/${entrance}`],
  ["a full stop for a character", `${pass.slice(0, 20)}.${pass.slice(21)}`],
  ["a Cyrillic letter for the last", `${pass.slice(0, -1)}\u041d`],
  ["a secret link", APP + passLink],
])("no address is guessed from %s", (_, text) => {
  expect(sdk.findAddressInText(text)).toBe(undefined);
});
