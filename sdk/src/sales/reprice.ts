import { PROGRESS } from "../actions/rules.js";
import { atBoxOffice, type Client } from "../client.js";
import { getRepriceInstruction } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { saleObject, signer } from "../input/values.js";
import type { Receipt } from "../send/deliver.js";
import type { Sender } from "../send/execute.js";
import type { Sale } from "./sale.js";
import { fetchTill, sendBehindCrank } from "./till.js";

/** Places the unsold tickets again at this period's prices, once in a period. Open to anyone. */
export async function repriceSale(client: Client, options: Sender & { sale: Sale }): Promise<Receipt> {
  const { sale, payer, onProgress } = checked(options, { ...PROGRESS, sale: saleObject, payer: signer });
  const { accounts, market } = await fetchTill(client, sale);
  const instruction = getRepriceInstruction({ ...accounts, caller: payer }, atBoxOffice(client));
  return sendBehindCrank(client, { payer, onProgress }, market, [instruction]);
}
