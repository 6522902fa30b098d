// A wallet that both the SDK and the command line can use, for one test.
import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import * as kit from "@solana/kit";
import { onTestFinished } from "vitest";
import { localnet } from "./chain.js";

const CACHE = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
const CLI = process.env.LASTCALL_CLI ?? join(CACHE, "lastcall/host/debug/lastcall");

/** `run` gives a command's JSON. */
export async function newTerminal() {
  const seed = crypto.getRandomValues(new Uint8Array(32));
  const owner = await kit.createKeyPairSignerFromPrivateKeyBytes(seed);
  const folder = await mkdtemp(join(tmpdir(), "lastcall-terminal-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  const keypair = join(folder, "keypair.json");
  await writeFile(keypair, JSON.stringify([...seed, ...kit.getAddressEncoder().encode(owner.address)]));
  const settings = [
    "--config",
    join(localnet.folder, "config.yml"),
    "--keypair",
    keypair,
    "--yes",
    "--output=json",
  ];
  const run = async (...words) =>
    JSON.parse((await promisify(execFile)(CLI, [...words, ...settings])).stdout);
  return { owner, run };
}
