// A withdrawal pays whole token atoms. Where a ticket is one atom, what is left over can be most of a ticket.
import { formatMicrolots } from "../../lib/format";

/** Less than this rounds to nothing, and more than `MOST_SHOWN` to a whole ticket. */
const LEAST_SHOWN = 5_000n;
const MOST_SHOWN = 990_000n;

/** "0.67 of a ticket", if there is enough to mention. */
export function formatFraction(microlots: bigint | undefined): string | undefined {
  if (microlots === undefined || microlots < LEAST_SHOWN) return undefined;
  return `${formatMicrolots(microlots < MOST_SHOWN ? microlots : MOST_SHOWN)} of a ticket`;
}
