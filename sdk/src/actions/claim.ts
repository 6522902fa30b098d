import type { Instruction } from "@solana/kit";
import { findProviderAddress } from "../addresses.js";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import { type Amounts, getClaimInstruction } from "../generated/index.js";
import { checked } from "../input/options.js";
import { isCrankDue, tablesOf } from "../read/market.js";
import { fetchSnapshot } from "../read/snapshot.js";
import type { Receipt } from "../send/deliver.js";
import { crank, execute, senderOf } from "../send/execute.js";
import { fetchPosition } from "../views/positions.js";
import { ASSET_CODES, type Assets, type FundedAction, type Funds, prepareFunds } from "./funds.js";
import { PAYOUT } from "./optionRules.js";
import { fitsBehindCrank, updateInstruction } from "./update.js";

/** More would not fit in any transaction. */
const MAX_ORDERS = 48;
const MAX_LOST_RACES = 3;

export type ClaimAction = FundedAction & { assets?: Assets };

/**
 * Pays all that the market owes `owner`, as a provider and for every order, in as few transactions as fit.
 * Returns no receipt if nothing is owed.
 */
export async function claim(client: Client, options: ClaimAction): Promise<Receipt[]> {
  const action = checked(options, PAYOUT);
  const receipts: Receipt[] = [];
  for (let lostRaces = 0; ;) {
    try {
      const { funds, claims, isAll } = await gatherClaims(client, action);
      if (claims.length === 0) return receipts;
      receipts.push(await execute(client, action, funds.around(...claims)).catch(funds.rethrow));
      if (isAll) return receipts;
    } catch (error) {
      // A keeper delivers claims too, and closes the market after the last.
      if (isLastcallError(error, "MarketNotFound")) return receipts;
      const mayBeRace = isLastcallError(error, "NothingToClaim", "NotAProvider", "TransactionFailed");
      if (!mayBeRace || ++lostRaces === MAX_LOST_RACES) throw error;
    }
  }
}

/** As many as fit in one transaction. */
async function gatherClaims(
  client: Client,
  action: ClaimAction,
): Promise<{ funds: Funds; claims: Instruction[]; isAll: boolean }> {
  const { owner, assets = "both" } = action;
  let snapshot = await fetchSnapshot(client, action.market.address);
  // What an order is owed shows only once the crank has run.
  if (isCrankDue(snapshot.market, snapshot.now)) {
    await crank(client, { ...senderOf(action), market: snapshot.market });
    snapshot = await fetchSnapshot(client, action.market.address);
  }
  const { market, orders } = snapshot;
  const funds = await prepareFunds(client, action, { assets });
  const shared = { ...funds.accounts, caller: owner, owner: owner.address, assets: ASSET_CODES[assets] };
  const isOwed = ({ cash, tokens }: Amounts): boolean =>
    (cash > 0n && assets !== "tokens") || (tokens > 0n && assets !== "cash");

  const claims: Instruction[] = [];
  const position = await fetchPosition(client, market, owner.address);
  if (position && (isOwed(position.claimable) || (position.isFinished && assets === "both"))) {
    const provider = await findProviderAddress(client, market.address, owner.address);
    claims.push(getClaimInstruction({ ...shared, ...tablesOf(market), provider }, client));
  }
  const owed = orders.filter((order) => order.owner === owner.address && isOwed(order.claimable));
  if (owed.length === 0) return { funds, claims, isAll: true };
  for (let count = Math.min(owed.length, MAX_ORDERS); ; count--) {
    const collect = owed.slice(0, count);
    const all = [updateInstruction(client, { ...action, cancel: [], place: [], collect }, funds), ...claims];
    if (count === 1 || fitsBehindCrank(client, action, funds.around(...all))) {
      return { funds, claims: all, isAll: count === owed.length };
    }
  }
}
