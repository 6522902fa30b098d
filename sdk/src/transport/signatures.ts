// Agave takes `minContextSlot` as a slot that the server must have reached. In a listing of signatures, Surfpool takes
// it as the oldest slot to list. A listing that it may have cut is therefore asked for again, without it.
import {
  isSolanaError,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND,
} from "@solana/kit";
import { type Call, configOf, notBefore } from "./lag.js";

/** What a node lists if the call names no limit. */
const FULL_PAGE = 1_000;

type Listing = { result: { slot: bigint }[] };

/** `floor` is the slot that `ask` will name, or an earlier one. */
export async function listSignatures(
  call: Call,
  floor: bigint,
  ask: (call: Call) => Promise<unknown>,
): Promise<Listing> {
  const config = configOf(call);
  const first = (await ask(call)) as Listing;
  const namesFloor = notBefore(floor, call) !== call && config?.minContextSlot === undefined;
  const isFull = first.result.length >= (config?.limit ?? FULL_PAGE);
  if (!namesFloor || isFull || first.result.some(({ slot }) => slot < floor)) return first;
  try {
    const params = call.params?.with(1, { ...config, minContextSlot: 0n });
    const second = (await ask({ ...call, params })) as Listing;
    // A server that lags may answer this time, with less.
    return second.result.length > first.result.length ? second : first;
  } catch (error) {
    // Such a server may not know the signature that the page starts from.
    if (isSolanaError(error, SOLANA_ERROR__JSON_RPC__SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND)) return first;
    throw error;
  }
}
