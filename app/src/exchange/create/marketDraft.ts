// The form for a new market: its defaults, and how its text is read.
import {
  type CreateMarketAction,
  DEFAULT_TERMS,
  type FirstDeposit,
  type PoolKind,
  type Terms,
} from "@lastcall/sdk";
import { readFutureDate, toDateInput } from "../../lib/dateInput";
import type { Currency } from "../../lib/format";
import {
  aboveZero,
  readAddress,
  readAmount,
  readCurrency,
  type Reading,
  readName,
  readTickets,
  toInput,
} from "../../lib/input";
import { DAY, HOUR, MINUTE } from "../../lib/time";
import { settings } from "../../settings";
import { readFirstFloor } from "../provider/floors";
import { readReservePrice } from "./reservePrice";

const EPOCH_UNITS = { seconds: 1n, minutes: MINUTE, hours: HOUR };
const WHOLE_BPS = 10_000n;

export type MarketTextKey =
  | "name"
  | "tokenMint"
  | "cashMint"
  | "retrieval"
  | "reservePrice"
  | "tickets"
  | "price"
  | "floor"
  | "fee"
  | "epoch"
  | "window";

export type MarketDraft = Record<MarketTextKey, string> & {
  pool: PoolKind;
  /** These two concern an invited pool, and `votes` only one that will have partners. */
  partners: "no" | "yes";
  votes: "none" | "kept";
  epochUnit: keyof typeof EPOCH_UNITS;
  auction: Terms["auction"];
};

export function firstMarketDraft(now: bigint): MarketDraft {
  return {
    name: "",
    tokenMint: settings.ticketMint ?? "",
    cashMint: settings.cashMint ?? "",
    retrieval: toDateInput(now - (now % HOUR) + 7n * DAY),
    reservePrice: "",
    pool: "invited",
    partners: "no",
    votes: "none",
    tickets: "100",
    price: "",
    floor: "",
    fee: toInput(BigInt(DEFAULT_TERMS.feeBps), 2),
    epoch: String(DEFAULT_TERMS.epoch / HOUR),
    epochUnit: "hours",
    window: "60",
    auction: DEFAULT_TERMS.auction,
  };
}

export type ReadMarket = {
  errors: Partial<Record<MarketTextKey, string>>;
  deposit?: FirstDeposit;
  /** What the first buyer pays for a ticket, fee included. Null if the pool has none to sell. */
  firstPrice?: bigint | null;
  /** The market is present once nothing is missing or wrong. */
  market?: Omit<CreateMarketAction, "creator">;
};

export function readMarketDraft(draft: MarketDraft, now: bigint, cash: Currency | undefined): ReadMarket {
  const { value: name, error: nameError } = readName(draft.name);
  const [tokenMint, cashMint] = [readAddress(draft.tokenMint), readCurrency(draft.cashMint)];
  const { value: retrieval, error: retrievalError } = readFutureDate(draft.retrieval, now);
  const tickets = readTickets(draft.tickets);
  const price: Reading = cash ? readAmount(draft.price, cash.decimals, aboveZero) : {};
  const reserve: Reading = cash ? readReservePrice(cash, draft.reservePrice, price.value) : {};
  const floor: Reading = cash ? readFirstFloor(cash, draft.floor, price.value) : {};
  // At the default exponent of 1, the price is the deposit's ratio.
  const deposit =
    tickets.value && price.value
      ? { lots: tickets.value, cash: tickets.value * price.value, floor: floor.value }
      : undefined;
  const fee = readAmount(draft.fee || "0", 2, (bps) => bps > 5_000n && "The fee can be 50% at most");
  const epoch: Reading = draft.pool === "invited" ? {} : readAmount(draft.epoch || "0", 0, aboveZero);
  const window = readAmount(draft.window || "0", 0, aboveZero);
  const isSameMint = tokenMint.value && tokenMint.value === cashMint.value;

  const errors = {
    name: nameError,
    tokenMint: tokenMint.error,
    cashMint: isSameMint ? "Tickets and currency must be different tokens" : cashMint.error,
    retrieval: retrievalError,
    reservePrice: reserve.error,
    tickets: tickets.error,
    price: price.error,
    floor: floor.error,
    fee: fee.error,
    epoch: epoch.error,
    window: window.error,
  };
  const isComplete = name && deposit && !Object.values(errors).some(Boolean);
  const firstPrice = deposit && fee.value !== undefined ? firstPriceOf(deposit, fee.value) : undefined;
  const preview = { errors, deposit, firstPrice };
  if (reserve.value === undefined) return preview;
  if (!isComplete || !tokenMint.value || !cashMint.value || !retrieval || !window.value) return preview;
  const market = {
    name,
    retrieval,
    deposit,
    pool: draft.pool,
    tokenMint: tokenMint.value,
    cashMint: cashMint.value,
    expiry: retrieval + window.value * MINUTE,
    epoch: epoch.value && epoch.value * EPOCH_UNITS[draft.epochUnit],
    feeBps: Number(fee.value),
    reservePrice: reserve.value,
    auction: draft.auction,
    ...(rulesOutVotes(draft) && { cMin: DEFAULT_TERMS.c, cMax: DEFAULT_TERMS.c }),
  };
  return { ...preview, market };
}

function rulesOutVotes({ pool, partners, votes }: MarketDraft): boolean {
  return pool === "invited" && partners === "yes" && votes === "none";
}

/** At an exponent of 1 a lot costs the cash over the lots that stay. The program rounds up, even from a whole atom. */
function firstPriceOf({ cash, lots }: FirstDeposit, feeBps: bigint): bigint | null {
  return lots > 1n ? (cash * (WHOLE_BPS + feeBps)) / ((lots - 1n) * WHOLE_BPS) + 1n : null;
}
