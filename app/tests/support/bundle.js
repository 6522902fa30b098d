// The app as static files. It is built once, and each site is a copy with its own settings written in.
import { execFile } from "node:child_process";
import { cp, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { preview } from "vite";
import { CHECKOUT } from "../../localnet/localnet.ts";

/** Vite writes the settings in order of name, so what replaces the last overrides the others. */
export const BLANK_SETTINGS = { VITE_RPC_URL: "-", VITE_PROGRAM_ADDRESS: "-", VITE_CHAIN: "-", VITE_ZZ: "-" };
const LAST_SETTING = /VITE_ZZ:\s*.-./;

export const newFolder = () => mkdtemp(join(tmpdir(), "lastcall-app-"));

export async function bundle(outDir, settings) {
  const env = { ...process.env, NODE_ENV: "production", ...settings };
  const build = ["run", "build", "--workspace", "app", "--", "--outDir", outDir];
  await promisify(execFile)("npm", build, { cwd: CHECKOUT, env });
}

export const serveWith = async (folder, settings) => serve(await copyWith(folder, settings));

/** Copies a bundle that was built with `BLANK_SETTINGS` to a new folder. */
export async function copyWith(folder, settings) {
  const copy = await newFolder();
  await cp(folder, copy, { recursive: true });
  const scripts = (await readdir(copy, { recursive: true })).filter((file) => file.endsWith(".js"));
  for (const file of scripts.map((it) => join(copy, it))) {
    const [before, after] = (await readFile(file, "utf8")).split(LAST_SETTING);
    if (after === undefined) continue;
    await writeFile(file, `${before}...${JSON.stringify(settings)}${after}`);
    return copy;
  }
  throw new Error("The bundle has no place for settings");
}

/** `stop` also deletes the folder. */
export async function serve(outDir) {
  const server = await preview({
    configFile: false,
    build: { outDir },
    preview: { host: "127.0.0.1", port: 0 },
  });
  const stop = () => server.close().then(() => rm(outDir, { recursive: true, force: true }));
  return { url: server.resolvedUrls.local[0], stop };
}
