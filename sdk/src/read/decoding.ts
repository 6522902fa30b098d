// Reads bytes that a node has given. They may be cut short, zeroed or false, and the error then names their source.
import { type Address, containsBytes, type Decoder, type ReadonlyUint8Array } from "@solana/kit";
import { LastcallError } from "../errors.js";
import type { Scaled } from "../generated/index.js";

type Account = { address: Address; data: ReadonlyUint8Array };

/** Unix seconds beyond these fit no `Date`. */
const LAST_TIME = 8_640_000_000_000n;
/** Far beyond any curve's, and small enough that a bigint can be shifted by it at once. */
const MAX_SHIFT = 100_000n;

export function damaged({ address, data }: Account, what: string, cause?: unknown): LastcallError {
  const state = data.length > 0 && !data.some(Boolean) ? "zeros" : "bytes";
  const message = `The RPC node gave account ${address} as ${data.length} ${state}, which cannot be ${what}`;
  return new LastcallError("RpcUnavailable", message, { cause });
}

/** What `read` makes of the account's data, if that can be read and `isSound`. `what` is, say, "a market". */
export function decodeAccount<Value>(
  account: Account,
  what: string,
  read: (data: ReadonlyUint8Array) => Value,
  isSound: (value: Value) => boolean = () => true,
): Value {
  let value: Value;
  try {
    value = read(account.data);
  } catch (cause) {
    throw damaged(account, what, cause);
  }
  if (!isSound(value)) throw damaged(account, what);
  return value;
}

/** What the program returned in a simulation. */
export function decodeReturned<Value>(
  returned: ReadonlyUint8Array | null | undefined,
  decoder: Decoder<Value>,
  isSound: (value: Value) => boolean = () => true,
): Value {
  if (!returned) throw new LastcallError("RpcUnavailable", "The RPC node left out the simulation's result");
  const value = tryDecoding(returned, decoder);
  if (value !== null && isSound(value)) return value;
  throw new LastcallError("RpcUnavailable", "The RPC node gave a simulation's result that cannot be read");
}

/** Null unless the bytes are `discriminator` and then such a value. */
export function tryDecoding<Value>(
  bytes: ReadonlyUint8Array,
  decoder: Decoder<Value>,
  discriminator: ReadonlyUint8Array = new Uint8Array(),
): Value | null {
  try {
    return containsBytes(bytes, discriminator, 0) ? decoder.decode(bytes, discriminator.length) : null;
  } catch {
    return null;
  }
}

export function areTimes(...seconds: bigint[]): boolean {
  return seconds.every((it) => it >= -LAST_TIME && it <= LAST_TIME);
}

export function areInRange(...numbers: Scaled[]): boolean {
  return numbers.every(({ shift }) => shift >= -MAX_SHIFT && shift <= MAX_SHIFT);
}
