import type { Signature } from "@solana/kit";
import { type ErrorCode, LastcallError, refusalOf } from "../errors.js";
import { failedProgram } from "../read/logs.js";

const SYSTEM_PROGRAM = "11111111111111111111111111111111";
const FEE_PAYER_ERRORS = /AccountNotFound|InsufficientFundsFor(Fee|Rent)|InvalidAccountForFee/;
/** Both token programs use these numbers, and the system program uses the first for lamports. */
const INSUFFICIENT_FUNDS = 1;
const ACCOUNT_FROZEN = 17;

/** The runtime's `TransactionError`, as an RPC node writes it. */
export type Failure = { err: unknown; logs: readonly string[]; signature?: Signature };

export function explain({ err, ...details }: Failure): LastcallError {
  const error = (code: ErrorCode, message: string): LastcallError =>
    new LastcallError(code, message, { ...details, cause: err });
  const text = JSON.stringify(err, (_, value: unknown) =>
    typeof value === "bigint" ? Number(value) : value,
  );
  const number = Number(/"Custom":(\d+)/.exec(text)?.[1]);
  const culprit = failedProgram(details.logs);

  if (FEE_PAYER_ERRORS.test(text) || (number === INSUFFICIENT_FUNDS && culprit === SYSTEM_PROGRAM)) {
    return error("InsufficientSol", "The wallet has too little SOL for the network's fee and rent");
  }
  if (number === INSUFFICIENT_FUNDS)
    return error("InsufficientFunds", "The wallet holds too little for this");
  if (number === ACCOUNT_FROZEN) {
    return error("TokenAccountFrozen", "A token account has been frozen by its mint's authority");
  }
  const reason = details.logs.map((line) => /Error Message: (.*?)\.?$/.exec(line)?.[1]).find(Boolean);
  return (
    refusalOf(number, details) ?? error("TransactionFailed", `The transaction failed: ${reason ?? text}`)
  );
}
