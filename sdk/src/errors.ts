import type { Signature } from "@solana/kit";
import type { REFUSALS as BOX_OFFICE_REFUSALS } from "./generated/box-office/index.js";
import type { REFUSALS as EXCHANGE_REFUSALS } from "./generated/index.js";

export type Refusals = typeof EXCHANGE_REFUSALS & typeof BOX_OFFICE_REFUSALS;

/** The name of one of the programs' numbered errors. */
export type RefusalCode = Refusals[keyof Refusals]["name"];

export type ErrorCode =
  | RefusalCode
  | "InvalidAmount"
  | "InvalidAddress"
  /** An option is misspelt, missing, or none of its choices. */
  | "InvalidOption"
  | "InvalidPool"
  /** A bad URL was given to `createClient`. */
  | "InvalidSetting"
  /** Never thrown, since no floor's bound comes from spot. Programs that test for it still compile. */
  | "DoubtfulSpot"
  /** Spot is more than 5% from the price that a deposit names. Nothing was signed. */
  | "SpotFarFromPrice"
  | "MarketNotFound"
  /** No market was ever at that address, or it has closed and the node has none of its transactions. */
  | "NoRecord"
  | "SaleNotFound"
  | "NoBoxOffice"
  /** The organiser has a market of that name within an hour of that start, or tickets issued for other seats. */
  | "EventConflict"
  | "EntranceNotFound"
  | "EntranceExists"
  | "PassNotFound"
  | "DoorNotFound"
  | "NotADoorCode"
  | "NotAPassLink"
  | "NotAHandover"
  /** The tickets' issuer has another event for them, so a pass for this one would burn them for nothing. */
  | "CopiedEvent"
  | "NotAMint"
  | "InsufficientFunds"
  | "InsufficientSol"
  | "TokenAccountFrozen"
  | "SignatureDeclined"
  /** The wallet answered after the transaction's blockhash had ended, so nothing was sent. */
  | "ApprovalExpired"
  | "RpcUnavailable"
  /** The client has no server, or it is down, behind or not to be believed. Only lists that no node has throw this. */
  | "ServerUnavailable"
  /** The transaction can no longer land, so nothing happened. */
  | "NotLanded"
  /** The transaction was sent and may have landed. Look up its signature before trying again. */
  | "OutcomeUnknown"
  /** A large trade or order was sent in parts, and only some landed. The error is a `PartlyFilledError`. */
  | "PartlyFilled"
  | "TransactionFailed";

export type Details = {
  number?: number;
  reason?: string;
  signature?: Signature;
  logs?: readonly string[];
  cause?: unknown;
};

export class LastcallError extends Error {
  override readonly name = "LastcallError";
  /** The program's error number, if it was the program that refused. */
  readonly number: number | undefined;
  /** What a token program or the runtime calls the failure, such as `NoMemo`, if it was one of theirs. */
  readonly reason: string | undefined;
  /** Set if a transaction was sent. */
  readonly signature: Signature | undefined;
  readonly logs: readonly string[];

  constructor(
    readonly code: ErrorCode,
    message: string,
    { number, reason, signature, logs = [], cause }: Details = {},
  ) {
    super(message, { cause });
    this.number = number;
    this.reason = reason;
    this.signature = signature;
    this.logs = logs;
  }
}

/** Whether `error` is ours and, if any codes are given, has one of them. */
export function isLastcallError(error: unknown, ...codes: ErrorCode[]): error is LastcallError {
  return error instanceof LastcallError && (codes.length === 0 || codes.includes(error.code));
}
