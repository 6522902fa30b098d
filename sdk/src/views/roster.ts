// The roster's rows, for the little that the program's view of a position leaves out.
import { type Address, getAddressDecoder } from "@solana/kit";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { fromFixed, MICROLOTS_PER_LOT, rounded, times } from "../numbers.js";
import { fetchAccounts, type RawAccount } from "../read/accounts.js";
import type { Market } from "../read/market.js";
import { readRows, type Table } from "../read/tables.js";
import { view } from "./view.js";

/** Everyone who has a position or an invitation. */
export async function fetchRoster(client: Client, market: Market): Promise<Address[]> {
  const [roster] = await fetchAccounts(client, [market.account.roster]);
  return rowsOf(client, market, roster).map(ownerOf);
}

/**
 * What `owner` has withdrawn but cannot claim, in microlots: less than one token atom, which can be most of a
 * ticket. It is offered in the closing auction. This downloads the roster.
 */
export async function fetchTicketFraction(client: Client, market: Market, owner: Address): Promise<bigint> {
  owner = parseAddress(owner, "owner");
  const [roster] = (await view(client, market, [], [market.account.roster])).accounts;
  return ticketFractionIn(client, market, roster, owner);
}

export function ticketFractionIn(
  client: Client,
  market: Market,
  roster: RawAccount | null | undefined,
  owner: Address,
): bigint {
  const fraction =
    rowsOf(client, market, roster).find((row) => ownerOf(row) === owner)?.fractions.tokens ?? 0n;
  return rounded(times(fromFixed({ whole: 0n, fraction }), MICROLOTS_PER_LOT)) / market.terms.lotSize;
}

const isOccupied = ({ status }: generated.Position): boolean => status !== 0;

const ROSTER: Table<generated.Roster, generated.Position> = {
  name: "roster",
  discriminator: generated.ROSTER_DISCRIMINATOR,
  getDecoder: generated.getRosterDecoder,
  getRowDecoder: generated.getPositionDecoder,
  sizeOf: ({ slots }) => ({ rows: slots.used }),
  isWhole: ({ slots }, rows) => rows.filter(isOccupied).length === slots.occupied,
};

/** The occupied rows, of which there are none once the market has closed. */
function rowsOf(client: Client, market: Market, roster: RawAccount | null | undefined): generated.Position[] {
  return roster?.owner === client.programAddress ? readRows(ROSTER, market, roster).filter(isOccupied) : [];
}

function ownerOf(row: generated.Position): Address {
  return getAddressDecoder().decode(row.owner);
}
