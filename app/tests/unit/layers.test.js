// Holds the app's imports to the layers in docs/architecture.md.
import { join } from "node:path";
import { expect, test } from "vitest";
import { findBreaches, findCircles, readImports } from "../../../sdk/tests/unit/imports.js";

/** The files and folders of app/src, lowest first. */
const LAYERS = [
  ["hooks", "lib", "localnet", "settings", "translation", "ui", "wallet"],
  ["exchange"],
  ["entry"],
  ["sales"],
  ["App", "Header", "main"],
];

const imports = readImports(join(import.meta.dirname, "../../src"));

test("each import names a file of its own layer or a lower one", () => {
  expect(imports.get("App.tsx")).toContain(join("entry", "door", "DoorPage.tsx"));
  expect(findBreaches(imports, LAYERS)).toEqual([]);
});

test("no file imports itself, however indirectly", () => {
  expect(findCircles(imports)).toEqual([]);
});
