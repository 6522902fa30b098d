import * as sdk from "@lastcall/sdk";
import { getTransferSolInstruction } from "@solana-program/system";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import { sendInstructions } from "../../../app/localnet/faucet.ts";
import * as chain from "../support/chain.js";

const { client, DOLLAR, balancesOf, eventually, newMarket, newProvider, newWallet } = chain;
const open = async (terms) =>
  Promise.all([newProvider().then((creator) => newMarket(creator, terms)), newWallet()]);
const refusal = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

test.concurrent("quotes equal fills, and a new buyer's token account is created", async () => {
  const [market, owner] = await open();
  const toBuy = await sdk.quoteBuy(client, { market, lots: 3n });
  // 5,000 · 3/97, and a fee of 0.3%.
  expect(toBuy.cash).toBe(155_103_093n);
  expect((await sdk.buy(client, { market, owner, lots: 3n, maxCash: toBuy.cash })).fill).toEqual(toBuy);

  const toSpend = await sdk.quoteSpend(client, { market, cash: 120n * DOLLAR });
  expect((await sdk.spend(client, { market, owner, cash: 120n * DOLLAR, minLots: 2n })).fill).toEqual(
    toSpend,
  );

  const toSell = await sdk.quoteSell(client, { market, lots: 1n });
  expect((await sdk.sell(client, { market, owner, lots: 1n, minCash: toSell.cash })).fill).toEqual(toSell);

  const expected = { cash: 10_000n * DOLLAR - toBuy.cash - toSpend.cash + toSell.cash, tokens: 4n };
  expect(await balancesOf(market, owner.address)).toEqual(expected);
  expect(await sdk.fetchBalances(client, market, owner.address)).toEqual(expected);
});

test.concurrent("a visitor gets a quote even when the market's creator has no SOL left", async () => {
  const creator = await newProvider();
  const market = await newMarket(creator);
  const { value: amount } = await client.rpc.getBalance(creator.address).send();
  const sweep = getTransferSolInstruction({ source: creator, destination: chain.faucet.address, amount });
  await sendInstructions(chain.localnet, chain.faucet, [sweep]);
  expect((await sdk.quoteBuy(client, { market, lots: 3n })).cash).toBe(155_103_093n);
});

test.concurrent("each refusal names its cause, and costs nothing", async () => {
  const [market, owner] = await open();
  const buy = (change) =>
    refusal(sdk.buy(client, { market, owner, lots: 1n, maxCash: 2n ** 62n, ...change }));
  const lamports = async () => (await client.rpc.getBalance(owner.address).send()).value;
  const before = await lamports();

  expect(await buy({ maxCash: DOLLAR })).toMatchObject({
    code: "CashAboveBound",
    number: 6085,
    message: "It would take more cash than the maximum given",
  });
  expect((await buy({ lots: 90n })).code).toBe("InsufficientFunds");
  expect((await buy({ lots: 200n })).code).toBe("TooFewLots");
  expect((await buy({ owner: await generateKeyPairSigner() })).code).toBe("InsufficientSol");
  expect((await buy({ maxCash: 2 ** 53 })).message).toBe("maxCash must be a bigint from 0 to 2^64 - 1");
  const declining = { address: owner.address, signTransactions: () => Promise.reject(new Error("No")) };
  expect((await buy({ owner: declining })).code).toBe("SignatureDeclined");
  expect((await refusal(sdk.fetchMarket(client, market.account.bids))).code).toBe("MarketNotFound");
  expect((await refusal(sdk.fetchMint(client, market.cash.vault))).code).toBe("NotAMint");
  expect((await refusal(newMarket(owner, { reservePrice: undefined }))).message).toMatch(
    /^reservePrice must/,
  );
  expect(await lamports()).toBe(before);
});

test.concurrent("a market in a later format is refused by name", async () => {
  const intercept = async (method, params, forward) => {
    const response = await forward();
    const bytes = Buffer.from(response.result.value[0].data[0], "base64");
    bytes[8] = 2;
    response.result.value[0].data[0] = bytes.toString("base64");
    return response;
  };
  const error = await refusal(sdk.fetchMarket(chain.newClient({ intercept }), chain.localnet.market));
  expect([error.code, error.message]).toEqual(["UnknownFormatVersion", expect.stringContaining("version 2")]);
});

test.concurrent(
  "orders rest in rank, and one call claims more of them than fit in a transaction",
  async () => {
    const [market, owner] = await open({ lots: 0n });
    const bid = (price) =>
      sdk.placeOrder(client, { market, owner, side: "buy", lots: 1n, price: price * DOLLAR });
    const { placement } = await bid(30n);
    await Promise.all([41n, 47n, 43n, 45n, 42n, 46n, 44n].map(bid));
    const { bids } = await sdk.fetchSnapshot(client, market.address);
    expect(bids.map(({ price }) => price / DOLLAR)).toEqual([47n, 46n, 45n, 44n, 43n, 42n, 41n, 30n]);
    expect(await sdk.listOrders(client, owner.address)).toEqual(bids);

    const seller = await newProvider();
    const ask = { market, owner: seller, side: "sell", lots: 7n, price: 40n * DOLLAR };
    expect((await refusal(sdk.placeOrder(client, { ...ask, kind: "post-only" }))).code).toBe(
      "PostOnlyWouldTrade",
    );
    await sdk.cancelOrder(client, { market, owner, order: placement.resting });
    await chain.closeTokenAccount(market.token, owner);
    await sdk.placeOrder(client, { ...ask, kind: "fill-or-kill" });

    // With a payer of its own and a priority fee, the transaction is at its largest.
    await sdk.claim(chain.newClient({ priorityFee: 1n }), { market, owner, payer: seller });
    expect(await balancesOf(market, owner.address)).toEqual({ cash: (10_000n - 308n) * DOLLAR, tokens: 7n });
    expect(await sdk.claim(client, { market, owner })).toEqual([]);
  },
);

test.concurrent("2^53 + 1 survives a deposit, an order and every read, with Token-2022 mints", async () => {
  const huge = 2n ** 53n + 1n;
  const owner = await newWallet();
  const cashMint = await chain.newMint2022(6, owner.address, 3n * huge);
  const tokenMint = await chain.newMint2022(9, owner.address, 10n ** 9n);
  const market = await newMarket(owner, { cashMint, tokenMint, lots: 0n });
  await sdk.deposit(client, { market, owner, lots: 1n, maxCash: huge });
  await sdk.placeOrder(client, { market, owner, side: "buy", lots: 1n, price: huge, goodTill: huge });

  const { bids, floors, market: after } = await sdk.fetchSnapshot(client, market.address);
  expect([after.spot, floors[0].cash, sdk.estimateDeposit(after, 1n)]).toEqual([huge, huge, huge]);
  expect(bids).toMatchObject([{ price: huge, goodTill: huge }]);
  expect(await sdk.fetchBalances(client, market, owner.address)).toEqual({ cash: huge, tokens: 0n });
  await eventually(
    async () => (await sdk.fetchHistory(client, market.address)).events.at(-1).data.price,
    huge,
  );
});

test.concurrent.each([
  ["WebSocket", {}, { pollIntervalMs: 3_600_000 }],
  [
    "polling when the WebSocket fails",
    { websocketUrl: chain.localnet.url.replace("http", "ws") },
    { pollIntervalMs: 300 },
  ],
])("a watcher hears of a trade by %s", async (_, clientOptions, watchOptions) => {
  const [market, owner] = await open();
  const spots = [];
  const onChange = (snapshot) => spots.push(snapshot.market.spot);
  const stop = sdk.watchMarket(chain.newClient(clientOptions), market.address, { onChange, ...watchOptions });
  try {
    await eventually(() => spots, [50n * DOLLAR]);
    await sdk.buy(client, { market, owner, lots: 50n, maxCash: 6_000n * DOLLAR });
    await eventually(() => spots, [50n * DOLLAR, 200n * DOLLAR]);
  } finally {
    stop();
  }
});
