// Every way in which a sale pays its organiser. Each returns a receipt for each transaction that it took.
import type { Instruction, TransactionSigner } from "@solana/kit";
import { type Assets, type FundedAction, type Funds, prepareFunds } from "../actions/funds.js";
import { ACCOUNTS, PAYOUT, PROGRESS } from "../actions/optionRules.js";
import { atBoxOffice, type Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { saleObject, signer } from "../input/values.js";
import { listOtherAccounts } from "../read/balances.js";
import type { Receipt } from "../send/deliver.js";
import { send } from "../send/execute.js";
import type { Sale } from "./sale.js";
import { fetchSaleAccounts, sendBehindCrank, type SaleAccounts } from "./saleAccounts.js";

/** Only the organiser can name accounts. Anyone else pays into the organiser's associated ones. */
type Payout = Pick<FundedAction, "onProgress" | "cashAccount" | "tokenAccount"> & { sale: Sale };
type Call = Payout & { payer: TransactionSigner; assets?: Assets };

const { Both, Cash, Tokens } = boxOffice.Assets;
const ASSET_CODES = { both: Both, cash: Cash, tokens: Tokens };

const PAYOUT_OF_SALE = { ...PROGRESS, ...ACCOUNTS, sale: saleObject };
/** Of each mint, the fullest first. So dust in a stranger's many accounts costs one more approval, and no more. */
const STRAYS_AT_ONCE = 4;

/** Pays the organiser the proceeds, and the leftovers of a sale that is over. Open to anyone. */
export async function collectSale(client: Client, options: Call): Promise<Receipt[]> {
  const call = checked(options, { ...PAYOUT_OF_SALE, payer: signer, assets: PAYOUT.assets });
  return payOut(client, call, boxOffice.getCollectInstruction);
}

/** Takes the unsold tickets off the book for good, and collects. They take no part in the auction. */
export async function endSale(
  client: Client,
  options: Payout & { organiser: TransactionSigner; assets?: Assets },
): Promise<Receipt[]> {
  const call = checked(options, { ...PAYOUT_OF_SALE, organiser: signer, assets: PAYOUT.assets });
  return payOut(client, { ...call, payer: call.organiser }, boxOffice.getEndSaleInstruction);
}

/** Collects everything from a sale that is over, and returns its rent to the organiser. Open to anyone. */
export async function closeSale(client: Client, options: Omit<Call, "assets">): Promise<Receipt[]> {
  const call = checked(options, { ...PAYOUT_OF_SALE, payer: signer });
  return payOut(client, { ...call, assets: "both" }, boxOffice.getCloseSaleInstruction);
}

async function payOut(
  client: Client,
  call: Call,
  build: (input: boxOffice.CollectInput, program: Client) => Instruction,
): Promise<Receipt[]> {
  const { sale, payer, onProgress, assets = "both" } = call;
  const saleAccounts = await fetchSaleAccounts(client, sale);
  const { accounts, around, rethrow } = await prepareDestinations(client, call, saleAccounts);
  const input = {
    ...{ ...saleAccounts.accounts, caller: payer, organiser: sale.organiser, assets: ASSET_CODES[assets] },
    ...{ organiserCash: accounts.cashAccount, organiserTokens: accounts.tokenAccount },
  };
  const instructions = around(build(input, atBoxOffice(client)));
  const receipts: Receipt[] = [];
  try {
    receipts.push(await sendBehindCrank(client, { payer, onProgress }, saleAccounts.market, instructions));
  } catch (error) {
    if (!isLastcallError(error, "NothingToCollect")) await rethrow(error);
  }
  return [...receipts, ...(await recoverStrays(client, call, saleAccounts))];
}

function prepareDestinations(client: Client, call: Call, saleAccounts: SaleAccounts): Promise<Funds> {
  const needs = { holder: call.sale.organiser, assets: call.assets };
  return prepareFunds(client, { ...call, market: saleAccounts, owner: call.payer }, needs);
}

/**
 * After expiry a market's creator can deliver a sale's claims into any account that the sale holds. Those are
 * emptied in a transaction of their own, so that none can hold up the rest.
 */
async function recoverStrays(client: Client, call: Call, saleAccounts: SaleAccounts): Promise<Receipt[]> {
  const { sale, payer, onProgress, assets = "both" } = call;
  const keys = ({ both: ["cash", "token"], cash: ["cash"], tokens: ["token"] } as const)[assets];
  const strays = [];
  for (const key of keys) {
    // Some providers do not search by owner.
    const found = await listOtherAccounts(client, saleAccounts[key], sale.address).catch(() => []);
    strays.push(...found.slice(0, STRAYS_AT_ONCE).map(({ address }) => ({ key, source: address })));
  }
  if (strays.length === 0) return [];

  const { accounts, around, rethrow } = await prepareDestinations(client, call, saleAccounts);
  const shared = { caller: payer, sale: sale.address, market: sale.market, organiser: sale.organiser };
  const instructions = strays.map(({ key, source }) => {
    const { mint, program: tokenProgram } = saleAccounts[key];
    const input = { ...shared, source, destination: accounts[`${key}Account`], mint, tokenProgram };
    return boxOffice.getRecoverInstruction(input, atBoxOffice(client));
  });
  return [await send(client, { payer, onProgress }, around(...instructions)).catch(rethrow)];
}
