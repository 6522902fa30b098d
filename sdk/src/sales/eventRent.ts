// What an organiser must hold in SOL to create an event.
import type { Client } from "../client.js";
import { BOOK_ROW_BYTES } from "../generated/box-office/index.js";
import { fetchAccounts } from "../read/accounts.js";
import { rowsAtRisk, rungCount } from "./float.js";
import { RENT, rentOfByte } from "./rent.js";
import { checkSeats } from "./terms.js";

/** The mint, market, sale, entrance and token accounts at their largest, with each account's overhead. */
const FIXED_BYTES = 7_000n;

/** The most lamports of rent that `createEvent` takes for this many seats, with the sale's float and without fees. */
export async function estimateEventRent(client: Client, seats: bigint): Promise<bigint> {
  checkSeats(seats);
  const rows = rungCount(seats) + rowsAtRisk(seats);
  const [rent] = await fetchAccounts(client, [RENT]);
  return (FIXED_BYTES + rows * BigInt(BOOK_ROW_BYTES)) * rentOfByte(rent);
}
