// Writes src/generated from the IDLs. With --check, fails if what is there is out of date.
import { cp, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Idl, readTree, render } from "./render.ts";

const committed = join(import.meta.dirname, "../src/generated");
const readIdl = async (name: string): Promise<Idl> =>
  JSON.parse(await readFile(join(import.meta.dirname, `../../idl/${name}.json`), "utf8")) as Idl;
const fresh = await mkdtemp(join(tmpdir(), "lastcall-sdk-"));
try {
  await render(await readIdl("lastcall"), fresh, ".");
  await render(await readIdl("box_office"), fresh, "box-office");
  if (process.argv.includes("--check")) {
    const [wanted, found] = await Promise.all([readTree(fresh), readTree(committed)]);
    const files = new Set([...wanted.keys(), ...found.keys()]);
    const stale = [...files].filter((file) => wanted.get(file) !== found.get(file));
    if (stale.length > 0) {
      console.error(`sdk/src/generated does not match the IDLs (${stale.join(", ")}). Run: npm run generate`);
      process.exitCode = 1;
    }
  } else {
    await rm(committed, { recursive: true, force: true });
    await cp(fresh, committed, { recursive: true });
  }
} finally {
  await rm(fresh, { recursive: true, force: true });
}
