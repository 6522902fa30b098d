// The record of markets that run on the compiled programs.
import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import * as kit from "@solana/kit";
import { describe, expect, test, vi } from "vitest";
import { DAY, newStage, RETRIEVAL } from "../support/events.js";
import { ask, bid, newScene, POOL } from "../support/scene.js";
import { signingAfter } from "../support/signers.js";
import { DOLLAR, newAddress, START } from "../support/vm.js";

vi.mock("../../src/transport/sleep.ts", () => ({ sleep: async () => {} }));

test("a maker finds each of its 8 fills, and what became of each order", async () => {
  const { vm, market, people, act, place, buy, told } = await newScene();
  const { maker } = people;
  const prices = [51, 52, 53, 54, 55, 56, 57, 58];
  await place(maker, ...prices.map((price) => ask(1n, price)));
  const [cancelled] = await place(maker, ask(3n, 59), { ...bid(1n, 20), goodTill: START + 9n }, bid(1n, 21));
  const { signature } = await buy(9n);
  await act(sdk.cancelOrder, maker, { order: cancelled });
  vm.setTime(START + 10n);

  const { trades, gaps } = await sdk.fetchTrades(vm.client, market.address, { owner: maker.address });
  expect([told(trades), gaps]).toEqual([
    [...prices, 59].map((it) => `book: fan buys 1 from maker for ${it}`),
    [],
  ]);
  expect(trades[0]).toMatchObject({
    time: START,
    tokens: 1n,
    price: 51n * DOLLAR,
    bid: null,
    ask: 1n,
    signature,
  });
  const { offers } = await sdk.fetchOffers(vm.client, market.address, maker.address);
  expect(offers.map(({ status }) => status)).toEqual([
    ...prices.map(() => "filled"),
    "cancelled",
    "lapsed",
    "open",
  ]);
  expect(offers[8].filled).toEqual({ lots: 1n, cash: 59n * DOLLAR });
});

describe("a pool's whole life", async () => {
  const scene = await newScene({ pool: "open", cStep: null, guard: false, deposit: POOL });
  const { vm, market, people, act, place, buy, told } = scene;
  const { creator, maker, fan, provider } = people;
  const statementOf = ({ address }, client = vm.client) =>
    sdk.fetchStatement(client, market.address, address);
  let after = market.sequence;
  async function newTrades() {
    const { trades, gaps, sequence } = await sdk.fetchTrades(vm.client, market.address, { after });
    after = sequence;
    expect(gaps).toEqual([]);
    for (const person of Object.values(people)) {
      const { putIn, tookOut } = await statementOf(person);
      expect({ cash: tookOut.cash - putIn.cash, tokens: tookOut.tokens - putIn.tokens }).toEqual(
        scene.gainOf(person),
      );
    }
    return trades;
  }

  test("a trade with the curve has the pool as its other side, and pays its fee to the providers", async () => {
    await act(sdk.deposit, provider, { lots: 50n, price: 50n * DOLLAR });
    const { fill } = await buy(5n);
    expect(await newTrades()).toMatchObject([
      { kind: "curve", buyer: fan.address, seller: "pool", lots: 5n, cash: fill.cash },
    ]);
    const [paying, ...earning] = await Promise.all([fan, creator, provider].map((it) => statementOf(it)));
    const unearned = paying.feesPaid - earning[0].feesEarned - earning[1].feesEarned;
    expect([paying.feesPaid > 0n, unearned >= -1n && unearned <= 2n]).toEqual([true, true]);
    expect(earning[1].stillIn.tokens).toBe(48n);
  });

  test("a liquidation names its seller, to the pool and to each bid", async () => {
    await place(maker, bid(2n, 52), bid(1n, 30));
    await act(sdk.requestExit, provider, { kind: "liquidate", minSpot: 0n });
    vm.setTime(market.nextBoundary);
    await act(sdk.crank, fan, { payer: fan });
    const trades = await newTrades();
    expect(told(trades).map((it) => it.replace(/\d+ from (\w+) for .*/, "from $1"))).toEqual([
      "liquidation: pool buys from provider",
      "liquidation: maker buys from provider",
      "liquidation: maker buys from provider",
    ]);
    const { liquidated } = await statementOf(provider);
    expect(liquidated).toEqual({ tokens: 48n, cash: trades.reduce((sum, { cash }) => sum + cash, 0n) });
  });

  test("an order that a vote leaves beyond the curve wakes, and trades with the pool", async () => {
    await place(maker, bid(1n, 20));
    await act(sdk.vote, creator, { vote: 2n * sdk.BILLION });
    vm.setTime((await sdk.fetchMarket(vm.client, market.address)).nextBoundary);
    await act(sdk.crank, fan, { payer: fan });
    expect(await newTrades()).toMatchObject([
      { kind: "waking", buyer: maker.address, seller: "pool", lots: 1n },
    ]);
  });

  test("the auction's fills add up to the market's own result", async () => {
    await place(fan, bid(3n, 12), bid(4n, 11));
    vm.setTime(market.terms.retrieval);
    await act(sdk.crank, fan, { payer: fan });
    expect(told(await newTrades())).toEqual([
      // Each lot pays the bid for the next, and the last one the reserve.
      "auction: fan buys 2 from pool for 24",
      "auction: fan buys 1 from pool for 11",
      "auction: fan buys 3 from pool for 33",
      "auction: fan buys 1 from pool for 10",
    ]);
    const { sold, revenue } = (await sdk.fetchMarket(vm.client, market.address)).auction;
    const auction = { lots: sold, cash: revenue };
    expect(await sdk.fetchMarketResult(vm.client, market.address)).toMatchObject({
      ...{ auction, lastPrice: 10n * DOLLAR, isSettled: true, isClosed: false, isEvent: false },
    });
    expect((await statementOf(fan)).auction.bought).toEqual(auction);
    expect((await statementOf(creator)).auction.asProvider).toEqual({ tokens: sold, cash: revenue });
  });

  test("what each has still in is what it is then paid, and the record outlasts the market", async () => {
    const before = await sdk.fetchTrades(vm.client, market.address);
    for (const person of Object.values(people)) {
      const { result, feesEarned } = await statementOf(person);
      await act(sdk.claim, person);
      expect(scene.gainOf(person)).toEqual(result);
      expect(await statementOf(person)).toMatchObject({
        result,
        feesEarned,
        stillIn: { cash: 0n, tokens: 0n },
      });
    }
    await act(sdk.closeMarket, fan, { payer: fan });
    expect(await newTrades()).toEqual([]);
    const later = await sdk.fetchTrades(vm.newClient(), market.address);
    expect(later).toMatchObject({ market: before.market, trades: before.trades, isClosed: true, gaps: [] });
    const { result, againstHolding } = await sdk.fetchStatement(vm.client, market.address, fan.address, {
      price: DOLLAR,
    });
    expect(againstHolding).toEqual({ price: DOLLAR, gain: result.cash + 12n * DOLLAR });
  });

  test("a market that closed before the program described it is known by the instruction that created it", async () => {
    const described = kit
      .getBase64Decoder()
      .decode(generated.EVENTS.MarketDescribed.discriminator.slice(0, 6));
    const transport = async ({ payload }) => {
      const answer = vm.answer(payload);
      if (payload.method !== "getTransaction") return answer;
      const { logMessages, message } = answer.result.meta;
      const instructions = message.instructions.map(({ programAddressIndex, accountIndices = [], data }) => ({
        ...{ programIdIndex: programAddressIndex, accounts: accountIndices },
        data: kit.getBase58Decoder().decode(data),
      }));
      const meta = { logMessages: logMessages.filter((line) => !line.includes(described)) };
      const transaction = { message: { accountKeys: message.staticAccounts, instructions } };
      return { result: { meta, transaction, blockTime: START } };
    };
    expect(await sdk.fetchTrades(vm.newClient({ transport }), market.address)).toMatchObject({
      market: await sdk.fetchMarketFacts(vm.client, market.address),
      gaps: [{ cause: "unlogged" }],
    });
  });
});

test("an organiser's takings leave out resales, and add up to what it was paid", async () => {
  const { vm, client, organiser, open } = await newStage();
  const { market, sale } = await open();
  const [fan, friend] = [await vm.newWallet(), await vm.newWallet()];
  await sdk.buy(client, { market, owner: fan, lots: 3n, maxCash: 160n * DOLLAR });
  await sdk.placeOrder(client, { market, owner: fan, ...ask(1n, 30) });
  await sdk.buy(client, { market, owner: friend, lots: 1n, maxCash: 30n * DOLLAR });
  await sdk.updateOrders(client, { market, owner: friend, place: [bid(2n, 49), bid(4n, 20)] });
  vm.setTime(START + 20n * DAY);
  await sdk.repriceSale(client, { sale, payer: fan });
  const owing = await sdk.fetchTakings(client, market.address);
  expect(owing).toMatchObject({
    organiser: organiser.address,
    sale: sale.address,
    seats: 400n,
    sold: { lots: 5n },
  });
  expect([owing.paid, owing.owed]).toEqual([0n, owing.sold.cash]);

  vm.setTime(RETRIEVAL);
  await sdk.collectSale(client, { sale, payer: fan });
  await sdk.closeSale(client, { sale, payer: fan });
  const takings = await sdk.fetchTakings(client, market.address);
  const paid = vm.balanceOf(market.cash, organiser.address);
  expect(takings).toMatchObject({
    paid,
    owed: 0n,
    other: 0n,
    sold: { lots: 9n, cash: paid },
    inAuction: { lots: 4n },
    gaps: [],
  });
  expect([...new Set(takings.trades.map(({ kind }) => kind))]).toEqual(["book", "reprice", "auction"]);
  const cells = sdk
    .takingsToCsv(takings)
    .trim()
    .split("\r\n")
    .slice(1)
    .map((row) => row.split(",")[5]);
  expect(cells.reduce((sum, cell) => sum + sdk.parseAmount(cell, 6), 0n)).toBe(paid);
  expect((await sdk.fetchStatement(client, market.address, organiser.address)).result).toEqual({
    cash: paid,
    tokens: -9n,
  });
  expect(await sdk.fetchMarketResult(client, market.address)).toMatchObject({
    isEvent: true,
    volume: { lots: 10n },
  });
});

test("a transaction that failed after its trade, and another program's look-alike, are no trades", async () => {
  const { vm, market, people, place, buy, told } = await newScene();
  await place(people.maker, ask(5n, 50));
  // The second purchase fails, and undoes the first, whose event stays in the log.
  const wireCodec = kit.getTransactionCodec();
  const doubling = vm.newClient({
    async transport({ payload }) {
      if (payload.method !== "sendTransaction") return vm.answer(payload);
      const transaction = wireCodec.decode(Buffer.from(payload.params[0], "base64"));
      const codec = kit.getCompiledTransactionMessageCodec();
      const message = codec.decode(transaction.messageBytes);
      const instructions = [...message.instructions, message.instructions.at(-1)];
      const wire = wireCodec.encode({
        ...transaction,
        messageBytes: codec.encode({ ...message, instructions }),
      });
      return vm.answer({ ...payload, params: [Buffer.from(wire).toString("base64")] });
    },
  });
  const purchase = { market, owner: people.fan, lots: 3n, maxCash: 150n * DOLLAR };
  const { signature } = await sdk.buy(doubling, purchase).catch((error) => error);
  const failed = vm.sent.get(signature);
  expect([failed.err, failed.logs.join()]).toEqual([
    expect.anything(),
    expect.stringContaining("Program data:"),
  ]);

  const imitator = newAddress();
  const logMessages = failed.logs.map((line) => line.replace(vm.client.programAddress, imitator));
  vm.sent.set("1".repeat(64), { ...failed, err: null, logMessages });
  await buy(1n);
  const { trades, gaps } = await sdk.fetchTrades(vm.client, market.address);
  expect([told(trades), gaps]).toEqual([["book: fan buys 1 from maker for 50"], []]);

  // The transaction itself says that it failed, though a list may not.
  const transport = async ({ payload }) => {
    const { result } = vm.answer(payload);
    return {
      result:
        payload.method === "getSignaturesForAddress" ? result.map((it) => ({ ...it, err: null })) : result,
    };
  };
  expect((await sdk.fetchTrades(vm.newClient({ transport }), market.address)).trades).toEqual(trades);
});

test("a log that the runtime cuts is a gap, and the taker's own total stays right", async () => {
  const { vm, market, people, act, place, gainOf } = await newScene();
  for (const price of [50, 51]) await place(people.maker, ...Array(20).fill(ask(1n, price)));
  const cutting = signingAfter(people.fan, () => vm.svm.withLogBytesLimit(2_800n));
  const { signature } = await act(sdk.buy, cutting, { lots: 40n, maxCash: 2_020n * DOLLAR });

  const { trades, gaps } = await sdk.fetchTrades(vm.client, market.address);
  expect(gaps).toEqual([{ cause: "cut", from: null, to: null, signature }]);
  expect(new Set(trades.map(({ seller }) => seller))).toEqual(new Set(["unknown", people.maker.address]));
  const statement = await sdk.fetchStatement(vm.client, market.address, people.fan.address);
  expect(statement.result).toEqual(gainOf(people.fan));
  expect(sdk.statementToCsv(statement)).toContain(
    `gap,,"the log of transaction ${signature} was cut short"\r\n`,
  );
});

test("what a node has pruned, or lists and lacks, is a gap", async () => {
  const { vm, market, buy } = await newScene({ deposit: POOL });
  const [, lacking] = [await buy(1n), await buy(2n), await buy(3n)];
  vm.sent.delete([...vm.sent.keys()][0]);
  const transport = async ({ payload }) =>
    payload.params[0] === lacking.signature ? { result: null } : vm.answer(payload);
  const { trades, gaps } = await sdk.fetchTrades(vm.newClient({ transport }), market.address);
  expect(trades.map(({ lots }) => lots)).toEqual([1n, 3n]);
  expect(gaps.map(sdk.describeGap)).toEqual([
    `the node does not have events 1 to ${trades[0].sequence - 1n}`,
    `the node does not have event ${trades[0].sequence + 1n}`,
    `the node does not have transaction ${lacking.signature}`,
  ]);
});
