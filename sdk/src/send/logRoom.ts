// A node keeps only the beginning of a long log, and the fills in the rest are then missing from the record.
import type { Outcome } from "../read/transactions.js";

const KEPT_BYTES = 10_000;
/** Leaves room for what a wallet adds, and for what changes before the transaction lands. */
const USABLE_BYTES = 9_000;

/** Stops a transaction before it is signed, for a caller that can send less at once. */
export class LogTooLong extends Error {
  /** @param isCut Whether the log would be cut for certain, and not only lack room to spare. */
  constructor(readonly isCut: boolean) {
    super("This transaction would log more than a node keeps");
  }
}

/** Throws `LogTooLong` unless a simulation's log is whole, with room to spare. */
export function refuseLongLog({ logs }: Outcome): void {
  const bytes = logs.reduce((sum, line) => sum + line.length, 0);
  const isCut = bytes >= KEPT_BYTES || logs.includes("Log truncated");
  if (isCut || bytes > USABLE_BYTES) throw new LogTooLong(isCut);
}
