// The localnet that a run's test files share, on Agave. LASTCALL_LOCALNET names the folder of a running one instead.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findLocalnet, startLocalnet } from "../../../app/localnet/localnet.ts";

export async function startTemporaryLocalnet({ onSurfpool }) {
  const folder = await mkdtemp(join(tmpdir(), "lastcall-localnet-"));
  const stdio = ["ignore", "ignore", "inherit"];
  const { localnet, stop } = await startLocalnet(folder, { rpcPort: 0, onSurfpool, stdio });
  return {
    localnet: { ...localnet, folder },
    stop: () => stop().then(() => rm(folder, { recursive: true, force: true })),
  };
}

async function findGiven(folder) {
  const localnet = await findLocalnet(folder);
  if (!localnet) throw new Error(`No localnet is running in ${folder}`);
  return { localnet: { ...localnet, folder } };
}

export default async function setUp(project) {
  const given = process.env.LASTCALL_LOCALNET;
  const { localnet, stop } = await (given ? findGiven(given) : startTemporaryLocalnet({ onSurfpool: false }));
  project.provide("localnet", localnet);
  return stop;
}
