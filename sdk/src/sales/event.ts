// Takes an organiser from a name, a date, seats and a price to tickets on sale.
import { getTokenSize } from "@solana-program/token";
import type { Address, Instruction } from "@solana/kit";
import { checkBoxOffice } from "../actions/boxOffice.js";
import { openAssociated } from "../actions/funds.js";
import { announceWarnings, WARNED, type Warned } from "../actions/onWarnings.js";
import { resolveTerms } from "../actions/terms.js";
import { findMarketParts, findProviderAddress, findTokenAccount } from "../addresses.js";
import type { Warning } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { entranceInstruction, resolveEnd } from "../entry/entrance.js";
import { fetchSharingWarnings } from "../entry/sharing.js";
import { LastcallError } from "../errors.js";
import { getCreateInvitedMarketInstruction } from "../generated/index.js";
import { marketName } from "../input/names.js";
import { checked, type Rules } from "../input/options.js";
import { amount, callback, nullable, optional, parseAddress, time } from "../input/values.js";
import { ENTRANCE_SIZE } from "../layout.js";
import { fetchTime } from "../read/accounts.js";
import { fetchMint, type Mint, type Mints } from "../read/balances.js";
import { fetchMarket } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { send, type Vet } from "../send/execute.js";
import { maxPriorityLamports, SIGNATURE_FEE } from "../send/fees.js";
import { LogTooLong, refuseLongLog } from "../send/logRoom.js";
import { simulate } from "../send/simulate.js";
import { TOKEN_2022_PROGRAM_ADDRESS } from "../tokens/accounts.js";
import { NATIVE_MINT } from "../tokens/native.js";
import { nameRefusedMint } from "../tokens/refusals.js";
import { bareIssueInstructions, fetchRentToIssue, issueInstructions, ticketMint } from "./issue.js";
import { findTickets, type Opening, OPENING, openingInstruction, prepareForProceeds } from "./open.js";
import { findResumption, type Resumption, wasIssued } from "./resume.js";
import { findSaleAccounts } from "./saleAccounts.js";
import { DEFAULT_SALES_CLOSE, defaultReservePrice, resolveSaleTerms, type SaleTerms } from "./terms.js";

export type EventStep = "issue" | "open";

export type CreateEventAction = Opening &
  Warned & {
    name: string;
    /** When the event starts, which is its market's expiry. */
    start: bigint;
    /** When passes and doors stop working; a day after the start by default. */
    ends?: bigint;
    /** When sales close, and the auction runs; an hour before the start by default. */
    retrieval?: bigint;
    /** The auction's lowest price; half of `lowest` by default. */
    reservePrice?: bigint;
    /** SOL by default. */
    cashMint?: Address;
    /** Tickets that the organiser holds already, one whole token to a seat. By default new ones are issued. */
    tokenMint?: Address;
    /** Hears of each step as it begins, with all that this call takes. Each is one transaction, or a lone `open` two. */
    onStep?: (step: EventStep, steps: readonly EventStep[]) => void;
  };

export type CreatedEvent = {
  market: Address;
  sale: Address;
  tokenMint: Address;
  /** An earlier call had finished it, on that call's terms, so nothing was sent. */
  wasAlreadyOpen: boolean;
  receipts: Receipt[];
  warnings: Warning[];
};

/** With every default filled in. */
type Event = CreateEventAction &
  SaleTerms &
  Record<"retrieval" | "ends" | "reservePrice", bigint> & { cashMint: Address };

/** In bytes, with every extension that an accepted mint can ask for. */
const LARGEST_TOKEN_ACCOUNT = 195n;

const EVENT: Rules<CreateEventAction> = {
  ...{ ...OPENING, name: marketName, start: time, retrieval: optional(time), reservePrice: optional(amount) },
  ...{ cashMint: optional(parseAddress), tokenMint: optional(parseAddress), onStep: nullable(callback) },
  ...{ ...WARNED, ends: optional(time) },
};

/**
 * Issues the tickets, and then creates their market and opens its sale and entrance. Called again with the same
 * name and start, it goes on where it stopped, and does nothing twice.
 */
export async function createEvent(client: Client, options: CreateEventAction): Promise<CreatedEvent> {
  const event = resolveEvent(checked(options, EVENT));
  const { organiser, onStep, onProgress } = event;
  await checkBoxOffice(client);
  const resumption = await findResumption(client, organiser.address, event.name, event.start);
  const { market, sale } = resumption;
  if (resumption.isOpen) {
    const { token } = await fetchMarket(client, market);
    return { market, sale, tokenMint: token.mint, wasAlreadyOpen: true, receipts: [], warnings: [] };
  }
  if (event.retrieval <= (await fetchTime(client))) {
    const message = "Sales would have closed already. Choose a later start, or let sales close nearer to it";
    throw new LastcallError("RetrievalPassed", message);
  }

  const tokenMint = event.tokenMint ?? resumption.mint;
  const nameMint = (error: unknown): Promise<never> =>
    nameRefusedMint(client, [event.cashMint, tokenMint], error);
  const { issue, accounts, proceeds, open } = await prepareSteps(client, event, resumption).catch(nameMint);
  const warnings = issue ? [] : await fetchSharingWarnings(client, { tokenMint });
  await announceWarnings(event, warnings);
  const steps: EventStep[] = issue ? ["issue", "open"] : ["open"];
  const receipts: Receipt[] = [];
  const submit = async (instructions: Instruction[], vet?: Vet): Promise<void> => {
    receipts.push(await send(client, { payer: organiser, onProgress, vet }, instructions).catch(nameMint));
  };
  if (issue) {
    onStep?.("issue", steps);
    await submit([...issue, ...proceeds, ...accounts]);
  }
  onStep?.("open", steps);
  try {
    await (issue ? submit(open) : submit([...proceeds, ...open], refuseLongLog));
  } catch (error) {
    if (!(error instanceof LogTooLong)) throw error;
    await submit([...proceeds, ...accounts]);
    await submit(open);
  }
  return { market, sale, tokenMint, wasAlreadyOpen: false, receipts, warnings };
}

function resolveEvent(action: CreateEventAction): Event {
  const terms = resolveSaleTerms(action);
  const { start, retrieval = start - DEFAULT_SALES_CLOSE, cashMint = NATIVE_MINT } = action;
  const { reservePrice = defaultReservePrice(terms.lowest) } = action;
  if (retrieval >= start) throw new LastcallError("InvalidExpiry", "retrieval must come before start");
  if (action.tokenAccount && !action.tokenMint) {
    throw new LastcallError(
      "InvalidOption",
      "tokenAccount goes with tokenMint: new tickets have no account yet",
    );
  }
  return { ...action, ...terms, retrieval, reservePrice, cashMint, ends: resolveEnd(start, action.ends) };
}

/** Opening the token accounts takes a third of a log, which the transaction of `open` may not have to spare. */
type Steps = {
  /** Null if the tickets exist. */
  issue: Instruction[] | null;
  /** Opens the organiser's account for cash, if that is needed. */
  proceeds: Instruction[];
  /** Opens the sale's two token accounts, which `open` would otherwise do. */
  accounts: Instruction[];
  open: Instruction[];
};

async function prepareSteps(client: Client, event: Event, resumption: Resumption): Promise<Steps> {
  const { organiser, tokenMint } = event;
  const cash = await fetchMint(client, event.cashMint);
  const token = tokenMint ? await fetchMint(client, tokenMint) : ticketMint(resumption.mint);
  const proceeds = await prepareForProceeds(client, organiser, cash);
  const openForSale = async (asset: Mint): Promise<Instruction> =>
    openAssociated(organiser, asset, resumption.sale, await findTokenAccount(asset, resumption.sale));
  const accounts = await Promise.all([cash, token].map(openForSale));
  const open = async (source: Address): Promise<Instruction[]> => [
    ...(await openingStep(client, event, resumption, { cash, token }, source)),
    await entranceInstruction(client, organiser, resumption.market, event.ends),
  ];
  if (tokenMint ?? wasIssued(resumption, event.seats)) {
    const source = await findTickets(client, event, token, 10n ** BigInt(token.decimals));
    return { issue: null, proceeds, accounts, open: await open(source) };
  }

  const account = await findTokenAccount(token, organiser.address);
  const issue = { ...event, seed: resumption.seed, mint: resumption.mint, account };
  const rent = await fetchRentToIssue(client, issue, resumption.mintAccount);
  // Both steps are simulated as one, so that whatever would stop the second stops the first. That fits only
  // without the name, the entrance and the account for proceeds. What it sends to the mint beyond the rent stands
  // for those, and for the fees that it does not pay.
  const size = cash.program === TOKEN_2022_PROGRAM_ADDRESS ? LARGEST_TOKEN_ACCOUNT : BigInt(getTokenSize());
  const rentOf = (bytes: bigint): Promise<bigint> =>
    client.rpc.getMinimumBalanceForRentExemption(bytes).send();
  const leftOut = (await rentOf(ENTRANCE_SIZE)) + (proceeds.length > 0 ? await rentOf(size) : 0n);
  const fees = SIGNATURE_FEE + 2n * maxPriorityLamports(client);
  await simulate(client, organiser.address, [
    ...bareIssueInstructions(issue, rent + leftOut + fees),
    ...(await openingStep(client, { ...event, name: "-" }, resumption, { cash, token }, account)),
  ]);
  return { issue: issueInstructions(issue, rent), proceeds, accounts, open: await open(account) };
}

async function openingStep(
  client: Client,
  event: Event,
  { id, market, sale }: Resumption,
  mints: Mints,
  source: Address,
): Promise<Instruction[]> {
  const { organiser, name, start, retrieval, reservePrice } = event;
  const named = { pool: "invited", auction: "uniform", expiry: start, retrieval, reservePrice } as const;
  const saleAccounts = await findSaleAccounts(client, sale, market, mints);
  const creation = {
    ...{ ...saleAccounts.accounts, ...(await findMarketParts(client, market)) },
    ...{ ...resolveTerms(named, mints.token.decimals).terms, id, name, creator: organiser },
    provider: await findProviderAddress(client, market, organiser.address),
  };
  return [
    getCreateInvitedMarketInstruction(creation, client),
    openingInstruction(client, saleAccounts, { organiser, source, terms: event }),
  ];
}
