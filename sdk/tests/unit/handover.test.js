// The Rust client is held to the same sample.
import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";

const sample = readFileSync(new URL("../../../tests/inputs/handover.json", import.meta.url), "utf8").trim();
const fields = JSON.parse(sample);
const [row] = fields.admissions;
const changed = (change) => JSON.stringify({ ...fields, ...change });
const withRow = (change) => changed({ admissions: [row, { ...row, ...change }] });

test("the sample is read, and written back byte for byte", () => {
  const handover = sdk.readHandover(sample);
  expect(handover.admissions[0]).toEqual({ pass: row.pass, id: 2 ** 32 - 1, seats: 2, time: 1_800_000_000n });
  expect(sdk.writeHandover(handover)).toBe(sample);
});

test("a byte-order mark, white space and unknown fields change nothing", () => {
  const spaced = JSON.stringify({ ...fields, note: "From Ann" }, null, 2).replaceAll("\n", "\r\n");
  expect(sdk.readHandover(`\uFEFF \n${spaced}\n`)).toEqual(sdk.readHandover(sample));
});

test("the largest handover that can be written can be read", () => {
  const { entrance, door, admissions } = sdk.readHandover(sample);
  const widest = { ...admissions[0], seats: 2 ** 32 - 1 };
  const full = { entrance, door, admissions: Array(sdk.MAX_HANDOVER_ADMISSIONS).fill(widest) };
  expect(sdk.readHandover(sdk.writeHandover(full)).admissions).toHaveLength(10_000);
  expect(() => sdk.writeHandover({ ...full, admissions: [...full.admissions, widest] })).toThrow("at most");
});

test.each([
  ["nothing", " \n", "It is empty"],
  [
    "a door's link",
    `http://127.0.0.1/#/door/${sdk.createDoorCode(fields.entrance)}`,
    "It is some other text",
  ],
  ["a torn one", sample.slice(0, -3), "Part of it was lost or changed"],
  ["a key file", JSON.stringify(Array(64).fill(7)), "It names no format"],
  ["null", "null", "It names no format"],
  ["a later format", changed({ format: 2 }), "Its format is 2, and this version reads 1"],
  ["a bad door", changed({ door: "North gate" }), "Its door is not an address"],
  ["no rows", changed({ admissions: undefined }), "Its admissions must be an array"],
  ["a row of null", changed({ admissions: [null] }), "Its admissions[0] must be an object"],
  [
    "half a seat",
    withRow({ seats: 0.5 }),
    "Its admissions[1].seats must be a whole number from 0 to 4294967295",
  ],
  ["a wide id", withRow({ id: 2 ** 32 }), "Its admissions[1].id must be a whole number from 0 to 4294967295"],
  [
    "too many rows",
    changed({ admissions: Array(10_001).fill(row) }),
    "Its admissions must have at most 10000 rows",
  ],
  ["too many bytes", changed({ note: "é".repeat(1_000_000) }), "It is over 2,000,000 bytes long"],
])("%s is refused with its cause, and is not repeated", (_, text, reason) => {
  const message = `That is not a door's handover. ${reason}`;
  expect(() => sdk.readHandover(text)).toThrow(expect.objectContaining({ code: "NotAHandover", message }));
});
