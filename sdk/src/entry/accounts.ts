// Finds and reads entrances, passes and doors.
import {
  type Address,
  type Decoder,
  getBase58Decoder,
  getU32Decoder,
  type ReadonlyUint8Array,
  transformDecoder,
} from "@solana/kit";
import { bytesOf } from "../addresses.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { checked, listOf } from "../input/options.js";
import { optional, parseAddress } from "../input/values.js";
import { OFFSETS } from "../layout.js";
import { fetchAccounts, isProgramAccount, type RawAccount, searchAccounts } from "../read/accounts.js";
import { areTimes, decodeAccount } from "../read/decoding.js";
import { findPassAddress } from "./addresses.js";

type Listed<Account> = Omit<Account, "discriminator" | "version" | "spare"> & { address: Address };

/** What an event's passes and doors belong to. It outlasts its market. */
export type Entrance = Listed<boxOffice.Entrance>;
export type Pass = Listed<boxOffice.Pass> & {
  /** The seats that the organiser has given back, after doors took them. */
  restored: number;
};
export type Door = Listed<boxOffice.Door>;
export type Admission = boxOffice.Admission;

type Kind<Account> = {
  name: string;
  discriminator: ReadonlyUint8Array;
  getDecoder: () => Decoder<Account>;
  /** Whether the figures that the SDK divides by or shows as dates are such as the program writes. */
  isSound?: (account: Account) => boolean;
};

export const ENTRANCE = {
  name: "an entrance",
  discriminator: boxOffice.ENTRANCE_DISCRIMINATOR,
  getDecoder: boxOffice.getEntranceDecoder,
  isSound: ({ lotSize, starts, ends }: boxOffice.Entrance): boolean => lotSize > 0n && areTimes(starts, ends),
};
export const PASS = {
  name: "a pass",
  discriminator: boxOffice.PASS_DISCRIMINATOR,
  getDecoder: (): Decoder<boxOffice.Pass & Pick<Pass, "restored">> =>
    transformDecoder(boxOffice.getPassDecoder(), (pass) => ({
      ...pass,
      restored: getU32Decoder().decode(pass.spare),
    })),
  isSound: ({ issued, admissions }: boxOffice.Pass): boolean =>
    areTimes(issued, ...admissions.map(({ time }) => time)),
};
export const DOOR = {
  name: "a door",
  discriminator: boxOffice.DOOR_DISCRIMINATOR,
  getDecoder: boxOffice.getDoorDecoder,
};

/** Those of `accounts` that are of this kind. One that is cut short or zeroed is an error that names it. */
export function decodeAll<Account extends object>(
  client: Client,
  { name, discriminator, getDecoder, isSound }: Kind<Account>,
  accounts: readonly (RawAccount | null | undefined)[],
): Listed<Account>[] {
  const [program, decoder] = [atBoxOffice(client), getDecoder()];
  return accounts.flatMap((raw) => {
    if (!isProgramAccount(program, raw, discriminator, boxOffice.ENTRY_FORMAT_VERSION)) return [];
    const account = {
      ...decodeAccount(raw, name, (data) => decoder.decode(data), isSound),
      address: raw.address,
    };
    for (const key of ["discriminator", "version", "spare"]) Reflect.deleteProperty(account, key);
    return [account];
  });
}

async function search<Account extends object>(
  client: Client,
  kind: Kind<Account>,
  match?: { offset: bigint; address: string },
): Promise<Listed<Account>[]> {
  const found = await searchAccounts(
    atBoxOffice(client),
    kind.discriminator,
    match,
    boxOffice.ENTRY_FORMAT_VERSION,
  );
  return decodeAll(client, kind, found);
}

export function entranceOf(client: Client, address: Address, raw: RawAccount | null | undefined): Entrance {
  const [entrance] = decodeAll(client, ENTRANCE, [raw]);
  if (entrance) return entrance;
  throw new LastcallError(
    "EntranceNotFound",
    `There is no entrance at ${address}: its organiser offers no passes, or the event is over and it has closed`,
  );
}

export async function fetchEntrance(client: Client, given: Address): Promise<Entrance> {
  const address = parseAddress(given, "entrance");
  const [account] = await fetchAccounts(client, [address]);
  return entranceOf(client, address, account);
}

/** Every entrance, or those of `organisers`. The soonest start comes first. */
export async function listEntrances(
  client: Client,
  options: { organisers?: readonly Address[] } = {},
): Promise<Entrance[]> {
  const { organisers } = checked(options, { organisers: optional(listOf(parseAddress)) });
  const matches =
    organisers &&
    [...new Set(organisers)].map((address) => ({ offset: OFFSETS.entrance.organiser, address }));
  const found = await Promise.all((matches ?? [undefined]).map((match) => search(client, ENTRANCE, match)));
  return found.flat().sort((a, b) => Number(a.starts - b.starts) || (a.address < b.address ? -1 : 1));
}

/** The entrances that give passes for this mint's tickets. */
export function listEntrancesTaking(client: Client, tokenMint: Address): Promise<Entrance[]> {
  return search(client, ENTRANCE, { offset: OFFSETS.entrance.tokenMint, address: tokenMint });
}

export async function fetchPass(client: Client, entrance: Address, holder: Address): Promise<Pass | null> {
  const accounts = await fetchAccounts(client, [await findPassAddress(client, entrance, holder)]);
  return decodeAll(client, PASS, accounts)[0] ?? null;
}

/** An event's, the oldest first. */
export async function listPasses(client: Client, entrance: Address): Promise<Pass[]> {
  return (await searchPasses(client, entrance, new Uint8Array())).sort(byIssue);
}

/** An event's, whose holders' addresses begin with these bytes. */
export function searchPasses(client: Client, entrance: Address, holder: ReadonlyUint8Array): Promise<Pass[]> {
  const start = getBase58Decoder().decode(new Uint8Array([...bytesOf(entrance, "entrance"), ...holder]));
  return search(client, PASS, { offset: OFFSETS.pass.entrance, address: start });
}

export function listPassesOf(client: Client, holder: Address): Promise<Pass[]> {
  return search(client, PASS, { offset: OFFSETS.pass.holder, address: holder });
}

/** In the order of their appointment, with the revoked ones. */
export async function listDoors(client: Client, entrance: Address): Promise<Door[]> {
  const address = parseAddress(entrance, "entrance");
  return (await search(client, DOOR, { offset: OFFSETS.door.entrance, address })).sort(
    (a, b) => a.number - b.number,
  );
}

export function byIssue(a: Pass, b: Pass): number {
  return Number(a.issued - b.issued) || byBytes(a.address, b.address);
}

/** Base58's digits are in the order of their characters. */
function byBytes(a: Address, b: Address): number {
  const [left, right] = [a.padStart(44, "1"), b.padStart(44, "1")];
  return left < right ? -1 : Number(left > right);
}

/** The admissions that a pass remembers, in the order of their recording, without those that were wholly undone. */
export function standingAdmissions({ admissions }: Pass): Admission[] {
  return admissions.filter(({ seats }) => seats > 0);
}

/** The name of the door that made an admission. */
export function doorNameOf({ door }: Pick<Admission, "door">, doors: readonly Door[]): string {
  return doors.find(({ number }) => number === door)?.name ?? `Door ${door}`;
}
