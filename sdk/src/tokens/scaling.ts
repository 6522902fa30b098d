// Token-2022 mints whose amounts a wallet multiplies before it shows them. Transfers, and so markets, are in atoms.
import {
  getF64Decoder,
  getI16Decoder,
  getI64Decoder,
  getStructDecoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { mintObject } from "../input/values.js";
import { fromDouble, rounded, times } from "../numbers.js";
import { CLOCK, fetchAccounts, timeOf } from "../read/accounts.js";
import type { Mint } from "../read/balances.js";
import { decodeAccount } from "../read/decoding.js";
import { extensionOf, TOKEN_2022_PROGRAM_ADDRESS } from "./accounts.js";

/** `multiplier` is today's. It is a float in the token program too, and never an amount. */
export type Scaling =
  | { kind: "scaled"; multiplier: number; next: { multiplier: number; from: bigint } | null }
  | { kind: "interest"; multiplier: number; yearlyBps: number };

/** Both extensions begin with their authority. */
const AUTHORITY_BYTES = 32;
const SECONDS_PER_YEAR = 86_400 * 365.24;
const DOUBLE_BITS = 53;

/** Null if wallets show the mint's amounts as `formatAmount` does, and no change is scheduled. */
export async function fetchScaling(
  client: Client,
  asset: Pick<Mint, "mint" | "program">,
): Promise<Scaling | null> {
  mintObject(asset, "asset");
  if (asset.program !== TOKEN_2022_PROGRAM_ADDRESS) return null;
  const [clock, mint] = await fetchAccounts(client, [CLOCK, asset.mint]);
  if (!mint) return null;
  const [interest, scale] = [extensionOf(mint, "interest"), extensionOf(mint, "scale")];
  const now = timeOf(clock);
  return decodeAccount(mint, "a mint", () =>
    interest ? accrued(interest, now) : scale && scheduled(scale, now),
  );
}

/** The atoms to format for the figure that a wallet shows, rounded as the token program rounds it. */
export function toWalletAmount(atoms: bigint, scaling: Scaling | null): bigint {
  // Not `amount`, since a form can multiply its way past what any account holds.
  if (typeof atoms !== "bigint" || atoms < 0n)
    throw new LastcallError("InvalidAmount", "atoms must be a bigint, and not negative");
  if (scaling === null) return atoms;
  const { digits, shift } = times(fromDouble(scaling.multiplier), atoms);
  if (scaling.kind === "interest") return rounded({ digits, shift });
  // It cuts off a product that a float has rounded, which is how 10 times 0.3 comes to 3 and not 2.
  const lost = BigInt(Math.max(Math.min(digits.toString(2).length - DOUBLE_BITS, Number(-shift)), 0));
  return rounded({ digits, shift: -lost }) << (shift + lost);
}

function scheduled(extension: ReadonlyUint8Array, now: bigint): Scaling | null {
  const { before, from, after } = getStructDecoder([
    ["before", getF64Decoder()],
    ["from", getI64Decoder()],
    ["after", getF64Decoder()],
  ]).decode(extension, AUTHORITY_BYTES);
  const multiplier = now >= from ? after : before;
  const next = after === multiplier ? null : { multiplier: after, from };
  return multiplier === 1 && !next ? null : { kind: "scaled", multiplier, next };
}

/** Interest compounds continuously: at an average rate until the last change, and at today's since. */
function accrued(extension: ReadonlyUint8Array, now: bigint): Scaling | null {
  const { start, averageBps, changed, yearlyBps } = getStructDecoder([
    ["start", getI64Decoder()],
    ["averageBps", getI16Decoder()],
    ["changed", getI64Decoder()],
    ["yearlyBps", getI16Decoder()],
  ]).decode(extension, AUTHORITY_BYTES);
  const growth = (bps: number, seconds: bigint): number =>
    Math.exp((bps * Number(seconds)) / SECONDS_PER_YEAR / 10_000);
  const multiplier = growth(averageBps, changed - start) * growth(yearlyBps, now - changed);
  return multiplier === 1 && yearlyBps === 0 ? null : { kind: "interest", multiplier, yearlyBps };
}
