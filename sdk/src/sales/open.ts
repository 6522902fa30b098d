import type { Address, Instruction, TransactionSigner } from "@solana/kit";
import { checkBoxOffice } from "../actions/boxOffice.js";
import { openAssociated } from "../actions/funds.js";
import { WARNED, type Warned } from "../actions/onWarnings.js";
import { ACCOUNTS, PROGRESS } from "../actions/optionRules.js";
import { sendWhole } from "../actions/parts.js";
import { findSaleAddress, findTokenAccount } from "../addresses.js";
import type { Warning } from "../advice/warnings.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { getOpenSaleInstruction } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { marketObject, signer } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import { listOtherAccounts, type Mint } from "../read/balances.js";
import type { Market } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { execute, type Sender } from "../send/execute.js";
import { amountIn, belongsToTokenProgram, isAccountOf } from "../tokens/accounts.js";
import { isNativeMint } from "../tokens/native.js";
import { findSaleAccounts, type SaleAccounts } from "./saleAccounts.js";
import { type NamedSaleTerms, resolveSaleTerms, SALE_TERMS, type SaleTerms } from "./terms.js";

export type Opening = NamedSaleTerms &
  Pick<Sender, "onProgress"> & {
    /** Pays the rent, and gets all that the sale earns or leaves. */
    organiser: TransactionSigner;
    /** Where the tickets come from; the organiser's associated account by default. */
    tokenAccount?: Address;
  };

export type OpenSaleAction = Opening & Warned & { market: Market };

export const OPENING = { ...SALE_TERMS, ...PROGRESS, organiser: signer, tokenAccount: ACCOUNTS.tokenAccount };

/** Puts the organiser's tickets on sale in a market that exists. Bids that already meet its prices fill at once. */
export async function openSale(
  client: Client,
  options: OpenSaleAction,
): Promise<Receipt & { address: Address; warnings: Warning[] }> {
  const action = checked(options, { ...OPENING, ...WARNED, market: marketObject });
  const { market, organiser, onProgress } = action;
  const terms = resolveSaleTerms(action);
  await checkBoxOffice(client);
  const address = await findSaleAddress(client, market.address, organiser.address);
  const source = await findTickets(client, action, market.token, market.terms.lotSize);
  const saleAccounts = await findSaleAccounts(client, address, market.address, market);
  const opening = openingInstruction(client, saleAccounts, { organiser, source, terms });
  const instructions = [...(await prepareForProceeds(client, organiser, market.cash)), opening];
  const sender = { market, owner: organiser, onProgress };
  return { ...(await sendWhole(action, (vet) => execute(client, sender, instructions, vet))), address };
}

export function openingInstruction(
  client: Client,
  { accounts }: SaleAccounts,
  { organiser, source, terms }: { organiser: TransactionSigner; source: Address; terms: SaleTerms },
): Instruction {
  return getOpenSaleInstruction(
    { ...accounts, organiser, organiserTokens: source, terms },
    atBoxOffice(client),
  );
}

/** Opens the account that a keeper will pay into, if it is missing. SOL would then stay wrapped, so it gets none. */
export async function prepareForProceeds(
  client: Client,
  organiser: TransactionSigner,
  cash: Mint,
): Promise<Instruction[]> {
  if (isNativeMint(cash.mint)) return [];
  const account = await findTokenAccount(cash, organiser.address);
  const [found] = await fetchAccounts(client, [account]);
  return belongsToTokenProgram(found) ? [] : [openAssociated(organiser, cash, organiser.address, account)];
}

/** The account that the tickets come from. If it holds too few, the error names any other that holds enough. */
export async function findTickets(
  client: Client,
  { organiser, tokenAccount, seats }: Opening,
  token: Mint,
  lotSize: bigint,
): Promise<Address> {
  const source = tokenAccount ?? (await findTokenAccount(token, organiser.address));
  const [found] = await fetchAccounts(client, [source]);
  const held = isAccountOf(token, found) ? amountIn(found) / lotSize : 0n;
  if (held >= seats) return source;
  // Some providers do not search by owner.
  const [other] = await listOtherAccounts(client, token, organiser.address).catch(() => []);
  const hint =
    other && other.amount / lotSize >= seats
      ? `. ${other.address} holds enough: pass that as tokenAccount`
      : "";
  throw new LastcallError(
    "TooFewTickets",
    `The account ${source} holds ${held} of these tickets, and the sale needs ${seats}${hint}`,
  );
}
