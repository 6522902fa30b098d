// The record for a spreadsheet. The CLI writes the same files.
import { formatAmount } from "../amounts.js";
import { asText, type Cell, dateOf, toCsv } from "../csv.js";
import type { Amounts } from "../generated/index.js";
import { describeGap } from "./gaps.js";
import type { Trades } from "./gathering.js";
import type { Statement } from "./statement.js";
import type { Volume } from "./sums.js";
import type { Takings } from "./takings.js";

/** A row for each fill, and then one for each gap. */
export function tradesToCsv({ market, trades, gaps }: Pick<Trades, "market" | "trades" | "gaps">): string {
  const rows = trades.map(({ time, kind, buyer, seller, tokens, cash, price, signature }) => [
    dateOf(time),
    kind,
    buyer,
    seller,
    formatAmount(tokens, market.tokenDecimals),
    formatAmount(cash, market.cashDecimals),
    formatAmount(price, market.cashDecimals),
    // A node can list anything as a signature.
    /^\w+$/.test(signature) ? signature : asText(signature),
  ]);
  const gapRows = gaps.map((gap) => ["", "gap", "", "", "", "", "", asText(describeGap(gap))]);
  return toCsv("time,kind,buyer,seller,tokens,cash,price,signature", [...rows, ...gapRows]);
}

/** The sale's own trades, so that the `cash` column adds up to what it earned. */
export function takingsToCsv(takings: Takings): string {
  return tradesToCsv(takings);
}

/** A row for each figure, and then one for each gap. */
export function statementToCsv(statement: Statement): string {
  const { market, auction, gaps } = statement;
  const traded = ({ lots, cash }: Volume): Amounts => ({ tokens: lots * market.lotSize, cash });
  const items: Record<string, Partial<Amounts>> = {
    put_in: statement.putIn,
    took_out: statement.tookOut,
    still_in: statement.stillIn,
    bought: traded(statement.bought),
    sold: traded(statement.sold),
    fees_paid: { cash: statement.feesPaid },
    fees_earned: { cash: statement.feesEarned },
    liquidated: statement.liquidated,
    auction_bought: traded(auction.bought),
    auction_sold: traded(auction.sold),
    auction_as_provider: auction.asProvider,
    result: statement.result,
    against_holding: { cash: statement.againstHolding?.gain },
  };
  const rows = Object.entries(items).map(([item, { tokens, cash }]) => [
    item,
    cellOf(tokens, market.tokenDecimals),
    cellOf(cash, market.cashDecimals),
  ]);
  return toCsv("item,tokens,cash", [...rows, ...gaps.map((gap) => ["gap", "", asText(describeGap(gap))])]);
}

function cellOf(atoms: bigint | undefined, decimals: number): Cell {
  return atoms === undefined ? atoms : formatAmount(atoms, decimals);
}
