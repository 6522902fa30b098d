// A market's ladder, roster and books: a header that says how many rows are in use, and then the rows.
import {
  containsBytes,
  type Decoder,
  type FixedSizeDecoder,
  getArrayDecoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import type { TableHeader } from "../generated/index.js";
import { checkFormat, type RawAccount } from "./accounts.js";
import { damaged, decodeAccount } from "./decoding.js";
import type { Market } from "./market.js";

export type Table<Head, Row> = {
  name: string;
  discriminator: ReadonlyUint8Array;
  getDecoder: () => Decoder<Head>;
  getRowDecoder: () => FixedSizeDecoder<Row>;
  /** The rows to read, and the bytes that the header says follow it, if that is more than those rows. */
  sizeOf: (head: Head, rowBytes: number) => { rows: number; bytes?: number };
  /** Whether the rows are such as the header says, and not zeros. */
  isWhole: (head: Head, rows: Row[]) => boolean;
};

export function readRows<Head extends { header: TableHeader }, Row>(
  table: Table<Head, Row>,
  market: Pick<Market, "address">,
  account: RawAccount,
): Row[] {
  const [what, rowDecoder] = [`the market's ${table.name}`, table.getRowDecoder()];
  const [head, offset] = decodeAccount(account, what, (data) => table.getDecoder().read(data, 0));
  const isThisTable =
    containsBytes(account.data, table.discriminator, 0) && head.header.market === market.address;
  if (!isThisTable) throw damaged(account, what);
  checkFormat(account);
  const { rows, bytes = 0 } = table.sizeOf(head, rowDecoder.fixedSize);
  if (account.data.length < offset + Math.max(bytes, rows * rowDecoder.fixedSize))
    throw damaged(account, what);
  return decodeAccount(
    account,
    what,
    (data) => getArrayDecoder(rowDecoder, { size: rows }).decode(data, offset),
    (found) => table.isWhole(head, found),
  );
}
