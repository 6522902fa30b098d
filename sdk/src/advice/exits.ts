import { amount } from "../input/values.js";
import { BILLION, bitsOf, fromFixed, least, snapped } from "../numbers.js";
import type { Market } from "../read/market.js";
import type { Position } from "../views/positions.js";

/**
 * The billionths of a position that an exit of `portion` would take today. That is all of it if the rest would be
 * under the minimum deposit.
 */
export function exitPortion({ terms }: Market, { standing }: Position, portion: bigint): bigint {
  const staying = BILLION - least(amount(portion, "portion"), BILLION);
  const keptLots = snapped((bitsOf(fromFixed(standing.lots)) * staying) / BILLION) >> 64n;
  return keptLots < terms.minDeposit ? BILLION : portion;
}
