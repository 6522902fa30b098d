import * as token from "@solana-program/token";
import * as kit from "@solana/kit";
import { describe, expect, test } from "vitest";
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

describe("an error's number is ours only if our program failed", () => {
  const LIGHTHOUSE = "L2TExMFKdjpN9kozasaurPirfHy9P8sbXoAN1qA3S95";
  const [exchange, boxOffice, stranger, payer, table] = [..."23456"].map((digit) => digit.repeat(44));
  const client = { programAddress: exchange, boxOfficeAddress: boxOffice };

  /** As a wallet may sign it: with a lookup table, and `program`'s instruction at the place that fails. */
  function wireOf(program) {
    const accounts = [{ address: table, role: kit.AccountRole.READONLY }];
    const instructions = [exchange, program, exchange].map((programAddress) => ({
      programAddress,
      accounts,
    }));
    return kit.pipe(
      kit.createTransactionMessage({ version: 0 }),
      (message) => kit.setTransactionMessageFeePayer(payer, message),
      (message) => kit.appendTransactionMessageInstructions(instructions, message),
      (message) => kit.compressTransactionMessageUsingAddressLookupTables(message, { [payer]: [table] }),
      kit.compileTransaction,
      kit.getBase64EncodedWireTransaction,
    );
  }

  test.each([
    ["a wallet's check", 6001, LIGHTHOUSE, failedIn(LIGHTHOUSE), "check that the wallet added"],
    ["a wallet's check, with no logs", 6001, LIGHTHOUSE, [], "check that the wallet added"],
    ["a stranger, with its logs cut", 7000, stranger, ["Log truncated"], `${stranger} gave error 7000`],
    ["a stranger with a token program's number", 1, stranger, [], `${stranger} gave error 1`],
    [
      "a stranger that we called",
      6001,
      exchange,
      failedIn(stranger, exchange),
      `${stranger} gave error 6001`,
    ],
    ["the exchange, with no logs", 6001, exchange, [], "The epoch must be"],
    ["the exchange under the box office, with no logs", 6001, boxOffice, [], "The epoch must be"],
    ["the exchange under a stranger", 6001, stranger, failedIn(exchange, stranger), "The epoch must be"],
    ["a token program under the exchange, with no logs", 1, exchange, [], "holds too little"],
  ])("%s", (_, number, program, logs, words) => {
    const error = explain({ err: custom(number), logs, wire: wireOf(program) }, client);
    expect(error.message).toContain(words);
    expect(error.number).toBe(words === "The epoch must be" ? 6001 : undefined);
  });
});
