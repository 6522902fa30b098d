// The rent of accounts of any size, from one account that can be read together with others.
import { address, getF64Decoder, getStructDecoder, getU64Decoder } from "@solana/kit";
import { LastcallError } from "../errors.js";
import { fromDouble, rounded, times } from "../numbers.js";
import type { RawAccount } from "../read/accounts.js";

export const RENT = address("SysvarRent111111111111111111111111111111111");
/** An account pays rent for this many bytes beyond its data. */
export const ACCOUNT_OVERHEAD = 128n;

/** The lamports that keep one byte rent-exempt, given the account at `RENT`. */
export function rentOfByte(sysvar: RawAccount | null | undefined): bigint {
  if (!sysvar) throw new LastcallError("RpcUnavailable", "The RPC node did not return the chain's rent");
  const { yearly, years } = getStructDecoder([
    ["yearly", getU64Decoder()],
    ["years", getF64Decoder()],
  ]).decode(sysvar.data);
  return rounded(times(fromDouble(years), yearly));
}
