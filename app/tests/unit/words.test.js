import { LastcallError, NATIVE_MINT, PartlyFilledError } from "@lastcall/sdk";
import { expect, test } from "vitest";
import { explain } from "../../src/lib/explain.ts";
import { formatCash } from "../../src/lib/format.ts";
import { readAddress, readCurrency } from "../../src/lib/input.ts";

test("SOL goes by its name, to four places", () => {
  const sol = { mint: readCurrency(" sol ").value, decimals: 9 };
  expect([1_234_567_890n, 50_000_000n].map((atoms) => formatCash(sol, atoms))).toEqual([
    "1.2346 SOL",
    "0.05 SOL",
  ]);
});

test("an address is trimmed, and a secret key is called one", () => {
  expect(readAddress(`\u200B${NATIVE_MINT} `)).toEqual({ value: NATIVE_MINT });
  expect(readAddress("5".repeat(88)).error).toMatch(
    /^That is not a Solana address. It may be a secret key\D*$/,
  );
});

test.each([
  ["RpcUnavailable", undefined, "Monthly quota used up"],
  ["ApprovalExpired", undefined, "Nothing was sent"],
  ["TransactionFailed", "NoMemo", "Turn off required memos"],
  ["TransactionFailed", "CpiGuardTransferBlocked", "Turn off its CPI guard"],
])("%s (%s) tells the user: %s", (code, reason, words) => {
  expect(explain(new LastcallError(code, "Monthly quota used up", { reason })).text).toContain(words);
});

test("a trade that stopped part way says how much was traded, and never that nothing was", () => {
  const error = new PartlyFilledError(
    { lots: 96n, cash: 1n },
    [],
    new LastcallError("SignatureDeclined", "Declined"),
  );
  const { title, text } = explain(error);
  expect(title).toBe("Only part went through");
  expect(text).toMatch(/96 tickets changed hands.*Not approved in your wallet/);
  expect(text).not.toMatch(/nothing/i);
});
