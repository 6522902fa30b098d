// What a fan shows at the door. docs/passes.md gives its bytes.
import {
  type Address,
  containsBytes,
  getBaseXResliceCodec,
  getPublicKeyFromAddress,
  getU32Codec,
  type KeyPairSigner,
  type ReadonlyUint8Array,
  type SignatureBytes,
  signBytes,
  verifySignature,
} from "@solana/kit";
import { bytesOf } from "../addresses.js";
import { checked } from "../input/options.js";
import { keyPairSigner, passObject, text, time } from "../input/values.js";
import type { Pass } from "./accounts.js";
import * as scanned from "./scannedText.js";

/** Seconds for which a code is good, either side of the door's time. */
export const CODE_LIFE = 60n;

/** Crockford's, which has no letters that people take for digits. */
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const WELL_FORMED = /^[\dA-HJKMNP-TV-Z]{120}$/;
const [ENTRANCE_BYTES, HOLDER_BYTES] = [2, 4];

/** It names its pass by the first bytes of two addresses, to be short enough to type. */
export type PassCode = Record<"entrance" | "holder", ReadonlyUint8Array> & {
  time: bigint;
  signature: SignatureBytes;
};

/** `age` is in seconds, and negative for a code from the future. */
export type Judgement =
  | { kind: "valid"; pass: Pass }
  | { kind: "stale"; age: bigint }
  /** `isUnchecked` says that the door could not ask the chain, where the pass may have a newer key. */
  | { kind: "forged"; isUnchecked?: true }
  | { kind: "notAPass"; hint?: "keyboardLayout" }
  | { kind: "otherEvent" | "mistyped" };

/** A code of this event, still to be judged, or the answer for a text that is none. */
export type Reading = PassCode | Judgement;

/** `key` is the one that the pass names, and `now` the chain's time. It needs no network. */
export async function signPassCode(options: {
  pass: Pass;
  key: KeyPairSigner;
  now: bigint;
}): Promise<string> {
  const { pass, key, now } = checked(options, { pass: passObject, key: keyPairSigner, now: time });
  const bytes = [
    ...bytesOf(pass.entrance, "pass.entrance").slice(0, ENTRANCE_BYTES),
    ...startOfHolder(pass),
    ...getU32Codec().encode(now),
    ...(await signBytes(key.keyPair.privateKey, messageOf(pass.address, now))),
  ];
  return getBaseXResliceCodec(ALPHABET, 5).decode(new Uint8Array([...bytes, parityOf(bytes)]));
}

export function startOfHolder({ holder }: Pass): ReadonlyUint8Array {
  return bytesOf(holder, "pass.holder").slice(0, HOLDER_BYTES);
}

/** Takes either case, with spaces or dashes anywhere, and a scanner's prefix or a bad read in front. */
export function readPassCode(typed: string, entrance: Address): Reading {
  if (text(typed, "code").length > scanned.MAX_SCAN_CHARACTERS) return { kind: "notAPass" };
  const plain = scanned.plainOf(typed);
  const code = lastCodeIn(plain);
  if (code && containsBytes(bytesOf(entrance, "entrance"), code.entrance, 0)) return code;
  if (code && scanned.isSymbologyPrefix(plain.slice(0, -scanned.CODE_CHARACTERS))) {
    return { kind: "otherEvent" };
  }
  const fault = scanned.faultOf(typed);
  return fault === "mistyped" ? { kind: fault } : { kind: "notAPass", ...(fault && { hint: fault }) };
}

/**
 * Every way to read a scan, the likeliest first. A layout that swaps two letters leaves a text that looks like a
 * code, so only a signature can tell which reading is right. If none is signed, the first gives the answer.
 */
export function readScan(typed: string, entrance: Address): [Reading, ...Reading[]] {
  const asTyped = readPassCode(typed, entrance);
  if (typed.length > scanned.MAX_SCAN_CHARACTERS) return [asTyped];
  const [first, ...others] = scanned
    .underOtherLayouts(typed)
    .map((mended) => readPassCode(mended, entrance))
    .filter((reading) => !("kind" in reading) || reading.kind === "otherEvent");
  if (!first) return [asTyped];
  return scanned.faultOf(typed) === "mistyped" ? [asTyped, first, ...others] : [first, ...others, asTyped];
}

/** Whether a text's last characters have the form of any event's code. */
export function endsInPassCode(typed: string): boolean {
  return lastCodeIn(scanned.plainOf(typed)) !== undefined;
}

function lastCodeIn(whole: string): PassCode | undefined {
  const plain = whole.slice(-scanned.CODE_CHARACTERS);
  if (!WELL_FORMED.test(plain)) return undefined;
  const bytes = getBaseXResliceCodec(ALPHABET, 5).encode(plain);
  if (parityOf([...bytes]) !== 0) return undefined;
  return {
    entrance: bytes.slice(0, ENTRANCE_BYTES),
    holder: bytes.slice(ENTRANCE_BYTES, 6),
    time: BigInt(getU32Codec().decode(bytes, 6)),
    signature: bytes.slice(10, -1) as SignatureBytes,
  };
}

/** The judgement of the reading that a pass's key signed, or else of the first. */
export async function judgeScan(
  [first, ...others]: [Reading, ...Reading[]],
  named: (holder: ReadonlyUint8Array) => Iterable<Pass>,
  now: bigint,
): Promise<Judgement> {
  const judge = async (it: Reading): Promise<Judgement> =>
    "kind" in it ? it : judgePassCode(it, named(it.holder), now);
  const isGenuine = ({ kind }: Judgement): boolean => kind === "valid" || kind === "stale";
  const likeliest = await judge(first);
  return isGenuine(likeliest)
    ? likeliest
    : ((await Promise.all(others.map(judge))).find(isGenuine) ?? likeliest);
}

/** `named` are the event's passes whose holders begin as the code says. Their seats are not looked at. */
export async function judgePassCode(code: PassCode, named: Iterable<Pass>, now: bigint): Promise<Judgement> {
  let kind: "notAPass" | "forged" = "notAPass";
  for (const pass of named) {
    kind = "forged";
    if (!(await isSigned(code, pass))) continue;
    const age = now - code.time;
    return age > CODE_LIFE || age < -CODE_LIFE ? { kind: "stale", age } : { kind: "valid", pass };
  }
  return { kind };
}

async function isSigned({ time, signature }: PassCode, { address, key }: Pass): Promise<boolean> {
  try {
    return await verifySignature(await getPublicKeyFromAddress(key), signature, messageOf(address, time));
  } catch (error) {
    // A holder can name any 32 bytes as their key, and some browsers refuse those that are off the curve.
    if (error instanceof Error && error.name === "DataError") return false;
    throw error;
  }
}

function messageOf(pass: Address, time: bigint): Uint8Array {
  const label = new TextEncoder().encode("lastcall pass");
  return new Uint8Array([...label, ...bytesOf(pass, "pass.address"), ...getU32Codec().encode(time)]);
}

/** Any one wrong character changes it, so a slip of the finger is not taken for a forgery. */
function parityOf(bytes: number[]): number {
  return bytes.reduce((parity, byte) => parity ^ byte, 0);
}
