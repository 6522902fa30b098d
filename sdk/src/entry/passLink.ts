// A link that carries a pass to another browser, which then needs no wallet. docs/passes.md gives its bytes.
import {
  type Address,
  containsBytes,
  createKeyPairSignerFromPrivateKeyBytes,
  getAddressDecoder,
  getBase58Codec,
  type KeyPairSigner,
  type ReadonlyUint8Array,
} from "@solana/kit";
import { bytesOf } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { checked } from "../input/options.js";
import { parseAddress } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import { decodeAll, PASS, type Pass } from "./accounts.js";
import { codesInLink } from "./linkText.js";

const FORMAT = 1;
const [ADDRESS_BYTES, SECRET_BYTES, CHECKSUM_BYTES] = [32, 32, 4];
/** Longer than this format needs, so that a later one's link is told from a damaged one. */
const WELL_FORMED = /^[1-9A-HJ-NP-Za-km-z]{64,400}$/;
const DAMAGED = "This pass's link is damaged. Part of it may have been lost";

/** `secret` is the 32 bytes from which the pass's `key` is made. */
export type PassLink = { pass: Address; secret: ReadonlyUint8Array; key: KeyPairSigner };

/** The link's fragment, `#/pass/CODE`, which goes after the app's address. Whoever has it can use the pass. */
export async function createPassLink(options: Omit<PassLink, "key">): Promise<string> {
  const { pass, secret } = checked(options, { pass: parseAddress, secret: secretBytes });
  const body = new Uint8Array([FORMAT, ...bytesOf(pass, "pass"), ...secret]);
  return `#/pass/${getBase58Codec().decode(new Uint8Array([...body, ...(await checksumOf(body))]))}`;
}

/** Takes a link or its bare code, and needs no network. The error never repeats the text. */
export async function readPassLink(typed: string): Promise<PassLink> {
  const bodies = await Promise.all(codesInLink(typed).map(bodyOf));
  const body = bodies.find((it) => it !== undefined);
  if (!body) throw new LastcallError("NotAPassLink", DAMAGED);
  if (body[0] !== FORMAT) {
    const message = `This pass's link is in format ${String(body[0])}, which needs a newer version of Lastcall`;
    throw new LastcallError("NotAPassLink", message);
  }
  const secret = body.slice(1 + ADDRESS_BYTES);
  if (secret.length !== SECRET_BYTES) throw new LastcallError("NotAPassLink", DAMAGED);
  const key = await createKeyPairSignerFromPrivateKeyBytes(secret);
  return { pass: getAddressDecoder().decode(body, 1), secret, key };
}

/** The pass that a link names, or null once it has closed. If its `key` is not the link's, it has moved since. */
export async function fetchPassAt(client: Client, address: Address): Promise<Pass | null> {
  const accounts = await fetchAccounts(client, [parseAddress(address, "pass")]);
  return decodeAll(client, PASS, accounts)[0] ?? null;
}

/** A code's bytes before its checksum, if that is right. */
async function bodyOf(code: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  if (!WELL_FORMED.test(code)) return undefined;
  const bytes = getBase58Codec().encode(code);
  const body = bytes.slice(0, -CHECKSUM_BYTES);
  return containsBytes(bytes, await checksumOf(body), body.length) ? body : undefined;
}

async function checksumOf(body: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", body), 0, CHECKSUM_BYTES);
}

function secretBytes(value: unknown, name: string): Uint8Array {
  if (value instanceof Uint8Array && value.length === SECRET_BYTES) return value;
  throw new LastcallError("InvalidOption", `${name} must be a Uint8Array of ${SECRET_BYTES} bytes`);
}
