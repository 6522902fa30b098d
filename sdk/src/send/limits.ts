// What a transaction asks for. A leader schedules it by these limits, whatever it then uses.
import { isLastcallError } from "../errors.js";
import { showsExhaustedCompute } from "../read/logs.js";

export const MAX_COMPUTE_UNITS = 1_400_000;
export const MAX_LOADED_BYTES = 64 * 2 ** 20;
/** Some wallets add checks of their own as they sign, whose program is loaded too. */
const SPARE_BYTES = 2 * 2 ** 20;
const SERIALS = 1_024;

/** Without `loadedBytes` the runtime assumes the most. */
export type Limits = { computeUnits: number; loadedBytes?: number | undefined };

let serial = Math.floor(Math.random() * SERIALS);

/** Enough for the price to move past two floors. */
export function tightLimits({ computeUnits, loadedBytes }: Limits, extraUnits: number): Limits {
  return {
    computeUnits: distinct(computeUnits * 1.1 + 4_000 + extraUnits),
    loadedBytes: loadedBytes ? Math.min(loadedBytes + SPARE_BYTES, MAX_LOADED_BYTES) : undefined,
  };
}

/** For a transaction that has run out once already. */
export function wideLimits({ computeUnits }: Limits, extraUnits: number): Limits {
  return { computeUnits: distinct(computeUnits * 1.25 + 30_000 + extraUnits) };
}

/**
 * The same purchase made twice under one blockhash would be one transaction, and the second would report a
 * success that did nothing. A serial number in the limit's last digits tells them apart.
 */
function distinct(computeUnits: number): number {
  serial = (serial + 1) % SERIALS;
  const least = Math.min(Math.ceil(computeUnits), MAX_COMPUTE_UNITS - SERIALS);
  return least + ((serial + SERIALS - (least % SERIALS)) % SERIALS);
}

export function ranOutOfCompute(error: unknown): boolean {
  if (!isLastcallError(error)) return false;
  return error.reason === "ComputationalBudgetExceeded" || showsExhaustedCompute(error.logs);
}

/** Of compute, or of loaded data. Without its logs, a program that was stopped looks like one that crashed. */
export function mayHaveRunOut(error: unknown): boolean {
  if (!isLastcallError(error)) return false;
  const { reason, logs } = error;
  const lacksLogs = logs.length === 0 || logs.includes("Log truncated");
  return (
    reason === "MaxLoadedAccountsDataSizeExceeded" ||
    (reason === "ProgramFailedToComplete" && lacksLogs) ||
    ranOutOfCompute(error)
  );
}
