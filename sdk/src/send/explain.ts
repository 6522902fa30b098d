// Puts a failed transaction into words: whose error it was, its cause, and any way out.
import { SYSTEM_PROGRAM_ADDRESS } from "@solana-program/system";
import { ASSOCIATED_TOKEN_PROGRAM_ADDRESS } from "@solana-program/token";
import { getCompiledTransactionMessageDecoder, getTransactionDecoder, type Signature } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import { type ErrorCode, LastcallError } from "../errors.js";
import { excerptOf } from "../excerpt.js";
import { isObject } from "../input/values.js";
import { fromBase64 } from "../read/accounts.js";
import { failedProgram, showsExhaustedCompute } from "../read/logs.js";
import { TOKEN_PROGRAMS } from "../tokens/accounts.js";
import {
  ASSOCIATED_TOKEN_ERRORS,
  type Cause,
  NOT_A_TOKEN_ACCOUNT,
  SYSTEM_ERRORS,
  TOKEN_ERRORS,
} from "../tokens/failures.js";
import { refusalOf } from "./refusals.js";

/** `err` is the runtime's `TransactionError`, as an RPC node writes it, and `wire` the transaction in base64. */
export type Failure = { err: unknown; logs: readonly string[]; signature?: Signature; wire?: string };

const CODES: Record<string, ErrorCode> = {
  InsufficientFunds: "InsufficientFunds",
  AccountFrozen: "TokenAccountFrozen",
  ResultWithNegativeLamports: "InsufficientSol",
  AccountNotFound: "InsufficientSol",
  InsufficientFundsForFee: "InsufficientSol",
  InsufficientFundsForRent: "InsufficientSol",
  InvalidAccountForFee: "InsufficientSol",
};

const TOO_LITTLE_SOL = "The wallet has too little SOL for the network's fee and rent";
const BUSY = "The network had no room for the transaction. Try again";
const NO_PROGRAM = "The program is not deployed at that address. Check the address, and the network";

/** The runtime's errors that a user can meet. Any other's name says what there is to say. */
const RUNTIME_ERRORS: Record<string, string> = {
  AccountNotFound: TOO_LITTLE_SOL,
  InsufficientFundsForFee: TOO_LITTLE_SOL,
  InsufficientFundsForRent: TOO_LITTLE_SOL,
  InvalidAccountForFee: "The fee cannot be paid from that account. Pay it from a wallet that holds SOL",
  AccountInUse: BUSY,
  WouldExceedMaxBlockCostLimit: BUSY,
  WouldExceedMaxAccountCostLimit: BUSY,
  WouldExceedAccountDataBlockLimit: BUSY,
  ClusterMaintenance: "The network is down for maintenance. Try again later",
  ProgramAccountNotFound: NO_PROGRAM,
  InvalidProgramForExecution: NO_PROGRAM,
  UnsupportedProgramId: NO_PROGRAM,
  BlockhashNotFound: "The node does not know the transaction's blockhash, which may have expired. Try again",
  AlreadyProcessed: "This very transaction has been processed before",
  SignatureFailure: "A signature does not match the transaction. Check that the wallet signs as that address",
  MissingRequiredSignature: "A signature that the transaction needs is missing",
  MaxLoadedAccountsDataSizeExceeded: "The transaction loaded more account data than its limit. Try again",
  ComputationalBudgetExceeded: "The transaction ran out of compute units. Try again, or with less at once",
};

/** Phantom adds this program's checks to what it signs. Its errors start at 6000, as the exchange's do. */
const LIGHTHOUSE = "L2TExMFKdjpN9kozasaurPirfHy9P8sbXoAN1qA3S95";
const WALLETS_CHECK =
  "A safety check that the wallet added (Lighthouse) failed, so nothing happened. The outcome may have changed since the wallet showed it. Try again";

/** The programs that ours call, whose numbers are known. */
const CALLED: string[] = [SYSTEM_PROGRAM_ADDRESS, ASSOCIATED_TOKEN_PROGRAM_ADDRESS, ...TOKEN_PROGRAMS];

/** An error's number means something only with its program. Without `client`, no program is taken for a stranger. */
export function explain({ err, logs, signature, wire }: Failure, client?: Client): LastcallError {
  const details = { logs, signature, cause: err };
  const [outer, content] = variantOf(err);
  const [index, inner] = outer === "InstructionError" && Array.isArray(content) ? (content as unknown[]) : [];
  const [name, given] = inner === undefined ? [outer] : variantOf(inner);
  const number = numberOf(given);
  const culprit = failedProgram(logs) ?? programAt(wire, numberOf(index));
  const isOurs = !client || [client, atBoxOffice(client)].some((it) => it.programAddress === culprit);
  const isKnown = isOurs || CALLED.some((it) => it === culprit);
  if (name === "Custom" && culprit === LIGHTHOUSE) {
    return new LastcallError("TransactionFailed", WALLETS_CHECK, { ...details, reason: "WalletCheckFailed" });
  }

  const cause =
    name === "Custom" ? isKnown && numbered(number, culprit) : named(name, culprit, logs, isKnown);
  if (cause) {
    const [reason, message] = cause;
    return new LastcallError(CODES[reason] ?? "TransactionFailed", message, { ...details, reason });
  }
  const logged = logs.map((line) => /Error Message: (.*)/.exec(line)?.[1]).find(Boolean);
  const words = logged && excerptOf(logged).replace(/\.$/, "");
  const numberAlone = `${culprit ? `program ${culprit}` : "a program"} gave error ${number}`;
  const unknown = isOurs ? (words ?? numberAlone) : [numberAlone, words].filter(Boolean).join(": ");
  return (
    (isOurs ? refusalOf(number, { logs, signature }) : undefined) ??
    new LastcallError("TransactionFailed", `The transaction failed: ${unknown}`, details)
  );
}

/** A Rust enum arrives as its variant's name, or as an object with that one key. */
function variantOf(value: unknown): [name: string, content?: unknown] {
  const [name, content] = isObject(value) ? (Object.entries(value)[0] ?? []) : [value];
  return typeof name === "string" && /^[A-Z]\w{0,63}$/.test(name) ? [name, content] : ["UnknownError"];
}

function numberOf(value: unknown): number {
  return typeof value === "bigint" || typeof value === "number" ? Number(value) : NaN;
}

/** By the signed bytes, in which a wallet may have moved our instructions. A program is never in a lookup table. */
function programAt(wire: string | undefined, index: number): string | undefined {
  if (!wire) return undefined;
  const { messageBytes } = getTransactionDecoder().decode(fromBase64(wire));
  const message = getCompiledTransactionMessageDecoder().decode(messageBytes);
  const account =
    "instructions" in message
      ? message.instructions[index]?.programAddressIndex
      : message.instructionHeaders[index]?.programAccountIndex;
  return account === undefined ? undefined : message.staticAccounts[account];
}

/** Without logs, `culprit` may only have passed the number on. Ours and Anchor's start at 100, so none is mistaken. */
function numbered(number: number, culprit: string | undefined): Cause | undefined {
  if (culprit === SYSTEM_PROGRAM_ADDRESS) return SYSTEM_ERRORS[number];
  if (culprit !== ASSOCIATED_TOKEN_PROGRAM_ADDRESS) return TOKEN_ERRORS[number];
  return ASSOCIATED_TOKEN_ERRORS[number] ?? SYSTEM_ERRORS[number] ?? TOKEN_ERRORS[number];
}

function named(name: string, culprit: string | undefined, logs: readonly string[], isKnown: boolean): Cause {
  if (
    isKnown &&
    NOT_A_TOKEN_ACCOUNT.includes(name) &&
    (logs.length === 0 || TOKEN_PROGRAMS.some((it) => it === culprit))
  ) {
    return [
      name,
      "An address given as a token account is not one of this token's. Check it, and the network",
    ];
  }
  if (name === "IllegalOwner" && culprit === ASSOCIATED_TOKEN_PROGRAM_ADDRESS) {
    return [name, "A token account that this would open has been opened meanwhile. Try again"];
  }
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  const known = RUNTIME_ERRORS[showsExhaustedCompute(logs) ? "ComputationalBudgetExceeded" : name];
  return [name, known ?? `The transaction failed: ${words}`];
}
