// What a phone keeps so that it can show a pass with no network and no wallet.
import type { Entrance, Pass, PassLink } from "@lastcall/sdk";
import {
  type Address,
  createKeyPairSignerFromPrivateKeyBytes,
  getBase58Codec,
  type ReadonlyUint8Array,
} from "@solana/kit";
import { checkRoom } from "../../lib/storage";
import { storedValues } from "../../lib/storedValues";
import { chainTime } from "./clock";

export type KeptPass = { entrance: Entrance; pass: Pass };

/** Keys are kept by their address, so that a new key never replaces one that a pass still names. */
const secrets = storedValues<string>("passKey");
const passes = storedValues<KeptPass>("pass");

/** A pass and its entrance take about 1,500 characters. */
const ROOM_FOR_A_PASS = 4_000;

/** A key is stored before any pass names it. This throws the cause if the browser could not keep key and pass. */
export async function createPassKey(): Promise<Address> {
  checkRoom(ROOM_FOR_A_PASS);
  const secret = crypto.getRandomValues(new Uint8Array(32));
  const { address } = await createKeyPairSignerFromPrivateKeyBytes(secret);
  secrets.set(address, getBase58Codec().decode(secret));
  return address;
}

/** A link's key joins those that the phone has. It throws the cause if the browser could not keep the pass. */
export function keepLinkedKey({ key, secret, pass }: PassLink): void {
  if (secrets.get(key.address) && passes.get(pass)) return;
  checkRoom(ROOM_FOR_A_PASS);
  secrets.set(key.address, getBase58Codec().decode(secret));
}

export function isOnThisPhone({ key }: Pass): boolean {
  return secrets.get(key) !== undefined;
}

export function keptSecret(key: Address): ReadonlyUint8Array | undefined {
  const secret = secrets.get(key);
  return secret === undefined ? undefined : getBase58Codec().encode(secret);
}

/** A pass that has moved away is kept too, so that its page can say so. */
export function keepPass(kept: KeptPass): void {
  const before = passes.get(kept.pass.address);
  if (before ? before.pass.revision <= kept.pass.revision : isOnThisPhone(kept.pass))
    passes.trySet(kept.pass.address, kept);
}

export const keptPass = passes.get;

/** The passes that this phone can show, for events that are not over. */
export function keptPasses(): KeptPass[] {
  return passes.all().filter(({ entrance, pass }) => isOnThisPhone(pass) && chainTime() < entrance.ends);
}
