// The form for a new market: its defaults, and how its text is read.
import { type CreateMarketAction, DEFAULT_TERMS, type Terms } from "@lastcall/sdk";
import { type Address, isAddress } from "@solana/kit";
import { aboveZero, readAmount, type Reading, toInput } from "../lib/input";
import { DAY, fromDateInput, HOUR, MINUTE, toDateInput } from "../lib/time";
import { settings } from "../settings";

const MAX_NAME_BYTES = 64;

export const EPOCH_UNITS = { seconds: 1n, minutes: MINUTE, hours: HOUR };

export type TextKey =
  "name" | "tokenMint" | "cashMint" | "retrieval" | "reservePrice" | "fee" | "epoch" | "window";

export type Draft = Record<TextKey, string> & {
  epochUnit: keyof typeof EPOCH_UNITS;
  auction: Terms["auction"];
};

export function firstDraft(now: bigint): Draft {
  return {
    name: "",
    tokenMint: settings.ticketMint ?? "",
    cashMint: settings.cashMint ?? "",
    retrieval: toDateInput(now - (now % HOUR) + 7n * DAY),
    reservePrice: "",
    fee: toInput(BigInt(DEFAULT_TERMS.feeBps), 2),
    epoch: String(DEFAULT_TERMS.epoch / HOUR),
    epochUnit: "hours",
    window: "60",
    auction: DEFAULT_TERMS.auction,
  };
}

export function readAddress(text: string): Reading<Address> {
  const trimmed = text.trim();
  if (trimmed === "") return {};
  return isAddress(trimmed) ? { value: trimmed } : { error: "That is not a Solana address" };
}

export type ReadDraft = {
  errors: Partial<Record<TextKey, string>>;
  /** Present once nothing is missing or wrong. */
  market?: Omit<CreateMarketAction, "creator">;
};

export function readDraft(draft: Draft, now: bigint, cashDecimals: number | undefined): ReadDraft {
  const name = draft.name.trim();
  const [tokenMint, cashMint] = [readAddress(draft.tokenMint), readAddress(draft.cashMint)];
  const retrieval = fromDateInput(draft.retrieval);
  const reserve: Reading = cashDecimals === undefined ? {} : readAmount(draft.reservePrice, cashDecimals);
  const fee = readAmount(draft.fee || "0", 2, (bps) => bps > 5_000n && "The fee can be 50% at most");
  const epoch = readAmount(draft.epoch || "0", 0, aboveZero);
  const window = readAmount(draft.window || "0", 0, aboveZero);
  const isNameTooLong = new TextEncoder().encode(name).length > MAX_NAME_BYTES;
  const isSameMint = tokenMint.value && tokenMint.value === cashMint.value;

  const errors = {
    name: isNameTooLong ? "That name is too long" : undefined,
    tokenMint: tokenMint.error,
    cashMint: isSameMint ? "Tickets and currency must be different tokens" : cashMint.error,
    retrieval: retrieval === null || retrieval <= now ? "Choose a time in the future" : undefined,
    reservePrice: reserve.error,
    fee: fee.error,
    epoch: epoch.error,
    window: window.error,
  };
  const isComplete = name && !Object.values(errors).some(Boolean);
  if (reserve.value === undefined) return { errors };
  if (!isComplete || !tokenMint.value || !cashMint.value || !retrieval || !epoch.value || !window.value) {
    return { errors };
  }
  const market = {
    name,
    retrieval,
    tokenMint: tokenMint.value,
    cashMint: cashMint.value,
    expiry: retrieval + window.value * MINUTE,
    epoch: epoch.value * EPOCH_UNITS[draft.epochUnit],
    feeBps: Number(fee.value),
    reservePrice: reserve.value,
    auction: draft.auction,
  };
  return { errors, market };
}
