// Surfpool misreads `minContextSlot`. It is one server, which cannot lag behind itself, so it is told of no slot.

/** Surfpool takes the slot as the one whose height is wanted, or as the oldest to list. */
export const MISREAD_BY_SURFPOOL = new Set(["getBlockHeight", "getSignaturesForAddress"]);

/** For a result of `getLatestBlockhash`, which every send asks for anyway. */
export function isFromSurfpool(result: unknown): boolean {
  return (result as { value: { blockhash: string } }).value.blockhash.startsWith("SURFNET");
}
