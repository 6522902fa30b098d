// The form for a new event: its defaults, and how its text is read.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { readReservePrice } from "../../exchange/create/reservePrice";
import { readFutureDate, toDateInput } from "../../lib/dateInput";
import { type Currency, formatNumber } from "../../lib/format";
import { aboveZero, readAddress, readAmount, readCurrency, type Reading, readName } from "../../lib/input";
import { DAY, HOUR, MINUTE } from "../../lib/time";
import { settings } from "../../settings";

export type EventTextKey =
  | "name"
  | "start"
  | "seats"
  | "list"
  | "lowest"
  | "highest"
  | "reservePrice"
  | "cashMint"
  | "tokenMint"
  | "salesClose";

/** A price limit that is left empty follows the price. An empty `tokenMint` issues new tickets. */
export type EventDraft = Record<EventTextKey, string> & {
  /** At face value all three limits are the price, whatever was typed for them. */
  pricing: "demand" | "faceValue";
};

export function firstEventDraft(now: bigint): EventDraft {
  return {
    ...{ name: "", seats: "", list: "", lowest: "", highest: "", reservePrice: "", tokenMint: "" },
    pricing: "demand",
    start: toDateInput(now - (now % HOUR) + 30n * DAY),
    cashMint: settings.cashMint ?? "SOL",
    salesClose: String(sdk.DEFAULT_SALES_CLOSE / MINUTE),
  };
}

type Errors = Partial<Record<EventTextKey, string>>;
export type Prices = Omit<sdk.SaleTerms, "seats"> & { reservePrice: bigint };

export type ReadEvent = {
  errors: Errors;
  /** A default stands in for each limit that is empty or refused. */
  prices: Prices | undefined;
  /** The event is present once nothing is missing or wrong. */
  event: Omit<sdk.CreateEventAction, "organiser"> | undefined;
};

export function readEventDraft(draft: EventDraft, now: bigint, cash: Currency | undefined): ReadEvent {
  const name = readName(draft.name);
  const seats = readAmount(draft.seats, 0, (value) =>
    value > sdk.MAX_SEATS
      ? `An event can have ${formatNumber(sdk.MAX_SEATS, 0)} seats at most`
      : aboveZero(value),
  );
  const [tokenMint, cashMint] = [readAddress(draft.tokenMint), readCashMint(draft)];
  const { prices, errors: priceErrors } = readPrices(draft, cash);
  const { times, errors: timeErrors } = readTimes(draft, now);
  const isSameMint = tokenMint.value && tokenMint.value === cashMint.value;
  const errors = {
    ...{ ...priceErrors, ...timeErrors, name: name.error, seats: seats.error, cashMint: cashMint.error },
    tokenMint: isSameMint ? "Tickets and currency must be different tokens" : tokenMint.error,
  };
  const mints = { cashMint: cashMint.value, tokenMint: tokenMint.value };
  const event =
    name.value && seats.value && prices && times && !Object.values(errors).some(Boolean)
      ? { ...prices, ...times, ...mints, name: name.value, seats: seats.value }
      : undefined;
  return { errors, prices, event };
}

export function readCashMint({ cashMint }: EventDraft): Reading<Address> {
  return cashMint.trim() === "" ? { error: "Enter the currency's address" } : readCurrency(cashMint);
}

function readPrices(draft: EventDraft, cash: Currency | undefined): { prices?: Prices; errors: Errors } {
  if (!cash) return { errors: {} };
  const { value: list, error } = readAmount(draft.list, cash.decimals, aboveZero);
  if (!list) return { errors: { list: error } };
  if (draft.pricing === "faceValue") {
    return { prices: { list, lowest: list, highest: list, reservePrice: list }, errors: {} };
  }
  const low = readAmount(draft.lowest, cash.decimals, (value) =>
    value > list ? "At most the price" : aboveZero(value),
  );
  const high = readAmount(draft.highest, cash.decimals, (value) => value < list && "At least the price");
  const reserve = readReservePrice(cash, draft.reservePrice, list);
  const defaults = sdk.defaultLimits(list);
  const [lowest, highest] = [low.value ?? defaults.lowest, high.value ?? defaults.highest];
  return {
    prices: { list, lowest, highest, reservePrice: reserve.value ?? sdk.defaultReservePrice(lowest) },
    errors: { lowest: low.error, highest: high.error, reservePrice: reserve.error },
  };
}

function readTimes(
  draft: EventDraft,
  now: bigint,
): { times?: { start: bigint; retrieval: bigint }; errors: Errors } {
  const { value: start, error: startError } = readFutureDate(draft.start, now);
  const { value: minutes, error } = readAmount(draft.salesClose || "0", 0, aboveZero);
  if (!start || !minutes) return { errors: { start: startError, salesClose: error } };
  const retrieval = start - minutes * MINUTE;
  if (retrieval > now) return { times: { start, retrieval }, errors: {} };
  return {
    errors: { start: "Sales would have ended already. Start later, or end them later under More settings" },
  };
}
