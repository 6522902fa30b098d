// Holds the SDK's imports to the layers in docs/architecture.md.
import { join } from "node:path";
import { expect, test } from "vitest";
import { findBreaches, findCircles, readImports } from "./imports.js";

/** The files and folders of sdk/src, lowest first. */
const LAYERS = [
  ["amounts", "csv", "errors", "excerpt", "generated", "input", "layout", "numbers"],
  ["client", "transport"],
  ["addresses", "read", "tokens"],
  ["send"],
  ["views"],
  ["record", "server"],
  ["advice"],
  ["actions"],
  ["entry"],
  ["sales"],
  ["index"],
];

const imports = readImports(join(import.meta.dirname, "../../src"));

test("each import names a file of its own layer or a lower one", () => {
  expect(imports.get("errors.ts")).toContain(join("generated", "index.ts"));
  expect(findBreaches(imports, LAYERS)).toEqual([]);
});

// Codama's files import each other in circles, so a path is not followed through them.
test("no handwritten file imports itself, however indirectly", () => {
  expect(findCircles(new Map([...imports].filter(([file]) => !file.startsWith("generated"))))).toEqual([]);
});

test("a breach and a circle are both found", () => {
  const planted = new Map(Object.entries({ "low.ts": ["high.ts"], "high.ts": ["low.ts"], "new.ts": [] }));
  expect(findBreaches(planted, [["low"], ["high"]])).toEqual([
    "low.ts imports high.ts",
    "new.ts is in no layer",
  ]);
  expect(findCircles(planted)).toEqual(["low.ts → high.ts → low.ts"]);
});
