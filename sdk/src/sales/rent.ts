// The rent of accounts of any size, from one account that can be read together with others.
import {
  address,
  getF64Decoder,
  getStructDecoder,
  getU64Decoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import { LastcallError } from "../errors.js";
import { fromDouble, rounded, times, U64_MAX } from "../numbers.js";
import type { RawAccount } from "../read/accounts.js";
import { decodeAccount } from "../read/decoding.js";

export const RENT = address("SysvarRent111111111111111111111111111111111");
/** An account pays rent for this many bytes beyond its data. */
export const ACCOUNT_OVERHEAD = 128n;

/** The lamports that keep one byte rent-exempt, given the account at `RENT`. */
export function rentOfByte(sysvar: RawAccount | null | undefined): bigint {
  if (!sysvar) throw new LastcallError("RpcUnavailable", "The RPC node did not return the chain's rent");
  const decoder = getStructDecoder([
    ["yearly", getU64Decoder()],
    ["years", getF64Decoder()],
  ]);
  const read = (data: ReadonlyUint8Array): bigint => {
    const { yearly, years } = decoder.decode(data);
    return rounded(times(fromDouble(years), yearly));
  };
  return decodeAccount(sysvar, "the chain's rent", read, (rent) => rent > 0n && rent <= U64_MAX);
}
