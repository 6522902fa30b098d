import { PROGRESS } from "../actions/optionRules.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { getRepriceInstruction } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { saleObject, signer } from "../input/values.js";
import { fetchClearings } from "../read/lapsed.js";
import type { Receipt } from "../send/deliver.js";
import type { Sender } from "../send/execute.js";
import { executeCleared } from "../send/trade.js";
import type { Sale } from "./sale.js";
import { fetchSaleAccounts } from "./saleAccounts.js";

/** Places the unsold tickets again at this period's prices, once in a period. Open to anyone. */
export async function repriceSale(client: Client, options: Sender & { sale: Sale }): Promise<Receipt> {
  const { sale, payer, onProgress } = checked(options, { ...PROGRESS, sale: saleObject, payer: signer });
  const { accounts, market } = await fetchSaleAccounts(client, sale);
  const instruction = getRepriceInstruction({ ...accounts, caller: payer }, atBoxOffice(client));
  if (!market) throw new LastcallError("SaleOver", "The sale is over, and its market has closed");
  // The rungs that meet a bid would be stopped by a heap of lapsed ones behind it.
  const clearings = await fetchClearings(client, market, "sell");
  return executeCleared(client, { market, owner: payer, onProgress }, clearings, [instruction]);
}
