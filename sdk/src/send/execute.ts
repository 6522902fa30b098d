// Takes an action's instructions to the chain: crank, limits, signature and delivery.
import type { Address, Instruction, TransactionSigner } from "@solana/kit";
import { type Client, perClient } from "../client.js";
import { isLastcallError } from "../errors.js";
import { checked } from "../input/options.js";
import { callback, marketObject, optional, signer } from "../input/values.js";
import { fetchTime } from "../read/accounts.js";
import { fetchMarket, isCrankDue, type Market } from "../read/market.js";
import { crankInstruction, FRONT_CRANK, FULL_CRANK } from "./crank.js";
import { deliver, type Receipt } from "./deliver.js";
import type { Fee } from "./fees.js";
import { mayHaveRunOut, tightLimits, wideLimits } from "./limits.js";
import { LogTooLong, refuseLongLog } from "./logRoom.js";
import { sign } from "./sign.js";
import { simulate, type Simulation } from "./simulate.js";

export type Progress = "signing" | "confirming";

/** Hears of each transaction before the wallet is asked, and again once it has signed. */
export type OnProgress = (progress: Progress, fee?: Fee) => void;

export type Sender = { payer: TransactionSigner; onProgress?: OnProgress };

/** What every action on a market takes. */
export type Action = {
  market: Market;
  owner: TransactionSigner;
  /** Pays the network's fee and any rent; `owner` by default. */
  payer?: TransactionSigner;
  onProgress?: OnProgress;
};

/** Sees each simulation before anything is signed, and stops the action by throwing. */
export type Vet = (simulation: Simulation) => void;

export function senderOf({ owner, payer = owner, onProgress }: Action): Sender {
  return { payer, onProgress };
}

const MAX_SIGNINGS = 3;
/** With very short epochs something new is always due. Cranks that fill orders do not count, since orders run out. */
const MAX_CRANKS_WITHOUT_FILLS = 200;
/** About as long as a signed transaction stays valid. */
const SECONDS_IN_FLIGHT = 90n;

/** Payers whose wallets have added more than tight limits allow. They would be asked twice every time. */
const needingRoomOf = perClient(() => new Set<Address>());

/** Signs a second time only when the first transaction has failed, or can never land. */
export async function send(
  client: Client,
  { payer, onProgress, vet }: Sender & { vet?: Vet },
  instructions: Instruction[],
  extraUnits = 0,
): Promise<Receipt> {
  let isWide = needingRoomOf(client).has(payer.address);
  for (let signings = 1; ; signings++) {
    const simulation = await simulate(client, payer.address, instructions);
    vet?.(simulation);
    instructions = simulation.instructions;
    const limits = (isWide ? wideLimits : tightLimits)(simulation, extraUnits);
    const signed = await sign(client, payer, instructions, limits, (fee) => onProgress?.("signing", fee));
    onProgress?.("confirming", signed.fee);
    try {
      return await deliver(client, signed);
    } catch (error) {
      const ranOut = mayHaveRunOut(error);
      if (signings === MAX_SIGNINGS || !(ranOut || isLastcallError(error, "NotLanded"))) throw error;
      if (ranOut && signed.wasLengthened) needingRoomOf(client).add(payer.address);
      isWide ||= ranOut;
    }
  }
}

/** Puts a crank in front if one is due, or could be by the time the transaction lands. */
export async function execute(
  client: Client,
  action: Action,
  instructions: Instruction[],
  vet?: Vet,
): Promise<Receipt> {
  const sender = { ...senderOf(action), vet };
  const [market, now] = await Promise.all([fetchMarket(client, action.market.address), fetchTime(client)]);
  const cranked = [crankInstruction(client, market, FRONT_CRANK), ...instructions];
  // If the crank's fills and the action's do not fit in one log, the crank goes first.
  const canMakeRoom = isCrankDue(market, now);
  const vetBoth: Vet = (simulation) => {
    if (canMakeRoom) refuseLongLog(simulation);
    vet?.(simulation);
  };
  const attempts = [
    () => send(client, sender, instructions),
    () => send(client, { ...sender, vet: vetBoth }, cranked, FRONT_CRANK.budget),
  ];
  // `CrankDue` means that nothing happened, so the next way can be tried.
  for (const attempt of attempts.slice(isCrankDue(market, now + SECONDS_IN_FLIGHT) ? 1 : 0)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isLastcallError(error, "CrankDue") && !(canMakeRoom && error instanceof LogTooLong)) throw error;
    }
  }
  await crank(client, { ...senderOf(action), market });
  return send(client, sender, cranked, FRONT_CRANK.budget);
}

/** Reads what an action needs, and first sends cranks if more is due than a simulation can do. */
export async function readCranked<Result>(
  client: Client,
  action: Action,
  read: () => Promise<Result>,
): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (!isLastcallError(error, "CrankDue")) throw error;
    await crank(client, { ...senderOf(action), market: action.market });
    return read();
  }
}

/** Does all that is due, in as many transactions as it takes; in none if nothing is. Open to anyone. */
export async function crank(client: Client, request: Sender & { market: Market }): Promise<Receipt[]> {
  const { market, payer } = checked(request, {
    market: marketObject,
    payer: signer,
    onProgress: optional(callback),
  });
  const full = [crankInstruction(client, market, FULL_CRANK)];
  const receipts: Receipt[] = [];
  for (let withoutFills = 0; withoutFills < MAX_CRANKS_WITHOUT_FILLS;) {
    const { logs, returned, instructions } = await simulate(client, payer.address, full);
    // A crank logs its event only if it had work, and any fills behind that.
    const events = logs.filter((line) => line.startsWith("Program data: ")).length;
    if (events === 0) break;
    if (events === 1) withoutFills++;
    receipts.push(await send(client, request, instructions, FULL_CRANK.budget));
    if (!returned?.[0]) break;
  }
  return receipts;
}
