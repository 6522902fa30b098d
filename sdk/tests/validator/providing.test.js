import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import {
  balancesOf,
  client,
  DOLLAR,
  eventually,
  newMarket,
  newProvider,
  untilChainTime,
} from "../support/chain.js";

test.concurrent("requests wait for the boundary, with the default protections", async () => {
  const [creator, owner] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(creator);
  const action = { market, owner };
  await sdk.deposit(client, { ...action, lots: 100n, maxCash: 5_001n * DOLLAR, floor: 45n * DOLLAR });
  await sdk.sell(client, { market, owner: creator, lots: 30n, minCash: 0n });
  const { floors } = await sdk.fetchSnapshot(client, market.address);
  expect(floors).toMatchObject([
    { price: 0n, isFrozen: false },
    // 100 · √(50/45)
    { price: 45n * DOLLAR, isFrozen: true, microlots: 105_409_255n },
  ]);

  await Promise.all([
    sdk.vote(client, { ...action, vote: 2n * sdk.BILLION }),
    sdk.setFloor(client, { ...action, floor: 10n * DOLLAR }),
    sdk.requestExit(client, { ...action, kind: "liquidate", portion: sdk.BILLION / 4n }),
  ]);
  const position = await sdk.fetchPosition(client, market, owner.address);
  expect(position).toMatchObject({
    isFrozen: true,
    microlots: 105_409_255n,
    vote: 2n * sdk.BILLION,
    isVoteWaiting: true,
    nextFloor: { floor: 10n * DOLLAR, minSpot: 36n * DOLLAR },
    exit: { kind: "liquidate", portion: sdk.BILLION / 4n, minSpot: 45n * DOLLAR },
  });
  expect(await sdk.listPositions(client, owner.address)).toEqual([position]);
  await sdk.stay(client, action);
  expect((await sdk.fetchPosition(client, market, owner.address)).exit).toBe(null);
});

test.concurrent("every provider is listed, past what one simulation holds", async () => {
  const [creator, ...others] = await Promise.all(Array.from({ length: 14 }, newProvider));
  const market = await newMarket(creator);
  const lotsOf = new Map([
    [creator.address, 100n],
    ...others.map(({ address }, index) => [address, BigInt(index + 1)]),
  ]);
  await Promise.all(
    others.map((owner) =>
      sdk.deposit(client, { market, owner, lots: lotsOf.get(owner.address), maxCash: 1_000n * DOLLAR }),
    ),
  );
  const providers = await sdk.listProviders(client, market);
  expect(
    new Map(providers.map(({ owner, microlots }) => [owner, microlots / sdk.MICROLOTS_PER_LOT])),
  ).toEqual(lotsOf);
});

test.concurrent("quotes and actions work though a boundary falls due every second", async () => {
  const owner = await newProvider();
  const market = await newMarket(owner, { epoch: 1n, life: 120n });
  for (let round = 0; round < 3; round++) {
    const quote = await sdk.quoteBuy(client, { market, lots: 1n });
    const { signature, fill } = await sdk.buy(client, {
      market,
      owner,
      lots: 1n,
      maxCash: sdk.addSlippage(quote.cash),
    });
    expect(fill.lots).toBe(1n);
    const { transaction } = await client.rpc
      .getTransaction(signature, { encoding: "jsonParsed", maxSupportedTransactionVersion: 0 })
      .send();
    const ours = transaction.message.instructions.filter(
      ({ programId }) => programId === client.programAddress,
    );
    expect(ours.map(({ accounts }) => accounts.includes(market.account.roster))).toEqual([true, false]);
  }
});

test.concurrent("a market is cranked, claimed and closed, and its history outlives it", async () => {
  const owner = await newProvider();
  const market = await newMarket(owner, { life: 30n });
  await untilChainTime(market.terms.retrieval);
  await sdk.crank(client, { market, payer: owner });
  await sdk.claim(client, { market, owner });
  await sdk.closeMarket(client, { market, payer: owner });

  expect(await balancesOf(market, owner.address)).toEqual({ cash: 100_000n * DOLLAR, tokens: 1_000n });
  await expect(sdk.fetchMarket(client, market.address)).rejects.toMatchObject({ code: "MarketNotFound" });
  await eventually(
    async () => (await sdk.fetchHistory(client, market.address)).events.map(({ name }) => name),
    ["MarketCreated", "Deposited", "Cranked", "Claimed", "MarketClosed"],
  );
});
