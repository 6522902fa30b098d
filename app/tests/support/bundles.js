// Builds the app once for the whole run. The development server sends a page as hundreds of modules, so most tests
// get the same code as one bundle.
import { rm } from "node:fs/promises";
import { BLANK_SETTINGS, bundle, newFolder } from "./bundle.js";

export default async function setUp(project) {
  const [development, production] = await Promise.all([newFolder(), newFolder()]);
  // Vite refuses two builds of one project at once.
  await bundle(development, { ...BLANK_SETTINGS, NODE_ENV: "development" });
  await bundle(production, BLANK_SETTINGS);
  project.provide("bundles", { development, production });
  return () => Promise.all([development, production].map((it) => rm(it, { recursive: true, force: true })));
}
