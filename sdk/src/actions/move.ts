import { getTransferCheckedInstruction } from "@solana-program/token";
import type { Address } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { checked } from "../input/options.js";
import { mintObject, parseAddress } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import type { Mint } from "../read/balances.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, send } from "../send/execute.js";
import { amountIn, isAccountOf } from "../tokens/accounts.js";
import { openAssociated } from "./funds.js";
import { SIGNING } from "./optionRules.js";

export type MoveAction = Omit<Action, "market"> & { asset: Mint; from: Address };

/** Moves all that another account of `owner`'s holds to the associated one, where actions and keepers look. */
export async function moveToAssociated(client: Client, options: MoveAction): Promise<Receipt> {
  const action = checked(options, { ...SIGNING, asset: mintObject, from: parseAddress });
  const { owner, payer = owner, asset, from, onProgress } = action;
  const [source] = await fetchAccounts(client, [from]);
  if (!isAccountOf(asset, source)) {
    throw new LastcallError("InvalidAddress", `from is not a token account of the mint ${asset.mint}`);
  }
  const destination = await findTokenAccount(asset, owner.address);
  const { mint, decimals, program: programAddress } = asset;
  const transfer = { source: from, destination, authority: owner, mint, decimals, amount: amountIn(source) };
  return send(client, { payer, onProgress }, [
    openAssociated(payer, asset, owner.address, destination),
    getTransferCheckedInstruction(transfer, { programAddress }),
  ]);
}
