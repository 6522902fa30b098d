// A program that was written against a release must still find every name that it imports.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import * as boxOffice from "@lastcall/sdk/generated/box-office";
import { expect, test } from "vitest";
import { readExports } from "./exports.js";

const read = (path) => JSON.parse(readFileSync(join(import.meta.dirname, path), "utf8"));
/** What `readExports` gives for the source of releases 1 and 2, together. Names are only ever added. */
const released = read("../../../tests/inputs/sdk-exports.json");
const today = readExports(join(import.meta.dirname, "../../src"));

test.each([
  [".", sdk],
  ["./generated", generated],
  ["./generated/box-office", boxOffice],
])("%s has every value and type that was released", (entry, module) => {
  const { values, types } = released[entry];
  expect(read("../../package.json").exports).toHaveProperty([entry]);
  expect(values.filter((name) => module[name] === undefined)).toEqual([]);
  expect(types.filter((name) => !today[entry].types.includes(name))).toEqual([]);
});
