import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import { AccountState } from "@solana-program/token";
import { expect, test } from "vitest";
import { fundsAccounts } from "../../src/actions/funds.ts";
import { locate } from "../../src/read/book.ts";
import { DAY, HOUR, newStage, RETRIEVAL } from "../support/events.js";
import { DOLLAR, newAddress, START } from "../support/vm.js";

/** An event of which a fan has bought three seats: one at the list price, and two at 0.8% more. */
async function afterThreeSeats(change) {
  const stage = await newStage();
  const { market, sale } = await stage.open(change);
  const fan = await stage.vm.newWallet();
  const { fill } = await sdk.buy(stage.client, { market, owner: fan, lots: 3n, maxCash: 160n * DOLLAR });
  const report = () => sdk.fetchSale(stage.client, sale.address);
  const holdings = (holder = stage.organiser) =>
    [market.cash, market.token].map((it) => stage.vm.balanceOf(it, holder.address));
  return { ...stage, market, sale, fan, paid: fill.cash, report, holdings };
}

test("a sale's figures follow it through a purchase, a reprice, the auction and its closing", async () => {
  const { vm, client, organiser, market, sale, fan, paid, report, holdings } = await afterThreeSeats();
  expect(paid).toBe(150_800_000n);
  expect(await report()).toMatchObject({
    sold: 3n,
    unsold: 397n,
    planned: 0n,
    revenue: paid,
    isRepriceDue: false,
  });
  await expect(sdk.repriceSale(client, { sale, payer: fan })).rejects.toMatchObject({
    code: "AlreadyRepriced",
    number: 7040,
  });

  vm.setTime(START + 3n * DAY);
  expect(await report()).toMatchObject({ planned: 32n, isRepriceDue: true });
  await sdk.repriceSale(client, { sale, payer: fan });
  const collectable = { cash: paid, tokens: 0n };
  expect(await report()).toMatchObject({ asks: sdk.rungsOf(sale.terms, 3, 397n), sold: 3n, collectable });
  expect(await sdk.collectSale(client, { sale, payer: organiser })).toHaveLength(1);
  expect(await sdk.collectSale(client, { sale, payer: organiser })).toEqual([]);
  expect(holdings()).toEqual([paid, 0n]);
  await expect(sdk.closeSale(client, { sale, payer: fan })).rejects.toMatchObject({ code: "SaleNotOver" });

  await sdk.placeOrder(client, { market, owner: fan, side: "buy", lots: 10n, price: 20n * DOLLAR });
  vm.setTime(RETRIEVAL);
  await sdk.collectSale(client, { sale, payer: fan });
  const revenue = paid + 10n * 15n * DOLLAR;
  expect(holdings()).toEqual([revenue, 387n]);
  expect(await report()).toMatchObject({
    isOver: true,
    sold: 13n,
    revenue,
    collectable: { cash: 0n, tokens: 0n },
  });

  const { cashAccount, tokenAccount } = sale.account;
  const lamports = [organiser.address, sale.address, cashAccount, tokenAccount].map((it) =>
    vm.svm.getBalance(it),
  );
  expect(await sdk.fetchClosedSale(client, sale.address)).toBe(null);
  await sdk.closeSale(client, { sale, payer: fan });
  expect(vm.svm.getBalance(organiser.address)).toBe(lamports.reduce((sum, each) => sum + each));
  await expect(report()).rejects.toMatchObject({ code: "SaleNotFound" });
  expect(await sdk.fetchClosedSale(client, sale.address)).toEqual({
    cash: sale.cash,
    token: sale.token,
    collected: { cash: revenue, tokens: 387n },
    lotSize: 1n,
  });
});

test("only the organiser ends a sale, and gets its seats back", async () => {
  const { client, organiser, sale, fan, paid, report, holdings } = await afterThreeSeats();
  await expect(sdk.endSale(client, { sale, organiser: fan })).rejects.toMatchObject({ code: "NotOrganiser" });
  await sdk.endSale(client, { sale, organiser });
  expect(holdings()).toEqual([paid, 397n]);
  expect(await report()).toMatchObject({ wasEnded: true, isOver: true, asks: [], sold: 3n, revenue: paid });
});

test("proceeds in SOL arrive as SOL when the organiser collects, and wrapped when another does", async () => {
  const { vm, client, organiser, market, sale, fan, paid, holdings } = await afterThreeSeats({
    cashMint: undefined,
  });
  expect(market.cash.mint).toBe(sdk.NATIVE_MINT);
  const before = vm.svm.getBalance(organiser.address);
  await sdk.collectSale(vm.newClient({ priorityFee: 0n }), { sale, payer: organiser });
  expect([vm.svm.getBalance(organiser.address), ...holdings()]).toEqual([before + paid - 5_000n, 0n, 0n]);

  const { fill } = await sdk.buy(client, { market, owner: fan, lots: 1n, maxCash: 60n * DOLLAR });
  await sdk.collectSale(client, { sale, payer: fan });
  expect(holdings()).toEqual([fill.cash, 0n]);
});

test("a sale is read, collected and closed after its market has closed", async () => {
  const { vm, client, organiser, market, sale, fan, paid, report, holdings } = await afterThreeSeats();
  vm.setTime(RETRIEVAL + HOUR);
  await sdk.crank(client, { market, payer: fan });
  const funds = fundsAccounts(market, sale.account.cashAccount, sale.account.tokenAccount);
  for (const order of (await sdk.fetchSnapshot(client, market.address)).orders) {
    const claim = { ...locate(market, order), ...funds, caller: fan, owner: sale.address, assets: "Both" };
    await vm.run(fan, generated.getClaimOrderInstruction(claim, client));
  }
  await sdk.claim(client, { market, owner: organiser });
  await sdk.closeMarket(client, { market, payer: fan });

  const collectable = { cash: paid, tokens: 397n };
  expect(await report()).toMatchObject({ hasMarketClosed: true, sold: 3n, revenue: paid, collectable });
  await sdk.collectSale(client, { sale, payer: organiser, assets: "cash" });
  expect(holdings()).toEqual([paid, 0n]);
  await sdk.closeSale(client, { sale, payer: organiser });
  expect(holdings()).toEqual([paid, 397n]);
});

test("collecting empties a sale's stray accounts, the fullest first, in one more transaction", async () => {
  const { vm, client, organiser, market, sale, paid, holdings } = await afterThreeSeats();
  for (const asset of [market.cash, market.token]) {
    for (const amount of [1n, 10n, 20n, 30n, 40n]) {
      await vm.writeTokenAccount(asset, sale.address, { address: newAddress(), amount });
    }
  }
  expect(await sdk.collectSale(client, { sale, payer: organiser })).toHaveLength(2);
  expect(holdings()).toEqual([paid + 100n, 100n]);
  expect(await sdk.collectSale(client, { sale, payer: organiser })).toHaveLength(1);
  expect(holdings(sale)).toEqual([0n, 0n]);
});

test("the exchange's and the token program's errors are explained through the box office", async () => {
  const { vm, client, organiser, market, sale, paid, holdings } = await afterThreeSeats();
  const frozen = await vm.writeTokenAccount(vm.cash, organiser.address, { state: AccountState.Frozen });
  await expect(sdk.collectSale(client, { sale, payer: organiser })).rejects.toMatchObject({
    code: "TokenAccountFrozen",
    message: expect.stringContaining(frozen),
  });
  const cashAccount = await vm.writeTokenAccount(vm.cash, organiser.address, { address: newAddress() });
  await sdk.collectSale(client, { sale, payer: organiser, cashAccount });
  expect(holdings()).toEqual([paid, 0n]);

  const late = await vm.newWallet();
  await vm.writeTokenAccount(market.token, late.address, { amount: 1n });
  vm.setTime(RETRIEVAL);
  await expect(
    sdk.openSale(client, { market, organiser: late, seats: 1n, list: DOLLAR }),
  ).rejects.toMatchObject({
    code: "TradingClosed",
  });
});

test("a stranger's sale is never a market's event, and lists can be of chosen wallets", async () => {
  const { vm, client, organiser, market, sale, fan } = await afterThreeSeats();
  const creator = await vm.newWallet();
  const plain = await vm.newMarket(creator);
  const terms = { organiser: fan, seats: 2n, list: DOLLAR };
  const { address } = await sdk.openSale(client, { ...terms, market: plain });
  await sdk.openSale(client, { ...terms, market });
  expect(await sdk.fetchSale(client, address)).toMatchObject({ market: plain.address, unsold: 2n });
  expect(await sdk.fetchSale(client, sale.address)).toMatchObject({ unsold: 397n });

  const sales = await sdk.listSales(client);
  expect([sales.length, sdk.eventOf(plain, sales), await sdk.fetchEvent(client, plain)]).toEqual([
    3,
    null,
    null,
  ]);
  expect(sdk.eventOf(market, sales).address).toBe(sale.address);
  expect(await sdk.listSales(client, { organisers: [organiser.address] })).toMatchObject([
    { address: sale.address },
  ]);

  const listed = async (...creators) => (await sdk.listMarkets(client, { creators })).map((it) => it.address);
  expect(await listed(organiser.address, fan.address)).toEqual([market.address]);
  expect(await listed(organiser.address, creator.address, creator.address)).toEqual([
    plain.address,
    market.address,
  ]);
  expect(await listed()).toEqual([]);
  await expect(listed("alice.sol")).rejects.toThrow("creators[0] is not an address");
  await expect(sdk.listMarkets(client, { creator: fan.address })).rejects.toThrow("Did you mean creators?");
  await expect(sdk.collectSale(client, { sale: market, payer: fan })).rejects.toThrow("sale must be a Sale");
});

test("a reprice clears the lapsed bids that would stop it", async () => {
  const { vm, client, market, sale, fan, report } = await afterThreeSeats();
  const live = { owner: fan.address, price: 46n * DOLLAR };
  vm.fillBook(market, "buy", [live, ...Array(1_000).fill({ ...live, price: 45n * DOLLAR, goodTill: 0n })]);
  vm.setTime(START + 20n * DAY);
  await sdk.repriceSale(client, { sale, payer: fan });
  expect(await report()).toMatchObject({ sold: 4n, isRepriceDue: false });
});

test("an organiser who held only SOL can be paid by a keeper that opens no account", async () => {
  const { vm, client, organiser, market } = await afterThreeSeats();
  const account = await sdk.findTokenAccount(market.cash, organiser.address);
  expect(vm.svm.getAccount(account).exists).toBe(true);
  expect((await sdk.fetchBalances(client, market, organiser.address)).cash).toBe(0n);
});

test("an organiser changes an event's terms by ending its sale and opening another", async () => {
  const { client, organiser, market, sale } = await afterThreeSeats();
  await sdk.endSale(client, { sale, organiser });
  await sdk.closeSale(client, { sale, payer: organiser });
  await sdk.openSale(client, { market, organiser, seats: 397n, list: 500n * DOLLAR });
  expect((await sdk.fetchEvent(client, market)).terms.list).toBe(500n * DOLLAR);
});
