// A sale's float: the SOL that it holds beyond its own rent, from which reprices pay for new rows in the book.
import { getTransferSolInstruction } from "@solana-program/system";
import { PROGRESS } from "../actions/optionRules.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { BOOK_ROW_BYTES, FLOAT_ROWS_PER_RUNG } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { amount, saleObject, signer } from "../input/values.js";
import { greatest, least } from "../numbers.js";
import { CLOCK, fetchAccounts, type RawAccount, timeOf } from "../read/accounts.js";
import type { Receipt } from "../send/deliver.js";
import { send, type Sender } from "../send/execute.js";
import { ACCOUNT_OVERHEAD } from "./rent.js";
import { isSaleOver, type Sale, saleOf } from "./sale.js";

export type Float = {
  lamports: bigint;
  /** The rows that those pay for. */
  rows: bigint;
  /** The lamports that it lacks if every rung were to lose its row before every reprice to come. Above zero, it is low. */
  shortfall: bigint;
};

/** The asks of 1, 2, 4, … tickets that hold this many seats. */
export function rungCount(seats: bigint): bigint {
  return seats === 0n ? 0n : BigInt(seats.toString(2).length);
}

/** The most new rows that `reprices` can need. A rung frees its row only by selling, so one for each seat is enough. */
export function rowsAtRisk(seats: bigint, reprices: number = FLOAT_ROWS_PER_RUNG): bigint {
  return least(BigInt(reprices) * rungCount(seats), seats);
}

export function floatOf(sale: RawAccount | null | undefined, rentOfByte: bigint, rowsWanted: bigint): Float {
  const lamports = sale
    ? greatest(sale.lamports - (ACCOUNT_OVERHEAD + BigInt(sale.data.length)) * rentOfByte, 0n)
    : 0n;
  const rowRent = BigInt(BOOK_ROW_BYTES) * rentOfByte;
  return { lamports, rows: lamports / rowRent, shortfall: greatest(rowsWanted * rowRent - lamports, 0n) };
}

/** Adds to the float of a sale that is selling. Open to anyone, but what is left goes to the organiser. */
export async function fundSale(
  client: Client,
  options: Sender & { sale: Sale; lamports: bigint },
): Promise<Receipt> {
  const rules = { ...PROGRESS, sale: saleObject, payer: signer, lamports: amount };
  const { sale, payer, lamports, onProgress } = checked(options, rules);
  if (lamports === 0n) throw new LastcallError("InvalidAmount", "lamports must be above zero");
  // A plain transfer would also go through to the address of a sale that has closed, and be stranded there.
  const [account, clock] = await fetchAccounts(client, [sale.address, CLOCK]);
  if (isSaleOver(saleOf(client, sale.address, account), timeOf(clock))) {
    throw new LastcallError("SaleOver", "The sale is over and needs no float, so nothing was sent");
  }
  const funding = getTransferSolInstruction({ source: payer, destination: sale.address, amount: lamports });
  return send(client, { payer, onProgress }, [funding]);
}
