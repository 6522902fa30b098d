// One validator and keeper for the whole run. LASTCALL_LOCALNET names the folder of a running one to use instead.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findLocalnet, startLocalnet } from "../../../app/localnet/localnet.ts";

export default async function setUp(project) {
  const given = process.env.LASTCALL_LOCALNET;
  const folder = given ?? (await mkdtemp(join(tmpdir(), "lastcall-localnet-")));
  const { localnet, stop } = given
    ? { localnet: await findLocalnet(given) }
    : await startLocalnet(folder, { rpcPort: 0, stdio: ["ignore", "ignore", "inherit"] });
  if (!localnet) throw new Error(`No localnet is running in ${folder}`);
  process.env.LASTCALL_LOCALNET = folder;
  project.provide("localnet", { ...localnet, folder });
  return async () => {
    if (given) return;
    await stop();
    await rm(folder, { recursive: true, force: true });
  };
}
