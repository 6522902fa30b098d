import type { Address, TransactionSigner } from "@solana/kit";
import { findProviderAddress } from "../addresses.js";
import { inviteWarnings, type Warning } from "../advice/warnings.js";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { checked } from "../input/options.js";
import { marketObject, parseAddress, signer } from "../input/values.js";
import { tablesOf } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, execute } from "../send/execute.js";
import { ACTION, PAYING } from "./optionRules.js";

export type InviteAction = Omit<Action, "owner"> & { creator: TransactionSigner; invitee: Address };

/** Lets `invitee` provide in an invited pool. It cannot be taken back. */
export async function invite(
  client: Client,
  options: InviteAction,
): Promise<Receipt & { warnings: Warning[] }> {
  const action = checked(options, {
    market: marketObject,
    ...PAYING,
    creator: signer,
    invitee: parseAddress,
  });
  const { market, creator, payer = creator, invitee } = action;
  const provider = await findProviderAddress(client, market.address, invitee);
  const input = { ...tablesOf(market), creator, payer, owner: invitee, provider };
  const instruction = generated.getInviteInstruction(input, client);
  const receipt = await execute(client, { ...action, owner: creator }, [instruction]);
  return { ...receipt, warnings: inviteWarnings(market) };
}

/** Withdraws an exit. */
export async function stay(client: Client, options: Action): Promise<Receipt> {
  const action = checked(options, ACTION);
  const input = await positionAccounts(client, action);
  return execute(client, action, [generated.getStayInstruction(input, client)]);
}

export async function positionAccounts(
  client: Client,
  { market, owner }: Action,
): Promise<generated.StayInput & ReturnType<typeof tablesOf>> {
  const provider = await findProviderAddress(client, market.address, owner.address);
  return { ...tablesOf(market), owner, provider };
}
