// The one decoder: from a transaction's log to steps and payments. It is the twin of the Rust client's.
import { type Address, type ReadonlyUint8Array, type Signature, unwrapOption } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import * as boxOffice from "../generated/box-office/index.js";
import {
  type Amounts,
  EVENTS,
  type JournalEntry,
  type OrderRef,
  type PlacedOrder,
} from "../generated/index.js";
import { sideOf } from "../read/book.js";
import { decodeEvent, type EventOf, isStamped, type Stamped } from "../read/events.js";
import { dataLinesOf, isWhole } from "../read/logs.js";
import type { Outcome } from "../read/transactions.js";
import { areSound, factsOfEvent, isTime } from "./facts.js";
import { readFills } from "./fills.js";
import type { Fact, Release, SalePayment, Step } from "./step.js";

/** What both programs logged in one transaction. */
export type Logged = {
  signature: Signature;
  steps: Step[];
  salePayments: SalePayment[];
  /** The log was cut short or not to be had, which is a gap for every market that the transaction names. */
  isCut: boolean;
};

/** A numbered event, and the details that have followed it so far. */
type Gathered = {
  event: Stamped;
  /** The box office made the call, so the taker is a sale. */
  isBySale: boolean;
  entries: JournalEntry[];
  /** Some of the instruction's entries have not been read. */
  lacksEntries: boolean;
  details: Fact[];
};

export function decodeTransaction(
  client: Client,
  signature: Signature,
  { logs, hasFailed }: Outcome,
): Logged {
  // A failed transaction did nothing, whatever its log says.
  if (hasFailed) return { signature, steps: [], salePayments: [], isCut: false };
  const boxOfficeAddress = atBoxOffice(client).programAddress;
  const gathered: Gathered[] = [];
  const salePayments: SalePayment[] = [];
  for (const { program, caller, bytes } of dataLinesOf(logs)) {
    if (program === boxOfficeAddress) salePayments.push(...paymentsIn(bytes));
    const event = program === client.programAddress ? decodeEvent(EVENTS, bytes) : null;
    const latest = gathered.at(-1);
    if (event && isStamped(event) && isTime(event.data.stamp.time)) {
      const isBySale = caller === boxOfficeAddress;
      gathered.push({ event, isBySale, entries: [], lacksEntries: false, details: [] });
    } else if (event && latest) addDetail(latest, event);
  }
  const isCut = !isWhole(logs);
  return { signature, steps: gathered.map((it) => stepOf(it, signature, isCut)), salePayments, isCut };
}

function addDetail(gathered: Gathered, { name, data }: EventOf<typeof EVENTS>): void {
  const { market, sequence } = gathered.event.data.stamp;
  if (name === "Filled" && data.market === market && data.sequence === sequence) {
    gathered.entries.push(...data.entries);
    gathered.lacksEntries = data.following > 0;
  } else if (name === "MarketDescribed" && data.market === market) {
    const facts = factsOfEvent(data);
    if (areSound(facts)) gathered.details.push({ type: "described", market: facts });
  } else if (name === "FeesEarned" && data.market === market) {
    gathered.details.push({ type: "feesEarned", owner: data.owner, fees: data.fees });
  }
}

function stepOf(gathered: Gathered, signature: Signature, isCut: boolean): Step {
  const { event, isBySale, entries, lacksEntries, details } = gathered;
  const { market, sequence, time } = event.data.stamp;
  const own = factsOf(event);
  const { fills, shares, isAccountedFor } = readFills(own, entries, isBySale);
  const facts = [...own, ...details, ...shares];
  const isUndescribed = event.name === "MarketCreated" && details.length === 0;
  const hasNoLines = !isCut && entries.length === 0 && !lacksEntries;
  if (hasNoLines && (isUndescribed || !isAccountedFor)) facts.push({ type: "unlogged" });
  else if (lacksEntries || !isAccountedFor) facts.push({ type: "fillsOmitted" });
  const trades = fills.map((fill, index) => ({ sequence, index, time, ...fill, signature }));
  return { market, sequence, time, signature, trades, facts };
}

function factsOf({ name, data }: Stamped): Fact[] {
  switch (name) {
    case "Traded":
      return [{ type: "took", owner: data.trader, side: sideOf(data.side), fill: data.fill }];
    case "OrderPlaced":
      return [placed(data.owner, data)];
    case "OrdersUpdated":
      return [
        ...data.collected.map(({ order, amounts, cancelled }) =>
          released({ owner: data.owner, order, paid: amounts }, cancelled ? "cancelled" : "claimed"),
        ),
        ...data.placed.map((order) => placed(data.owner, order)),
      ];
    case "OrderClaimed":
      return [released(data, "claimed")];
    case "OrderCancelled":
      return [released(data, "cancelled")];
    case "OrderPutOut":
      return [released(data, "putOut")];
    case "Deposited":
      return [{ type: "deposited", owner: data.owner, paid: data.paid }];
    case "Claimed":
      return [{ type: "claimed", owner: data.owner, paid: data.paid }];
    case "MarketClosed":
      return [{ type: "closed", swept: data.swept }];
    default:
      return [];
  }
}

function placed(owner: Address, { side, fill, lots, price, resting }: PlacedOrder): Fact {
  const order = unwrapOption(resting)?.id ?? null;
  return { type: "placed", owner, side: sideOf(side), fill, lots, price, order };
}

function released(
  { owner, order, paid }: { owner: Address; order: OrderRef; paid: Amounts },
  how: Release,
): Fact {
  return { type: "released", owner, side: sideOf(order.side), order: order.id, paid, how };
}

function paymentsIn(bytes: ReadonlyUint8Array): SalePayment[] {
  const event = decodeEvent(boxOffice.EVENTS, bytes);
  switch (event?.name) {
    case "SaleOpened":
      return [{ type: "stocked", sale: event.data.sale, lots: event.data.terms.seats }];
    case "Collected":
      return [{ type: "collected", sale: event.data.sale, paid: event.data.paid }];
    case "Recovered":
      return [{ type: "recovered", sale: event.data.sale, mint: event.data.mint, amount: event.data.amount }];
    default:
      return [];
  }
}
