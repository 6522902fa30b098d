// The SDK divides its work so that a node keeps every log whole. LiteSVM cuts a log at 10,000 bytes, as a node does.
import * as sdk from "@lastcall/sdk";
import { EVENTS } from "@lastcall/sdk/generated";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import { decodeEvent } from "../../src/read/events.ts";
import { loggedBy } from "../../src/read/logs.ts";
import { NATIVE_MINT } from "../../src/tokens/native.ts";
import { DAY, newStage } from "../support/events.js";
import { DOLLAR, newAddress, START, TOKEN_2022, Vm } from "../support/vm.js";

const CENT = DOLLAR / 100n;
/** The sums of 300 asks from 50.00 up, and of 300 bids from 49.00 down, a cent apart. */
const ALL_ASKS = 300n * 50n * DOLLAR + 44_850n * CENT;
const ALL_BIDS = 300n * 49n * DOLLAR - 44_850n * CENT;

const orders = (length, priceOf) =>
  Array.from({ length }, (_, index) => ({ owner: newAddress(), price: priceOf(BigInt(index)) }));
const isAnyLogCut = (vm) => [...vm.sent.values()].some(({ logs }) => logs.includes("Log truncated"));

/** How many orders' fills were logged, and their cash. It asserts that no log was cut and no entry left out. */
function recordedFills(vm) {
  expect(isAnyLogCut(vm)).toBe(false);
  const lines = [...vm.sent.values()]
    .flatMap(({ logs }) => loggedBy(vm.client.programAddress, logs))
    .map((bytes) => decodeEvent(EVENTS, bytes))
    .filter(({ name }) => name === "Filled")
    .map(({ data }) => data);
  const lastOfEachEvent = new Map(lines.map(({ sequence, following }) => [sequence, following]));
  expect([...lastOfEachEvent.values()].filter(Boolean)).toEqual([]);
  const fills = lines
    .flatMap(({ entries }) => entries)
    .filter(({ __kind }) => /Taken|Woken|Won/.test(__kind));
  return [fills.length, fills.reduce((sum, { fields: [{ cash }] }) => sum + cash, 0n)];
}

/** A market with 300 one-lot orders for a taker on `side`. */
async function crowdedBook(side, terms) {
  const vm = new Vm();
  const owner = await vm.newWallet();
  const market = await vm.newMarket(await vm.newWallet(), terms);
  const priceOf = (index) => (side === "buy" ? 50n * DOLLAR + index * CENT : 49n * DOLLAR - index * CENT);
  vm.fillBook(market, side === "buy" ? "sell" : "buy", orders(300, priceOf));
  vm.sent.clear();
  const gain = () => [
    vm.balanceOf(vm.cash, owner.address) - 100_000n * DOLLAR,
    vm.balanceOf(vm.token, owner.address) - 1_000n,
  ];
  return { vm, client: vm.client, action: { market, owner }, gain };
}

test.each([
  ["buy", { lots: 300n, maxCash: ALL_ASKS }, ALL_ASKS, [-ALL_ASKS, 300n]],
  ["spend", { cash: ALL_ASKS, minLots: 50n }, ALL_ASKS, [-ALL_ASKS, 300n]],
  ["sell", { lots: 300n, minCash: ALL_BIDS }, ALL_BIDS, [ALL_BIDS, -300n]],
])("%s goes in parts that keep its exact bounds, and gives their sum", async (kind, bounds, cash, gained) => {
  const { vm, client, action, gain } = await crowdedBook(kind === "sell" ? "sell" : "buy");
  const { fill, parts, warnings, signature } = await sdk[kind](client, { ...action, ...bounds });
  expect([fill, warnings]).toEqual([{ lots: 300n, cash, bookLots: 300n, cutShort: false }, []]);
  expect([parts.map((part) => part.signature), signature]).toEqual([
    [...vm.sent.keys()],
    parts.at(-1).signature,
  ]);
  expect([recordedFills(vm), gain()]).toEqual([[300, cash], gained]);
});

test("an ordinary trade is simulated and sent once", async () => {
  const { vm, action } = await crowdedBook("buy");
  const methods = [];
  const transport = ({ payload }) => (methods.push(payload.method), vm.transport({ payload }));
  await sdk.buy(vm.newClient({ transport }), { ...action, lots: 80n, maxCash: ALL_ASKS });
  expect(methods.filter((method) => /^s/.test(method))).toEqual(["simulateTransaction", "sendTransaction"]);
  expect(recordedFills(vm)[0]).toBe(80);
});

test("an order fills in parts, and rests as one", async () => {
  const { vm, client, action, gain } = await crowdedBook("buy");
  const { placement } = await sdk.placeOrder(client, {
    ...action,
    side: "buy",
    lots: 310n,
    price: 60n * DOLLAR,
  });
  expect(placement.fill).toMatchObject({ lots: 300n, cash: ALL_ASKS });
  const { orders: all } = await sdk.fetchSnapshot(client, action.market.address);
  expect(all.filter(({ side }) => side === "buy")).toMatchObject([{ ...placement.resting, lots: 10n }]);
  expect([recordedFills(vm), gain()]).toEqual([
    [300, ALL_ASKS],
    [-ALL_ASKS - 600n * DOLLAR, 300n],
  ]);
});

test("no part is sent of a trade that would be refused whole", async () => {
  const { vm, client, action } = await crowdedBook("buy");
  const buying = (lots, maxCash) => sdk.buy(client, { ...action, lots, maxCash });
  await expect(buying(300n, ALL_ASKS - 1n)).rejects.toMatchObject({ code: "CashAboveBound" });
  await expect(buying(301n, 2n * ALL_ASKS)).rejects.toMatchObject({ code: "TooFewLots" });
  expect(vm.sent.size).toBe(0);
});

test("when a later part fails, the error says what was filled", async () => {
  const { vm, client, action, gain } = await crowdedBook("buy");
  const onProgress = (progress) => {
    if (progress === "signing" && vm.sent.size === 1) throw new Error("Enough");
  };
  const error = await sdk
    .buy(client, { ...action, lots: 300n, maxCash: ALL_ASKS, onProgress })
    .catch((it) => it);
  const cash = 96n * 50n * DOLLAR + 4_560n * CENT;
  expect(error).toBeInstanceOf(sdk.PartlyFilledError);
  expect(error).toMatchObject({
    code: "PartlyFilled",
    fill: { lots: 96n, cash },
    cause: { message: "Enough" },
  });
  expect([error.parts.map(({ signature }) => signature), gain()]).toEqual([
    [...vm.sent.keys()],
    [-cash, 96n],
  ]);
});

test("whoever trades ahead of a part cannot use up the bound of the whole", async () => {
  const { vm, client, action, gain } = await crowdedBook("buy");
  const rival = await vm.newWallet();
  const owner = {
    address: action.owner.address,
    async signTransactions(transactions) {
      await sdk.buy(client, { ...action, owner: rival, lots: 80n, maxCash: ALL_ASKS });
      return action.owner.signTransactions(transactions);
    },
  };
  const buying = sdk.buy(client, { ...action, owner, lots: 300n, maxCash: sdk.addSlippage(ALL_ASKS) });
  await expect(buying).rejects.toMatchObject({ code: "CashAboveBound" });
  expect(gain()).toEqual([0n, 0n]);
});

test.each([
  [2n, false],
  [0n, true],
])(
  "a trade with the curve too is divided only if its bound allows for rounding: %i",
  async (slack, isWhole) => {
    const vm = new Vm();
    const [{ client }, owner] = [vm, await vm.newWallet()];
    const market = await vm.newMarket(owner, { deposit: { lots: 100n, cash: 5_000n * DOLLAR } });
    vm.fillBook(
      market,
      "sell",
      orders(150, () => 60n * DOLLAR),
    );
    const quote = await sdk.quoteBuy(client, { market, lots: 170n });
    expect(quote).toMatchObject({ lots: 170n, bookLots: 150n });
    const { fill, parts } = await sdk.buy(client, { market, owner, lots: 170n, maxCash: quote.cash + slack });
    expect([fill.lots, (parts?.length ?? 1) === 1, isAnyLogCut(vm)]).toEqual([170n, isWhole, isWhole]);
    expect(fill.cash).toBeLessThanOrEqual(quote.cash + slack);
  },
);

const BID = { side: "buy", lots: 300n, price: 60n * DOLLAR };

test.each([
  ["buy", { lots: 300n, minLots: 300n, maxCash: ALL_ASKS }, ({ fill }) => fill],
  ["placeOrder", { ...BID, kind: "fill-or-kill" }, ({ placement }) => placement.fill],
  ["updateOrders", { place: [BID] }, ({ updated }) => updated.placements[0].fill],
])("an all-or-nothing %s goes whole, after a warning", async (kind, options, fillOf) => {
  // Unwrapping SOL comes last, so the result is only in the part of the log that is kept.
  const { vm, client, action } = await crowdedBook("buy", { cashMint: NATIVE_MINT });
  vm.svm.airdrop(action.owner.address, 10n ** 11n);
  const heard = [];
  const onWarnings = ([{ code }]) => heard.push([code, vm.sent.size]);
  const receipt = await sdk[kind](client, { ...action, ...options, onWarnings });
  expect([heard, receipt.warnings.length, vm.sent.size, isAnyLogCut(vm)]).toEqual([
    [["GapInRecord", 0]],
    1,
    1,
    true,
  ]);
  expect(fillOf(receipt)).toMatchObject({ lots: 300n, cash: ALL_ASKS });
});

test("parts leave room for wrapping SOL and for a new token account", async () => {
  const { vm, client, action } = await crowdedBook("buy", { cashMint: NATIVE_MINT });
  const owner = await generateKeyPairSigner();
  vm.svm.airdrop(owner.address, 10n ** 11n);
  const { fill } = await sdk.buy(client, {
    ...action,
    owner,
    lots: 300n,
    maxCash: sdk.addSlippage(ALL_ASKS),
  });
  expect([fill.cash, vm.balanceOf(vm.token, owner.address)]).toEqual([ALL_ASKS, 300n]);
  expect(recordedFills(vm)).toEqual([300, ALL_ASKS]);
});

test.each([300, 20_000])("an auction of %i bids is cranked to its end, and logged whole", async (count) => {
  const vm = new Vm();
  const [{ client }, payer, lots] = [vm, await vm.newWallet(), BigInt(count)];
  await vm.writeTokenAccount(vm.token, payer.address, { amount: lots });
  const market = await vm.newMarket(payer, { deposit: { lots, cash: lots * DOLLAR }, reservePrice: CENT });
  const owner = newAddress();
  vm.fillBook(market, "buy", Array(count).fill({ owner, price: CENT }));
  vm.setTime(market.terms.retrieval);
  if (count === 300)
    expect(await sdk.listProviders(client, market)).toMatchObject([{ owner: payer.address }]);
  await sdk.crank(client, { market, payer });
  expect(sdk.isCrankDue(await sdk.fetchMarket(client, market.address), market.terms.retrieval)).toBe(false);
  expect(recordedFills(vm)).toEqual([count, lots * CENT]);
});

test.each(["invited", "open"])(
  "a liquidation sweeps 200 bids in an %s pool, and is logged whole",
  async (pool) => {
    const vm = new Vm();
    const [{ client }, creator, owner] = [vm, await vm.newWallet(), await vm.newWallet()];
    const market = await vm.newMarket(creator, { pool, deposit: { lots: 100n, cash: 5_000n * DOLLAR } });
    if (pool === "invited") await sdk.invite(client, { market, creator, invitee: owner.address });
    await sdk.deposit(client, { market, owner, lots: 1_000n, price: 50n * DOLLAR });
    vm.fillBook(
      market,
      "buy",
      orders(200, () => 49n * DOLLAR),
    );
    await sdk.requestExit(client, { market, owner, kind: "liquidate" });
    vm.setTime(START + 3_600n);
    await sdk.buy(client, { market, owner, lots: 1n, maxCash: 60n * DOLLAR });
    expect(recordedFills(vm)).toEqual([200, 200n * 49n * DOLLAR]);
  },
);

test.each([
  [400n, 200],
  [10_000_000n, 32],
  [10_000_000n, 224],
])(
  "an event of %i seats is created, repriced into %i bids and wound up with whole logs",
  async (seats, bids) => {
    const { vm, client, organiser, open } = await newStage(10n ** 10n);
    const { mint } = vm.cash;
    vm.write(mint, TOKEN_2022, vm.read(mint));
    const { market, sale } = await open({
      name: "n".repeat(64),
      seats,
      lowest: DOLLAR,
      highest: 51n * DOLLAR,
    });
    vm.fillBook(
      market,
      "buy",
      orders(bids, () => 49n * DOLLAR),
    );
    vm.setTime(START + 29n * DAY);
    await sdk.repriceSale(client, { sale, payer: organiser });
    const revenue = BigInt(bids) * 49n * DOLLAR;
    const report = await sdk.fetchSale(client, sale.address);
    expect(report).toMatchObject({ sold: BigInt(bids), revenue, isRepriceDue: false });
    await sdk.endSale(client, { sale, organiser });
    await sdk.closeSale(client, { sale, payer: organiser });
    expect([recordedFills(vm), vm.balanceOf(market.cash, organiser.address)]).toEqual([
      [bids, revenue],
      revenue,
    ]);
  },
);

test("with tickets that exist, an event's token accounts are opened first only if its log needs that", async () => {
  const { vm, organiser, create } = await newStage(10n ** 10n);
  await vm.writeTokenAccount(vm.token, organiser.address, { amount: 20_000_000n });
  const counts = [];
  for (const seats of [10_000_000n, 400n]) {
    counts.push((await create({ name: `${seats} seats`, seats, tokenMint: vm.token.mint })).receipts.length);
  }
  expect([counts, isAnyLogCut(vm)]).toEqual([[2, 1], false]);
});
