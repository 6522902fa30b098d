// Token accounts that stand in an action's way, and funds that are in another one.
import * as sdk from "@lastcall/sdk";
import { AccountState } from "@solana-program/token";
import { describe, expect, test } from "vitest";
import { DOLLAR, newAddress, TOKEN_2022, Vm } from "../support/vm.js";

const vm = new Vm(TOKEN_2022);
const { client } = vm;
const market = await vm.newMarket(await vm.newWallet(), { deposit: { lots: 100n, cash: 5_000n * DOLLAR } });
const purchase = { market, lots: 1n, maxCash: 100n * DOLLAR };
const sale = { market, lots: 3n, minCash: 1n };
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

/** A node that returns no logs. */
const silent = vm.newClient({
  transport: async (request) => {
    const { result } = await vm.transport(request);
    if (result.value?.logs) result.value.logs = null;
    return { result };
  },
});

describe.each([
  ["with logs", client],
  ["without logs", silent],
])("%s", (_, client) => {
  test.each([
    [
      "requires memos",
      "token",
      { extension: { type: 8, bytes: [1] } },
      "NoMemo",
      "disable-required-transfer-memos",
    ],
    [
      "has the CPI guard on",
      "cash",
      { extension: { type: 11, bytes: [1] } },
      "CpiGuardTransferBlocked",
      "disable-cpi-guard",
    ],
    [
      "takes only confidential transfers",
      "token",
      { extension: { type: 5, bytes: Array(295).fill(0) } },
      "NonConfidentialTransfersDisabled",
      "enable-non-confidential-credits",
    ],
    ["is frozen", "cash", { state: AccountState.Frozen }, "AccountFrozen", "issuer can thaw it"],
  ])("an account that %s is named, with the way out", async (_, side, fields, reason, wayOut) => {
    const owner = await vm.newWallet();
    const account = await vm.writeTokenAccount(vm[side], owner.address, { amount: 100n * DOLLAR, ...fields });
    const error = await failure(sdk.buy(client, { ...purchase, owner }));
    expect(error).toMatchObject({ reason, signature: undefined, message: expect.stringContaining(wayOut) });
    expect(error.message).toContain(`That account is ${account} (${side}Account names another)`);

    const other = await vm.writeTokenAccount(vm[side], owner.address, {
      address: newAddress(),
      amount: 100n * DOLLAR,
    });
    expect((await sdk.buy(vm.client, { ...purchase, owner, [`${side}Account`]: other })).fill.lots).toBe(1n);
  });

  test("a named account that is a wallet, a mint, absent or another token's is called so", async () => {
    const owner = await vm.newWallet();
    const tickets = await sdk.findTokenAccount(vm.token, owner.address);
    for (const cashAccount of [owner.address, vm.cash.mint, newAddress(), tickets]) {
      const { message } = await failure(sdk.sell(client, { ...sale, owner, cashAccount }));
      expect(message).toMatch(/not one of this token's|holds another token/);
      expect(message).toContain(`That account is ${cashAccount}`);
    }
  });

  test("a payer who cannot pay an account's rent is short of SOL, not of tokens", async () => {
    const [owner, payer] = [await vm.newWallet(), await vm.newWallet()];
    vm.svm.setAccount({ ...vm.svm.getAccount(payer.address), lamports: 1_000_000n });
    const tickets = vm.svm.getAccount(await sdk.findTokenAccount(vm.token, owner.address));
    vm.svm.setAccount({ ...tickets, lamports: 0n });
    expect((await failure(sdk.buy(client, { ...purchase, owner, payer }))).code).toBe("InsufficientSol");
  });
});

test.each([
  ["token", 5n, (owner, more) => sdk.sell(client, { ...sale, owner, ...more })],
  [
    "token",
    5n,
    (owner, more) => sdk.placeOrder(client, { ...sale, owner, side: "sell", price: 99n * DOLLAR, ...more }),
  ],
  ["cash", 500n * DOLLAR, (owner, more) => sdk.buy(client, { ...purchase, owner, ...more })],
  [
    "cash",
    500n * DOLLAR,
    (creator, more) => vm.newMarket(creator, { deposit: { lots: 1n, cash: DOLLAR, ...more } }),
  ],
])("%s held elsewhere is named, with the option that uses it (%#)", async (side, amount, act) => {
  const owner = await vm.newWallet();
  const write = (fields) => vm.writeTokenAccount(vm[side], owner.address, fields);
  await write({});
  await write({ address: newAddress(), amount: 1n });
  await write({ address: newAddress(), amount: amount * 2n, state: AccountState.Frozen });
  const other = await write({ address: newAddress(), amount });
  const { code, message } = await failure(act(owner));
  expect(code).toBe("InsufficientFunds");
  const held = side === "cash" ? "500" : "5";
  expect(message).toContain(`holds 0, but its account ${other} holds ${held}: pass that as ${side}Account`);
  await act(owner, { [`${side}Account`]: ` ${other}\n` });
});

test("proceeds do not go to an associated account that was given away", async () => {
  const [owner, stranger] = [await vm.newWallet(), newAddress()];
  const cashAccount = await vm.writeTokenAccount(vm.cash, owner.address, { owner: stranger });
  await expect(sdk.sell(client, { ...sale, owner })).rejects.toThrow(
    `${cashAccount} has been given to another owner`,
  );
  expect(vm.balanceOf(vm.cash, stranger)).toBe(0n);

  await vm.writeTokenAccount(vm.cash, owner.address, { owner: stranger, amount: 100n * DOLLAR });
  await expect(sdk.buy(client, { ...purchase, owner, cashAccount })).rejects.toThrow(
    "belongs to another wallet",
  );
});

test("tickets can be moved to the associated account", async () => {
  const owner = await vm.newWallet();
  const from = await vm.writeTokenAccount(vm.token, owner.address, { address: newAddress(), amount: 5n });
  expect(await sdk.listOtherAccounts(client, market.token, owner.address)).toEqual([
    { address: from, amount: 5n },
  ]);
  await expect(sdk.moveToAssociated(client, { owner, asset: market.cash, from })).rejects.toThrow(
    "from is not a token account",
  );
  await sdk.moveToAssociated(client, { owner, asset: market.token, from });
  expect((await sdk.fetchBalances(client, market, owner.address)).tokens).toBe(1_005n);
  expect(await sdk.listOtherAccounts(client, market.token, owner.address)).toEqual([]);
});
