import { PROGRESS } from "../actions/optionRules.js";
import { atBoxOffice, type Client } from "../client.js";
import { isLastcallError, LastcallError } from "../errors.js";
import { getRepriceUpToInstruction } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { saleObject, signer } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import { fetchClearings } from "../read/lapsed.js";
import type { Receipt } from "../send/deliver.js";
import type { Sender } from "../send/execute.js";
import { executeCleared } from "../send/trade.js";
import { type Sale, saleOf } from "./sale.js";
import { fetchSaleAccounts } from "./saleAccounts.js";

/** The bids whose fills fit in a log beside the cancelling and placing of the most rungs. */
const BIDS_IN_A_REPRICE = 32;

/**
 * Places the unsold tickets again at this period's prices, once in a period. Open to anyone.
 *
 * A crowd of resting bids takes several transactions, and the receipt is the last one's. After an error, the work so
 * far is kept, and the sale can be repriced again.
 */
export async function repriceSale(client: Client, options: Sender & { sale: Sale }): Promise<Receipt> {
  const { sale, payer, onProgress } = checked(options, { ...PROGRESS, sale: saleObject, payer: signer });
  let receipt = await repriceOnce(client, { payer, onProgress }, sale);
  for (let { unsold } = sale.account; ;) {
    const after = await fetchAgain(client, sale);
    if (!after?.account.cutShort || after.account.unsold === unsold) return receipt;
    unsold = after.account.unsold;
    try {
      receipt = await repriceOnce(client, { payer, onProgress }, sale);
    } catch (error) {
      // Someone else has finished it, or its time is up.
      if (isLastcallError(error, "AlreadyRepriced", "SaleOver")) return receipt;
      throw error;
    }
  }
}

/** Null if the sale has closed. */
async function fetchAgain(client: Client, { address }: Sale): Promise<Sale | null> {
  const [account] = await fetchAccounts(client, [address]);
  return account ? saleOf(client, address, account) : null;
}

async function repriceOnce(client: Client, { payer, onProgress }: Sender, sale: Sale): Promise<Receipt> {
  const { accounts, market } = await fetchSaleAccounts(client, sale);
  const input = { ...accounts, caller: payer, maxBids: BIDS_IN_A_REPRICE };
  const instruction = getRepriceUpToInstruction(input, atBoxOffice(client));
  if (!market) throw new LastcallError("SaleOver", "The sale is over, and its market has closed");
  // The rungs that meet a bid would be stopped by a heap of lapsed ones behind it.
  const clearings = await fetchClearings(client, market, "sell");
  return executeCleared(client, { market, owner: payer, onProgress }, clearings, [instruction]);
}
