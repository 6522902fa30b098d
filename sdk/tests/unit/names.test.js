import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";

const FAMILY = "👨‍👩‍👧‍👦";
const SCOTLAND = "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}";

test.each([
  ["nothing", ""],
  ["spaces", " \u00a0\u3000\t"],
  ["a zero-width space", "\u200b"],
  ["Hangul fillers", "\u3164\u115f\u1160\uffa0"],
  ["a braille blank", "\u2800"],
  ["joiners", "\u200c\u200d\u2060\u034f"],
  ["direction marks", "\u200e\u200f\u061c\u202e\u2067"],
  ["accents", "\u0301 \u0308"],
  ["a variation selector and tags", "\ufe0f\u{e0067}\u{e007f}"],
  ["a soft hyphen and a byte-order mark", "\u00ad\ufeff"],
  ["control codes", "\u0007\u0085"],
  ["a missing picture and a null notehead", "\ufffc\u{1d159}"],
])("a name of %s is refused, and shown as none", (_, name) => {
  expect(sdk.nameFault(name)).toContain("nothing to see");
  expect(sdk.shownName(name)).toBe("");
});

test.each(["-", "7", "⠓⠊", "שלום!\u200f", "\u200eShow", "می\u200cخواهم", "नमस्ते", "❤️", FAMILY, SCOTLAND])(
  "%j is accepted, and shown as it is",
  (name) => {
    expect(sdk.nameFault(name)).toBeUndefined();
    expect(sdk.shownName(name)).toBe(name);
  },
);

test.each([
  ["\u202bשלום\u202c", "שלום"],
  ["\u2069Show\u2067", "Show"],
  ["\u202dShow", "Show"],
  ["Gate\u202e21", "Gate\uFFFD21"],
  ["One\r\nTwo\u2029Three", "One Two Three"],
  ["\u001b[2JShow", "\uFFFD[2JShow"],
])("%j is shown as %j, which cannot reach the text around it", (name, shown) => {
  expect(sdk.shownName(name)).toBe(shown);
});

test.each([
  ["x", 65, 64, "1 character"],
  ["я", 37, 64, "5 characters"],
  ["я", 17, 32, "1 character"],
  ["夜", 30, 64, "9 characters"],
  ["e\u0301", 23, 64, "2 characters"],
  [FAMILY, 3, 64, "1 character"],
])("%s, %i times in %i bytes, is too long by %s, and fits without", (character, times, bytes, excess) => {
  expect(sdk.nameFault(character.repeat(times), bytes)).toBe(`That name is too long by ${excess}`);
  expect(sdk.nameFault(character.repeat(times - parseInt(excess)), bytes)).toBeUndefined();
});

test("a huge name is refused without being counted or repeated", () => {
  expect(sdk.nameFault("x".repeat(1_000_000))).toBe("That name is too long by at least 936 characters");
});

test("names that look alike fold alike", () => {
  const alike = ["Gate 1", " gate\u00a0 1", "Ｇａｔｅ　１", "Ga\u200bte 1\u200f"];
  expect(alike.map(sdk.foldName)).toEqual(Array(4).fill("gate 1"));
});

test.each([
  ["\u3164", "nothing to see"],
  ["a\0b", "NUL"],
  ["я".repeat(37), "too long by 5"],
])("a market or an event named %j is refused before the node is asked", async (name, reason) => {
  const signer = await generateKeyPairSigner();
  const refusal = { code: "InvalidName", number: 6008, message: expect.stringContaining(reason) };
  const market = { name, creator: signer, cashMint: signer.address, tokenMint: signer.address };
  const times = { retrieval: 2_000_000_000n, expiry: 2_000_003_600n, reservePrice: 1n };
  await expect(sdk.createMarket({}, { ...market, ...times })).rejects.toMatchObject(refusal);
  const event = { name, organiser: signer, start: times.expiry, seats: 1n, list: 100n };
  await expect(sdk.createEvent({}, event)).rejects.toMatchObject(refusal);
});
