// Turns tickets into a pass.
import type { Address, Instruction, TransactionSigner } from "@solana/kit";
import { announceWarnings, WARNED, type Warned } from "../actions/onWarnings.js";
import { ACCOUNTS, SIGNING } from "../actions/optionRules.js";
import { findTokenAccount } from "../addresses.js";
import type { Warning } from "../advice/warnings.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { entranceObject, integer, parseAddress } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, send } from "../send/execute.js";
import { amountIn, isAccountOf } from "../tokens/accounts.js";
import { decodeAll, type Entrance, fetchPass, PASS } from "./accounts.js";
import { findPassAddress } from "./addresses.js";
import { vetEntrance } from "./issuer.js";

export type PassAction = Omit<Action, "market"> & {
  entrance: Entrance;
  /** The address of the key that will sign the pass's codes. Store its secret before you call. */
  key: Address;
};

export type RedeemAction = PassAction & Warned & { seats: number | bigint; tokenAccount?: Address };

const PASS_ACTION = { ...SIGNING, entrance: entranceObject, key: parseAddress };

/** Burns tickets for a pass. **This cannot be undone.** A pass that `owner` has gains the seats, and takes `key`. */
export async function redeem(
  client: Client,
  options: RedeemAction,
): Promise<Receipt & { pass: Address; warnings: Warning[] }> {
  const rules = {
    ...PASS_ACTION,
    ...WARNED,
    seats: integer(1, boxOffice.MAX_SEATS),
    tokenAccount: ACCOUNTS.tokenAccount,
  };
  const action = checked(options, rules);
  const { entrance, owner: holder, payer = holder, key, seats, onProgress } = action;
  const warnings = await vetEntrance(client, entrance);
  const { tokenMint, tokenProgram } = entrance;
  const token = { mint: tokenMint, program: tokenProgram };
  const tokenAccount = action.tokenAccount ?? (await findTokenAccount(token, holder.address));
  const pass = await findPassAddress(client, entrance.address, holder.address);
  const [source, found] = await fetchAccounts(client, [tokenAccount, pass]);
  const held = isAccountOf(token, source) ? amountIn(source) / entrance.lotSize : 0n;
  if (held < seats) {
    const message = `The account ${tokenAccount} holds ${held} of these tickets, and the pass needs ${seats}`;
    throw new LastcallError("TooFewTicketsForPass", message);
  }
  await announceWarnings(action, warnings);

  const program = atBoxOffice(client);
  const burning = { holder, entrance: entrance.address, tokenAccount, tokenMint, tokenProgram, pass };
  const input = { ...burning, seats: Number(seats), key, payer };
  const [existing] = decodeAll(client, PASS, [found]);
  const instructions: Instruction[] = existing
    ? [boxOffice.getAddSeatsInstruction(input, program)]
    : [boxOffice.getRedeemInstruction(input, program)];
  if (existing && existing.key !== key) instructions.push(replacement(client, action, holder, pass));
  return { ...(await send(client, { payer, onProgress }, instructions)), pass, warnings };
}

/** Moves `owner`'s pass to another key. The old one's codes are then refused. */
export async function replacePassKey(client: Client, options: PassAction): Promise<Receipt> {
  const action = checked(options, PASS_ACTION);
  const { entrance, owner, payer = owner, onProgress } = action;
  const pass = await fetchPass(client, entrance.address, owner.address);
  if (!pass) throw new LastcallError("PassNotFound", `${owner.address} has no pass for this event`);
  return send(client, { payer, onProgress }, [replacement(client, action, owner, pass.address)]);
}

function replacement(
  client: Client,
  { entrance, key }: PassAction,
  holder: TransactionSigner,
  pass: Address,
): Instruction {
  const input = { holder, entrance: entrance.address, pass, key };
  return boxOffice.getReplacePassKeyInstruction(input, atBoxOffice(client));
}
