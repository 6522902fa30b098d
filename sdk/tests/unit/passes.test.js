// The Rust client is held to the same file.
import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { createKeyPairSignerFromPrivateKeyBytes } from "@solana/kit";
import { expect, test } from "vitest";
import { judgeScan, readPassCode, readScan, startOfHolder } from "../../src/entry/passCode.ts";

const [cases, { scans }] = ["passes", "scans"].map((name) =>
  JSON.parse(readFileSync(new URL(`../../../tests/inputs/${name}.json`, import.meta.url), "utf8")),
);
const { entrance, holder, code } = cases;
const now = BigInt(cases.time);
const secret = new Uint8Array(32).fill(7);
const key = await createKeyPairSignerFromPrivateKeyBytes(secret);
const pass = {
  ...{ address: cases.pass, entrance, holder, key: key.address, issued: now, revision: 1n },
  ...{ seats: 2, admitted: 1, excess: 0, admissions: [{ id: 1, door: 0, seats: 1, time: now + 60n }] },
};

async function judge(text, age, passes = [pass]) {
  const named = (holder) => passes.filter((it) => startOfHolder(it).join() === holder.join());
  const { kind, hint } = await judgeScan(readScan(text, entrance), named, now + BigInt(age));
  return hint ?? kind;
}

test("a pass's code is the one worked out apart from the SDK", async () => {
  expect(await sdk.signPassCode({ pass, key, now })).toBe(code);
});

test.each(cases.scans)("a scan: %s", async (_, text, age, answer) => {
  expect(await judge(text, age)).toBe(answer);
});

test.each(scans)("a scanner: %s", async (_, text, answer) => {
  expect(await judge(text, 0)).toBe(answer);
});

test("a Y typed for a Z is a slip, though a layout swaps the two", async () => {
  const slips = [...code.matchAll(/[YZ]/g)].map(({ 0: right, index }) =>
    judge(code.slice(0, index) + (right === "Y" ? "Z" : "Y") + code.slice(index + 1), 0),
  );
  expect(new Set(await Promise.all(slips))).toEqual(new Set(["mistyped"]));
});

test("any one wrong character is a slip, and never a forgery", async () => {
  const slips = [...code].flatMap((right, at) =>
    [..."0123456789ABCDEFGHJKMNPQRSTVWXYZ".replace(right, "")].map(
      (wrong) => readPassCode(code.slice(0, at) + wrong + code.slice(at + 1), entrance).kind,
    ),
  );
  expect(slips).toEqual(Array(120 * 31).fill("mistyped"));
});

test("a stranger's pass whose holder begins the same, with any key, does not shut the real one out", async () => {
  const stranger = { ...pass, address: holder, key: cases.pass };
  expect(await judge(code, 0, [stranger, pass])).toBe("valid");
  expect(await judge(code, 0, [stranger])).toBe("forged");
});

test.each(cases.cells)("the text %j stays text in a spreadsheet", (text, cell) => {
  expect(sdk.passesToCsv({ name: text }, [pass], [{ number: 0, name: text }]).split("\r\n")).toEqual([
    "\uFEFFevent,pass,holder,seats,admitted,excess,issued,last_admitted,doors,restored",
    `${cell},${pass.address},${holder},2,1,0,2027-01-15T08:00:00Z,2027-01-15T08:01:00Z,${cell},0`,
    "",
  ]);
});
