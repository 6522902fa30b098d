// The app as it is deployed.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { bundle, serve } from "./bundle.js";

/** Serves it until `stop` is called or the test ends. With `settings` it is built anew. */
export async function serveBuild(settings) {
  const outDir = settings ? await mkdtemp(join(tmpdir(), "lastcall-app-")) : inject("buildFolder");
  if (settings) {
    onTestFinished(() => rm(outDir, { recursive: true, force: true }));
    await bundle(inject("localnet"), outDir, settings);
  }
  const site = await serve(outDir);
  onTestFinished(site.stop);
  return { outDir, ...site };
}
