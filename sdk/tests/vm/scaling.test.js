// The SDK's idea of what a wallet shows, against Token-2022's own.
import * as sdk from "@lastcall/sdk";
import { getAmountToUiAmountInstruction } from "@solana-program/token";
import { expect, test } from "vitest";
import { changeRate, interestBearing, mint2022, rescale, scaled, TOKEN_2022 } from "../support/mints.js";
import { START, Vm } from "../support/vm.js";

const YEAR = 31_556_736n;
const AMOUNTS = [0n, 1n, 10n, 100n, 50_656_566n, 999_999_999_999n];
const vm = new Vm();
const issuer = await vm.newWallet();

async function newMint(extension, decimals = 6) {
  vm.setTime(START);
  const rentOf = (size) => vm.svm.minimumBalanceForRentExemption(size);
  const { mint, instructions } = await mint2022({
    issuer,
    rentOf,
    decimals,
    extension,
    holder: issuer.address,
    amount: 1n,
  });
  await vm.run(issuer, ...instructions);
  return sdk.fetchMint(vm.client, mint);
}

/** Checks every amount against the token program's figure, and gives the scaling. */
async function agreedScaling(asset) {
  const scaling = await sdk.fetchScaling(vm.client, asset);
  for (const amount of AMOUNTS) {
    const question = getAmountToUiAmountInstruction(
      { mint: asset.mint, amount },
      { programAddress: TOKEN_2022 },
    );
    const shown = String(await vm.run(issuer, question));
    expect(sdk.formatAmount(sdk.toWalletAmount(amount, scaling), asset.decimals)).toBe(shown);
  }
  return scaling;
}

test.each([
  [2, 6],
  [0.3, 6],
  [0.57, 0],
  [1.0001234, 9],
  [1_000, 0],
])("a multiplier of %f, with %i decimals", async (multiplier, decimals) => {
  const scaling = await agreedScaling(await newMint(scaled(multiplier), decimals));
  expect(scaling).toEqual({ kind: "scaled", multiplier, next: null });
});

test("a scheduled multiplier is announced, and applies from its second", async () => {
  const asset = await newMint(scaled(1));
  expect(await agreedScaling(asset)).toBe(null);
  const from = START + 100n;
  await vm.run(issuer, rescale(asset.mint, issuer, 3, from));
  vm.setTime(from - 1n);
  expect(await agreedScaling(asset)).toMatchObject({ multiplier: 1, next: { multiplier: 3, from } });
  vm.setTime(from);
  expect(await agreedScaling(asset)).toMatchObject({ multiplier: 3, next: null });
});

test("interest accrues across a change of rate", async () => {
  const asset = await newMint(interestBearing(500));
  vm.setTime(START + YEAR);
  expect((await agreedScaling(asset)).multiplier).toBeCloseTo(1.051271, 6);
  await vm.run(issuer, changeRate(asset.mint, issuer, -1_200));
  vm.setTime(START + 3n * YEAR);
  expect(await agreedScaling(asset)).toMatchObject({ kind: "interest", yearlyBps: -1_200 });
});

test("a plain mint has no scaling, and no amount loses digits to a float", async () => {
  expect(await agreedScaling(await newMint())).toBe(null);
  expect(await sdk.fetchScaling(vm.client, vm.cash)).toBe(null);
  const double = await sdk.fetchScaling(vm.client, await newMint(scaled(2)));
  expect(sdk.toWalletAmount(2n ** 53n + 1n, double)).toBe(2n ** 54n + 2n);
});
