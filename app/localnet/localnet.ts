// Finds a running localnet, or starts one.
import { type ChildProcess, spawn, spawnSync, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Address, createSolanaRpc } from "@solana/kit";

export const CHECKOUT = join(import.meta.dirname, "../..");
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** `localnet.json` */
export type Localnet = {
  url: string;
  websocket_url: string;
  program_id: Address;
  box_office_id: Address;
  wallet: string;
  faucet: string;
  cash_mint: Address;
  token_mint: Address;
  market: Address;
  /** The sample event's market. */
  event: Address;
  validator: "agave" | "surfpool";
};

export async function findLocalnet(folder: string): Promise<Localnet | null> {
  try {
    const found = JSON.parse(await readFile(join(folder, "localnet.json"), "utf8")) as Localnet;
    // One that was killed leaves its file behind, and another may have its port by now.
    const { value } = await createSolanaRpc(found.url)
      .getAccountInfo(found.cash_mint, { encoding: "base64" })
      .send({ abortSignal: AbortSignal.timeout(10_000) });
    return value && found;
  } catch {
    return null;
  }
}

/** npm leaves Surfpool out where it has no build, and a build may not load with the system's C library. */
export function hasSurfpool(): boolean {
  return (
    spawnSync(join(CHECKOUT, "node_modules/.bin/jiti"), [join(CHECKOUT, "migrations/surfpool.ts")]).status ===
    0
  );
}

/** Starts a command of `./run`, which ends with this process at the latest. */
export function run(args: string[], stdio: StdioOptions): ChildProcess {
  const child = spawn(process.env.LASTCALL_RUN ?? join(CHECKOUT, "run"), args, { stdio });
  const [kill, exit] = [() => child.kill(), () => process.exit()];
  process.once("exit", kill);
  for (const signal of STOP_SIGNALS) process.once(signal, exit);
  child.once("exit", () => {
    process.off("exit", kill);
    for (const signal of STOP_SIGNALS) process.off(signal, exit);
  });
  return child;
}

/** Runs `./run localnet` until `stop` is called or this process ends. */
export async function startLocalnet(
  folder: string,
  { rpcPort, onSurfpool, stdio }: { rpcPort?: number; onSurfpool?: boolean; stdio: StdioOptions },
): Promise<{ localnet: Localnet; stop: () => Promise<void> }> {
  const port = rpcPort === undefined ? [] : ["--rpc-port", String(rpcPort)];
  const node = onSurfpool ? ["--surfpool"] : [];
  const child = run(["localnet", "--dir", folder, ...port, ...node], stdio);
  await once(child, "spawn");
  const ended = once(child, "exit");

  async function stop(): Promise<void> {
    child.kill();
    await ended;
  }

  while (child.exitCode === null && child.signalCode === null) {
    const localnet = await findLocalnet(folder);
    if (localnet) return { localnet, stop };
    await sleep(250);
  }
  throw new Error("The localnet did not start; its own message is above");
}
