// Markets in SOL, and wallets that hold it unwrapped.
import * as sdk from "@lastcall/sdk";
import { getTransferSolInstruction } from "@solana-program/system";
import * as token from "@solana-program/token";
import { generateKeyPairSigner } from "@solana/kit";
import { describe, expect, test } from "vitest";
import { signingAfter } from "../support/signers.js";
import { DOLLAR, START, TOKEN_2022, Vm } from "../support/vm.js";

const SOL = 10n ** 9n;
/** With `UNHURRIED`, a transaction pays only for its signatures. */
const FEE = 5_000n;
const UNHURRIED = { priorityFee: 0n };
const NO_BOUND = 2n ** 64n - 1n;
const WRAPPED = { mint: sdk.NATIVE_MINT, program: token.TOKEN_PROGRAM_ADDRESS };
const WRAPPED_2022 = { mint: "9pan9bMn5HatX4EJdBwg9VgCa7Uz5HL8N1m5D3NdXejP", program: TOKEN_2022 };

/** Tickets at 0.05 SOL, and a fan with 10 SOL. */
async function open(asset = WRAPPED) {
  const vm = new Vm();
  const [creator, owner] = [await vm.newWallet(), await vm.newWallet()];
  const market = await vm.newMarket(creator, {
    cashMint: asset.mint,
    reservePrice: 0n,
    deposit: { lots: 100n, cash: 5n * SOL },
  });
  const ata = await sdk.findTokenAccount(asset, owner.address);
  const lamports = (wallet = owner) => vm.svm.getBalance(wallet.address) ?? 0n;
  /** What `act` leaves in `wallet`, the network's fees aside, and its result. */
  const gain = async (act, wallet = owner) => {
    const before = lamports(wallet);
    vm.sent.clear();
    const result = await act();
    return [lamports(wallet) - before + BigInt(vm.sent.size) * FEE, result];
  };
  const wrap = (amount) =>
    vm.run(
      owner,
      token.getCreateAssociatedTokenInstruction({
        payer: owner,
        ata,
        owner: owner.address,
        mint: asset.mint,
        tokenProgram: asset.program,
      }),
      getTransferSolInstruction({ source: owner, destination: ata, amount }),
      token.getSyncNativeInstruction({ account: ata }, { programAddress: asset.program }),
    );
  const rent = (bytes) =>
    vm.svm.minimumBalanceForRentExemption(bytes) - vm.svm.minimumBalanceForRentExemption(0n);
  return {
    vm,
    client: vm.newClient(UNHURRIED),
    market,
    creator,
    owner,
    ata,
    fan: { market, owner },
    lamports,
    gain,
    wrap,
    rent,
  };
}

describe.each([
  ["Token", WRAPPED],
  ["Token-2022", WRAPPED_2022],
])("with %s's native mint", (_, asset) => {
  test("trades take and pay SOL to the lamport, and leave nothing wrapped", async () => {
    const { vm, client, fan, ata, gain } = await open(asset);
    for (const [sign, act] of [
      [-1n, () => sdk.buy(client, { ...fan, lots: 2n, maxCash: SOL / 5n })],
      [-1n, () => sdk.buy(client, { ...fan, lots: 2n, maxCash: NO_BOUND })],
      [-1n, () => sdk.spend(client, { ...fan, cash: SOL, minLots: 1n })],
      [1n, () => sdk.sell(client, { ...fan, lots: 3n, minCash: 1n })],
    ]) {
      const [gained, { fill }] = await gain(act);
      expect([gained, vm.svm.getAccount(ata).exists]).toEqual([sign * fill.cash, false]);
    }
  });

  test("a sponsor gets the wrapped account's rent back, though the address held lamports", async () => {
    const { vm, client, fan, ata, lamports } = await open(asset);
    const payer = await vm.newWallet();
    vm.svm.airdrop(ata, 1_000_000n);
    const [sponsor, own] = [lamports(payer), lamports()];
    const { fill } = await sdk.buy(client, { ...fan, payer, lots: 1n, maxCash: SOL });
    expect([sponsor - lamports(payer), own - lamports()]).toEqual([2n * FEE, fill.cash - 1_000_000n]);
  });

  test("a wrapped account that the wallet had is topped up and never closed", async () => {
    const { vm, client, fan, owner, gain, wrap } = await open(asset);
    await wrap(SOL / 10n);
    const wrapped = () => vm.balanceOf(asset, owner.address);
    const [untouched] = await gain(() => sdk.buy(client, { ...fan, lots: 1n, maxCash: NO_BOUND }));
    expect(untouched).toBe(0n);

    const [held, { cash }] = [wrapped(), await sdk.quoteBuy(client, { ...fan, lots: 4n })];
    const [gained] = await gain(() => sdk.buy(client, { ...fan, lots: 4n, maxCash: cash + 7n }));
    expect([gained, wrapped()]).toEqual([held - cash - 7n, 7n]);
    const { fill } = await sdk.sell(client, { ...fan, lots: 1n, minCash: 1n });
    expect(wrapped()).toBe(fill.cash + 7n);
  });
});

test("a bid escrows SOL, and cancelling or claiming pays SOL", async () => {
  const { vm, client, fan, creator, market, gain, rent } = await open();
  const [gained, { placement }] = await gain(() =>
    sdk.placeOrder(client, { ...fan, side: "buy", lots: 3n, price: SOL / 25n }),
  );
  expect(gained).toBe((-3n * SOL) / 25n - rent(92n));
  const larger = { cancel: [placement.resting], place: [{ side: "buy", lots: 4n, price: SOL / 25n }] };
  const [net, { updated }] = await gain(() => sdk.updateOrders(client, { ...fan, ...larger }));
  expect(net).toBe(-SOL / 25n);
  const [refund] = await gain(() =>
    sdk.cancelOrder(client, { ...fan, order: updated.placements[0].resting }),
  );
  expect(refund).toBe((4n * SOL) / 25n);

  // More asks than one transaction claims.
  const place = Array(16).fill({ side: "sell", lots: 1n, price: SOL / 20n });
  for (let batch = 0; batch < 3; batch++) await sdk.updateOrders(client, { ...fan, place });
  await sdk.buy(client, { market, owner: creator, lots: 48n, maxCash: 3n * SOL });
  expect((await gain(() => sdk.claim(client, fan)))[0]).toBe(48n * (SOL / 20n));
  expect(vm.sent.size).toBe(2);
});

test("a provider deposits, leaves and closes the market in SOL", async () => {
  const { vm, client, market, creator, gain } = await open();
  const provider = { market, owner: creator };
  const [gained] = await gain(
    () => sdk.deposit(client, { ...provider, lots: 20n, maxCash: NO_BOUND }),
    creator,
  );
  expect(Number(gained + SOL)).toBeCloseTo(0, -1);
  await sdk.requestExit(client, { ...provider, kind: "remove" });
  const { claimable } = await sdk.fetchPosition(client, market, creator.address);
  expect((await gain(() => sdk.claim(client, provider), creator))[0]).toBe(claimable.cash);

  vm.setTime(START + 86_400n);
  await sdk.claim(client, provider);
  await sdk.closeMarket(client, { market, payer: creator });
  expect(vm.svm.getAccount(await sdk.findTokenAccount(WRAPPED, creator.address)).exists).toBe(false);
});

test("all that is spendable can be spent, by a wallet with no accounts yet, and no more than it holds", async () => {
  const { vm, client, market } = await open();
  const owner = await generateKeyPairSigner();
  expect(await sdk.fetchSpendable(client, market, owner.address)).toEqual({ cash: 0n, tokens: 0n });
  vm.svm.airdrop(owner.address, SOL / 25n);
  const { cash } = await sdk.fetchSpendable(client, market, owner.address);
  expect(cash).toBeGreaterThan(SOL / 25n - SOL / 100n);
  expect((await sdk.fetchBalances(client, market, owner.address)).cash).toBe(0n);
  await expect(sdk.buy(client, { market, owner, lots: 1n, maxCash: SOL })).rejects.toMatchObject({
    code: "InsufficientFunds",
    message: expect.stringContaining(`It can spend ${sdk.formatAmount(cash, 9)} SOL`),
  });
  const { placement } = await sdk.placeOrder(client, { market, owner, side: "buy", lots: 1n, price: cash });
  expect(placement.resting).not.toBe(null);
});

test("a bound above what the wallet holds buys what it can afford", async () => {
  const { client, fan } = await open();
  const { fill } = await sdk.buy(client, { ...fan, lots: 60n, maxCash: 12n * SOL });
  expect(fill.lots).toBe(60n);
});

test("a price that rises while the wallet signs is paid, within the bound", async () => {
  const { client, fan, owner, market, creator, wrap } = await open();
  const rival = () => sdk.buy(client, { market, owner: creator, lots: 10n, maxCash: SOL });
  const purchase = () =>
    sdk.buy(client, { ...fan, owner: signingAfter(owner, rival), lots: 1n, maxCash: SOL });
  expect((await purchase()).fill.cash).toBeGreaterThan(SOL / 17n);
  // An account that stays open gets only a little over the quote, when the bound is so far above it.
  await wrap(0n);
  await expect(purchase()).rejects.toThrow("The price rose past the SOL that was wrapped");
});

test("an account that is opened while the wallet signs is not closed", async () => {
  const { vm, client, fan, owner, wrap } = await open();
  const purchase = sdk.buy(client, {
    ...fan,
    owner: signingAfter(owner, () => wrap(SOL)),
    lots: 1n,
    maxCash: SOL,
  });
  await expect(purchase).rejects.toThrow("opened meanwhile. Try again");
  expect(vm.balanceOf(WRAPPED, owner.address)).toBe(SOL);
});

test("a named account gets no SOL wrapped into it", async () => {
  const { client, fan, ata, wrap } = await open();
  await wrap(1n);
  const purchase = sdk.buy(client, { ...fan, cashAccount: ata, lots: 1n, maxCash: SOL });
  await expect(purchase).rejects.toMatchObject({ code: "InsufficientFunds" });
});

test("a bid puts out its owner's own from a full book", async () => {
  const { vm, client, fan, market, ata } = await open();
  const bid = (price) => sdk.placeOrder(client, { ...fan, side: "buy", lots: 1n, price });
  await bid(SOL / 100n);
  vm.dropSpareRow(market.account.bids);
  await bid(SOL / 50n);
  expect((await sdk.fetchSnapshot(client, market.address)).orders).toMatchObject([{ price: SOL / 50n }]);
  expect(vm.svm.getAccount(ata).exists).toBe(false);
});

test("SOL can be what is sold, and the largest creation fits one transaction", async () => {
  const vm = new Vm(TOKEN_2022);
  const client = vm.newClient({ priorityFee: 1n });
  const creator = await vm.newWallet();
  const { address } = await sdk.createMarket(client, {
    ...{ creator, name: "n".repeat(64), cashMint: vm.cash.mint, tokenMint: sdk.NATIVE_MINT },
    ...{ retrieval: START + 86_400n, reservePrice: 0n },
    deposit: { lots: 4n, cash: 400n * DOLLAR, vote: sdk.BILLION, floor: DOLLAR },
  });
  const market = await sdk.fetchMarket(client, address);
  const before = vm.svm.getBalance(creator.address);
  await sdk.sell(vm.newClient(UNHURRIED), { market, owner: creator, lots: 2n, minCash: 1n });
  await sdk.buy(vm.newClient(UNHURRIED), { market, owner: creator, lots: 1n, maxCash: 400n * DOLLAR });
  expect(before - vm.svm.getBalance(creator.address)).toBe(SOL + 2n * FEE);
});
