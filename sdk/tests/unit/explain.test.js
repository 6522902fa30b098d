import * as token from "@solana-program/token";
import { expect, test } from "vitest";
import { explain } from "../../src/send/explain.ts";
import { TOKEN_2022 } from "../support/mints.js";

const custom = (number) => ({ InstructionError: [1n, { Custom: BigInt(number) }] });
const failedIn = (...programs) =>
  programs.map((program) => `Program ${program} failed: custom program error`);
const OURS = "Lastca11";

test("each of Token-2022's errors has its own words, wherever it comes from", () => {
  const messages = new Set();
  for (let number = 0; number <= 68; number++) {
    const [silent, ...logged] = [[], failedIn(TOKEN_2022), failedIn(TOKEN_2022, OURS)].map((logs) =>
      explain({ err: custom(number), logs }),
    );
    expect(logged.map(({ message }) => message)).toEqual([silent.message, silent.message]);
    expect(silent.message).not.toMatch(/[{}]|gave error/);
    messages.add(silent.message);
  }
  expect(messages.size).toBe(69);
});

test("Token's errors have the numbers that its own client gives them", () => {
  const errors = Object.entries(token).filter(([name]) => name.startsWith("TOKEN_ERROR__"));
  expect(errors.length).toBe(20);
  for (const [name, number] of errors) {
    const { reason } = explain({ err: custom(number), logs: [] });
    expect(`TOKEN_ERROR__${reason.replace(/\B[A-Z]/g, "_$&").toUpperCase()}`).toBe(name);
  }
});

test.each([
  [
    custom(0),
    failedIn(token.ASSOCIATED_TOKEN_PROGRAM_ADDRESS),
    "TransactionFailed",
    "given to another owner",
  ],
  [custom(1), failedIn("1".repeat(32), OURS), "InsufficientSol", "too little SOL"],
  [custom(1), failedIn(TOKEN_2022, OURS), "InsufficientFunds", "holds too little"],
  [custom(17), [], "TokenAccountFrozen", "frozen"],
  [custom(6085), [], "CashAboveBound", "more cash than the maximum"],
  [
    custom(3012),
    ["Program log: Error Message: Not initialized."],
    "TransactionFailed",
    "failed: Not initialized",
  ],
  [custom(77), failedIn(TOKEN_2022), "TransactionFailed", `program ${TOKEN_2022} gave error 77`],
  [{ InsufficientFundsForRent: { account_index: 0 } }, [], "InsufficientSol", "too little SOL"],
  ["ProgramAccountNotFound", [], "TransactionFailed", "not deployed at that address"],
  ["WouldExceedMaxAccountCostLimit", [], "TransactionFailed", "no room"],
  [{ DuplicateInstruction: 1 }, [], "TransactionFailed", "failed: duplicate instruction"],
  [
    { InstructionError: [0, "AccountDataTooSmall"] },
    [],
    "TransactionFailed",
    "failed: account data too small",
  ],
  [
    { InstructionError: [0, "ProgramFailedToComplete"] },
    ["exceeded CUs meter at BPF instruction"],
    "TransactionFailed",
    "ran out of compute",
  ],
])("failure %# is put into words", (err, logs, code, words) => {
  expect(explain({ err, logs })).toMatchObject({ code, message: expect.stringContaining(words) });
});
