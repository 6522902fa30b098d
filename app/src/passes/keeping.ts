// What a phone keeps so that it can show a pass with no network and no wallet.
import { type Entrance, fetchTime, type Pass } from "@lastcall/sdk";
import {
  type Address,
  createKeyPairSignerFromPrivateKeyBytes,
  getBase58Codec,
  type KeyPairSigner,
} from "@solana/kit";
import { shelf } from "../lib/kept";
import { client } from "../settings";

export type KeptPass = { entrance: Entrance; pass: Pass };

/** By address, so that a new key never replaces one that a pass still names. */
const secrets = shelf<string>("passKey");
const passes = shelf<KeptPass>("pass");
/** The chain's time less the phone's, in milliseconds. */
const clock = shelf<number>("clock");

/** It is stored before any pass names it. */
export async function createPassKey(): Promise<Address> {
  const secret = crypto.getRandomValues(new Uint8Array(32));
  const { address } = await createKeyPairSignerFromPrivateKeyBytes(secret);
  secrets.set(address, getBase58Codec().decode(secret));
  return address;
}

export function isOnThisPhone({ key }: Pass): boolean {
  return secrets.get(key) !== undefined;
}

export async function loadPassKey(key: Address): Promise<KeyPairSigner> {
  return createKeyPairSignerFromPrivateKeyBytes(getBase58Codec().encode(secrets.get(key) ?? ""));
}

/** One that has moved away is kept too, so that its page can say so. */
export function keepPass(kept: KeptPass): void {
  const before = passes.get(kept.pass.address);
  if (before ? before.pass.revision <= kept.pass.revision : isOnThisPhone(kept.pass))
    passes.set(kept.pass.address, kept);
}

export const keptPass = passes.get;

/** Those that this phone can show, for events that are not over. */
export function keptPasses(): KeptPass[] {
  return passes.all().filter(({ entrance, pass }) => isOnThisPhone(pass) && chainTime() < entrance.ends);
}

export async function setClock(): Promise<void> {
  clock.set("offset", Number(await fetchTime(client)) * 1_000 - Date.now());
}

/** Right even if the phone's clock is not, as long as nobody has changed that since `setClock`. */
export function chainTime(): bigint {
  return BigInt(Math.round((Date.now() + (clock.get("offset") ?? 0)) / 1_000));
}
