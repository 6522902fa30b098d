// What an organiser hands to a door: an entrance's address and the door's secret key, in base58.
import {
  type Address,
  createKeyPairSignerFromPrivateKeyBytes,
  getAddressDecoder,
  getBase58Codec,
  type KeyPairSigner,
} from "@solana/kit";
import { bytesOf } from "../addresses.js";
import { LastcallError } from "../errors.js";
import { text } from "../input/values.js";
import { codesInLink } from "./linkText.js";

const HALF = 32;
const WELL_FORMED = /^[1-9A-HJ-NP-Za-km-z]{64,88}$/;

export type DoorCode = { entrance: Address; key: KeyPairSigner };

/** A new secret. Once its key is appointed, whoever has it can admit. */
export function createDoorCode(entrance: Address): string {
  const secret = crypto.getRandomValues(new Uint8Array(HALF));
  return getBase58Codec().decode(new Uint8Array([...bytesOf(entrance, "entrance"), ...secret]));
}

/** The bare code in a door's link. The error never repeats the text. */
export function findDoorCode(typed: string): string {
  const isWhole = (code: string): boolean =>
    WELL_FORMED.test(code) && getBase58Codec().encode(code).length === 2 * HALF;
  const code = codesInLink(text(typed, "code")).find(isWhole);
  if (!code) throw notACode("It is damaged. Part of it may have been lost");
  return code;
}

/** Takes a link too. */
export async function readDoorCode(typed: string): Promise<DoorCode> {
  const bytes = getBase58Codec().encode(findDoorCode(typed));
  const [first, second] = [bytes.slice(0, HALF), bytes.slice(HALF)];
  // A wallet's key has the same length, with its secret where the address is. No node may be asked for that.
  if ((await createKeyPairSignerFromPrivateKeyBytes(first)).address === getAddressDecoder().decode(second)) {
    throw notACode("It is a wallet's secret key, which you should give to nobody");
  }
  return {
    entrance: getAddressDecoder().decode(first),
    key: await createKeyPairSignerFromPrivateKeyBytes(second),
  };
}

function notACode(reason: string): LastcallError {
  return new LastcallError("NotADoorCode", `That is not a door's code or link. ${reason}`);
}
