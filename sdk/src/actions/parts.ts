// Sends a trade or an order as several transactions, if the log of one would not hold its fills.
import { warnIf, type Warning } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { isLastcallError, LastcallError } from "../errors.js";
import type { Fill } from "../generated/index.js";
import { greatest } from "../numbers.js";
import { fetchBook, rank, type Side } from "../read/book.js";
import type { Market } from "../read/market.js";
import { ENTRIES_IN_A_LOG } from "../send/crank.js";
import type { Receipt } from "../send/deliver.js";
import type { Vet } from "../send/execute.js";
import { LogTooLong, refuseLongLog } from "../send/logRoom.js";
import { quoteBuy, quoteSell } from "../views/quotes.js";
import { announceWarnings, type Warned } from "./onWarnings.js";

/** `fill` is null if the node does not say. */
type Sent = Receipt & { fill: Fill | null };

/** What a receipt adds if a trade or an order did not fit one log. Its own signature and slot are the last part's. */
export type InParts = {
  /** Each transaction that filled some of it, oldest first. */
  parts?: Receipt[];
  warnings?: Warning[];
};

/** How one kind of request is quoted, divided and sent. */
export type Divisible<Request, Result extends Sent> = {
  side: Side;
  quote: (request: Request) => Promise<Fill>;
  /** The request for just the `front` of the `whole` that `request` fills. Null if it must not be divided so. */
  part: (request: Request, front: Fill, whole: Fill) => Request | null;
  /** What is left to ask for after `part`, which has `filled`. */
  rest: (request: Request, part: Request, filled: Fill | null, whole: Fill) => Request;
  send: (request: Request, vet?: Vet) => Promise<Result>;
};

/** A trade or an order was sent in parts, and one failed after others had landed. `cause` is that part's error. */
export class PartlyFilledError extends LastcallError {
  constructor(
    /** The sum of the parts that landed; null if the node keeps no history. */
    readonly fill: Fill | null,
    readonly parts: Receipt[],
    cause: unknown,
  ) {
    const filled = fill ? `, ${fill.lots} lots for ${fill.cash} cash atoms` : "";
    const reason = cause instanceof Error ? cause.message : String(cause);
    const signature = isLastcallError(cause) ? cause.signature : undefined;
    const message = `Only part of this was done${filled}, and the rest failed: ${reason}`;
    super("PartlyFilled", message, { cause, signature });
  }
}

type Place = Warned & { market: Market };

/** The last part's result, with the `fill` of them all. None is sent unless a simulation of the whole has succeeded. */
export async function sendInParts<Request, Result extends Sent>(
  client: Client,
  action: Place,
  request: Request,
  divisible: Divisible<Request, Result>,
): Promise<Result & InParts> {
  const parts: Receipt[] = [];
  let fill: Fill | null = { lots: 0n, cash: 0n, bookLots: 0n, cutShort: false };
  for (;;) {
    const { result, rest, warnings } = await sendNextPart(client, action, request, divisible).catch(
      (error: unknown) => {
        throw parts.length > 0 ? new PartlyFilledError(fill, parts, error) : error;
      },
    );
    if (!rest && parts.length + warnings.length === 0) return result;
    parts.push({ signature: result.signature, slot: result.slot });
    fill = fill && result.fill && sum(fill, result.fill);
    if (!rest) return { ...result, fill, parts, warnings };
    request = rest;
  }
}

/** Sends what cannot be divided, and warns first if the record will have a gap. */
export async function sendWhole<Result>(
  action: Warned,
  send: (vet?: Vet) => Promise<Result>,
): Promise<Result & { warnings: Warning[] }> {
  const sent = await tryToFit(send);
  if (!(sent instanceof LogTooLong)) return { ...sent, warnings: [] };
  const warnings = await warnOfGap(action, sent);
  return { ...(await send()), warnings };
}

/** Sends all of the request, or else the front of it, and then also gives the rest. */
async function sendNextPart<Request, Result extends Sent>(
  client: Client,
  action: Place,
  request: Request,
  { side, quote, part: partOf, rest: restOf, send }: Divisible<Request, Result>,
): Promise<{ result: Result; rest?: Request; warnings: Warning[] }> {
  const all = await tryToFit((vet) => send(request, vet));
  if (!(all instanceof LogTooLong)) return { result: all, warnings: [] };

  const [whole, queue] = await Promise.all([quote(request), fetchQueue(client, action.market, side)]);
  // Opening token accounts can take half of the log.
  for (let orders = ENTRIES_IN_A_LOG; orders > 0; orders >>= 1) {
    const front = await quoteFront(client, action.market, side, whole, queue.slice(0, orders));
    if (!front) continue;
    const part = partOf(request, front, whole);
    if (!part) break;
    const result = await tryToFit((vet) => send(part, vet));
    if (result instanceof LogTooLong) continue;
    return { result, rest: restOf(request, part, result.fill, whole), warnings: [] };
  }
  const warnings = await warnOfGap(action, all);
  return { result: await send(request), warnings };
}

async function tryToFit<Result>(send: (vet: Vet) => Promise<Result>): Promise<Result | LogTooLong> {
  try {
    return await send(refuseLongLog);
  } catch (error) {
    if (error instanceof LogTooLong) return error;
    throw error;
  }
}

async function warnOfGap(action: Warned, { isCut }: LogTooLong): Promise<Warning[]> {
  const warnings = warnIf(isCut, "GapInRecord");
  await announceWarnings(action, warnings);
  return warnings;
}

type Resting = { lots: bigint; price: bigint };

/** The live orders that a taker on `side` meets, best first. */
async function fetchQueue(client: Client, market: Market, side: Side): Promise<Resting[]> {
  const opposite = side === "buy" ? "sell" : "buy";
  const { rows, now } = await fetchBook(client, market, opposite);
  return rank(opposite, rows).filter(({ lots, goodTill }) => lots > 0n && now <= goodTill);
}

/** The beginning of a fill, up to the end of the `best` orders. Null if that is all of it. */
async function quoteFront(
  client: Client,
  market: Market,
  side: Side,
  whole: Fill,
  best: Resting[],
): Promise<Fill | null> {
  const bookLots = best.reduce((total, { lots }) => total + lots, 0n);
  const limit = best.at(-1)?.price;
  if (limit === undefined || bookLots >= whole.bookLots) return null;
  const quote = await (side === "buy" ? quoteBuy : quoteSell)(client, { market, lots: whole.lots, limit });
  // Later orders at the same price are in the quote too.
  const beyond = greatest(quote.bookLots - bookLots, 0n);
  return {
    lots: quote.lots - beyond,
    cash: quote.cash - beyond * limit,
    bookLots: quote.bookLots - beyond,
    cutShort: false,
  };
}

function sum(earlier: Fill, later: Fill): Fill {
  return {
    lots: earlier.lots + later.lots,
    cash: earlier.cash + later.cash,
    bookLots: earlier.bookLots + later.bookLots,
    cutShort: later.cutShort,
  };
}
