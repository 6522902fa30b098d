// Appoints, funds and revokes doors.
import { getTransferSolInstruction } from "@solana-program/system";
import type { Address, TransactionSigner } from "@solana/kit";
import { PROGRESS } from "../actions/optionRules.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { doorName } from "../input/names.js";
import { checked } from "../input/options.js";
import { amount, entranceObject, optional, parseAddress, signer } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import type { Receipt } from "../send/deliver.js";
import { send, type Sender } from "../send/execute.js";
import { SIGNATURE_FEE } from "../send/fees.js";
import { decodeAll, DOOR, type Door, type Entrance } from "./accounts.js";
import { findDoorAddress } from "./addresses.js";
import { ORGANISING, type Organising } from "./entrance.js";

/** The lamports that a door gets for its fees, unless its organiser names another sum. */
export const DEFAULT_DOOR_FEES = 10_000_000n;
/** The lamports that an admission costs its door, before any priority fee. */
export const ADMISSION_FEE = SIGNATURE_FEE;

type WhichDoor = { entrance: Entrance; key: Address };

const WHICH_DOOR = { entrance: entranceObject, key: parseAddress };

/** Lets `key` admit, and sends it `lamports` for its fees. Store its code before you call. */
export async function appointDoor(
  client: Client,
  options: Organising & WhichDoor & { name: string; lamports?: bigint },
): Promise<Receipt> {
  const action = checked(options, {
    ...ORGANISING,
    ...WHICH_DOOR,
    name: doorName,
    lamports: optional(amount),
  });
  const { organiser, entrance, key, name, lamports = DEFAULT_DOOR_FEES, onProgress } = action;
  const kept = await client.rpc.getMinimumBalanceForRentExemption(0n).send();
  if (lamports <= kept) {
    throw new LastcallError("InvalidAmount", `lamports must be over ${kept}, which an account cannot spend`);
  }
  const door = await findDoorAddress(client, entrance.address, key);
  const input = { organiser, entrance: entrance.address, door, key, name };
  return send(client, { payer: organiser, onProgress }, [
    boxOffice.getAppointDoorInstruction(input, atBoxOffice(client)),
    getTransferSolInstruction({ source: organiser, destination: key, amount: lamports }),
  ]);
}

/** Sends a door that is in service more for its fees. */
export async function fundDoor(
  client: Client,
  options: Sender & WhichDoor & { lamports?: bigint },
): Promise<Receipt> {
  const action = checked(options, { ...PROGRESS, ...WHICH_DOOR, payer: signer, lamports: optional(amount) });
  const { payer, key, lamports = DEFAULT_DOOR_FEES, onProgress } = action;
  const { revoked } = await fetchDoor(client, action);
  if (revoked) throw new LastcallError("DoorRevoked", "That door has been revoked, so nothing was sent");
  const funding = getTransferSolInstruction({ source: payer, destination: key, amount: lamports });
  return send(client, { payer, onProgress }, [funding]);
}

/** For good. What the door has yet to send can then reach the chain only through `recordHandover`. */
export async function revokeDoor(client: Client, options: Organising & WhichDoor): Promise<Receipt> {
  const action = checked(options, { ...ORGANISING, ...WHICH_DOOR });
  const { organiser, entrance, onProgress } = action;
  const input = { organiser, entrance: entrance.address, door: (await fetchDoor(client, action)).address };
  const revocation = boxOffice.getRevokeDoorInstruction(input, atBoxOffice(client));
  return send(client, { payer: organiser, onProgress }, [revocation]);
}

/** Sends the organiser all that a door has left of its fees. Null if that would not pay for the transfer. */
export async function returnDoorFees(
  client: Client,
  options: { key: TransactionSigner; organiser: Address },
): Promise<(Receipt & { lamports: bigint }) | null> {
  const { key, organiser } = checked(options, { key: signer, organiser: parseAddress });
  const [account] = await fetchAccounts(client, [key.address]);
  const lamports = (account?.lamports ?? 0n) - SIGNATURE_FEE;
  if (lamports <= 0n) return null;
  // The balance must come to exactly nothing.
  const plain = { ...client, priorityFee: 0n, priorityCap: 0n };
  const sweep = getTransferSolInstruction({ source: key, destination: organiser, amount: lamports });
  return { ...(await send(plain, { payer: key }, [sweep])), lamports };
}

export async function fetchDoor(client: Client, { entrance, key }: WhichDoor): Promise<Door> {
  const address = await findDoorAddress(client, entrance.address, key);
  const [door] = decodeAll(client, DOOR, await fetchAccounts(client, [address]));
  if (!door) throw new LastcallError("DoorNotFound", `The key ${key} is not a door of this event`);
  return door;
}
