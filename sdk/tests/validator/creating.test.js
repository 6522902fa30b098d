import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../support/chain.js";

const { balancesOf, client, DOLLAR, eventually, localnet, newMarket, newProvider, newWallet } = chain;
const deposit = { lots: 100n, cash: 5_000n * DOLLAR };

async function create(creator, terms, through = client) {
  return sdk.createMarket(through, {
    ...{ creator, name: "Test show", cashMint: localnet.cash_mint, tokenMint: localnet.token_mint },
    ...{ retrieval: (await sdk.fetchTime(client)) + 86_400n, reservePrice: 0n, ...terms },
  });
}

test.concurrent.each([
  ["invited", ["MarketCreated", "Invited", "Deposited"], []],
  ["fixed", ["MarketCreated", "Deposited"], []],
  ["open", ["MarketCreated", "Deposited"], ["OpenToVotes"]],
])("a market of the kind %s gets its first deposit in the same transaction", async (pool, names, codes) => {
  const owner = await newProvider();
  const { address, signature, warnings } = await create(owner, {
    pool,
    deposit: { ...deposit, floor: 40n * DOLLAR },
  });
  const market = await sdk.fetchMarket(client, address);
  expect(market).toMatchObject({ pool, spot: 50n * DOLLAR, providers: 1 });
  expect((await sdk.fetchPosition(client, market, owner.address)).floor).toBe(40n * DOLLAR);
  await eventually(
    async () =>
      (await sdk.fetchHistory(client, address)).events.map((event) => [event.name, event.signature]),
    names.map((name) => [name, signature]),
  );
  const topUp = await sdk.deposit(client, { market, owner, lots: 1n, maxCash: 51n * DOLLAR });
  for (const heard of [warnings, topUp.warnings]) expect(heard.map(({ code }) => code)).toEqual(codes);
});

test.concurrent("without a kind or a deposit it is open to votes and empty, and warns of both", async () => {
  const { address, warnings } = await create(await newWallet(), {});
  expect(await sdk.fetchMarket(client, address)).toMatchObject({
    pool: "open",
    terms: sdk.DEFAULT_TERMS,
    spot: null,
  });
  expect(warnings.map(({ code }) => code)).toEqual(["OpenToVotes", "NoFirstDeposit"]);
});

test.concurrent("the longest name fits, with both token programs, a vote and a priority fee", async () => {
  const creator = await newProvider();
  const cashMint = await chain.newMint2022(6, creator.address, deposit.cash);
  const terms = {
    pool: "invited",
    name: "W".repeat(64),
    cashMint,
    deposit: { ...deposit, vote: sdk.BILLION },
  };
  const { address } = await create(creator, terms, chain.newClient({ priorityFee: 1n }));
  expect(await balancesOf(await sdk.fetchMarket(client, address), creator.address)).toEqual({
    cash: 0n,
    tokens: 900n,
  });
});

test.concurrent("bad terms, or a deposit that cannot be paid, leave no market", async () => {
  const creator = await newWallet();
  for (const [terms, code, text] of [
    [{ pool: "private" }, "InvalidPool", "invited, fixed, open"],
    [{ pool: "invited", epoch: 60n }, "InvalidPool", "no epoch"],
    [{ pool: "fixed", cMax: 2n * sdk.BILLION }, "InvalidPool", "equal c"],
    [{ pool: "open", cMin: sdk.BILLION, cMax: sdk.BILLION }, "InvalidPool", "below cMax"],
    [{ deposit: { lots: 1n, cash: 50 } }, "InvalidAmount", "cash must be a bigint"],
    [{ deposit }, "InsufficientFunds", "too little"],
  ]) {
    await expect(create(creator, { id: 1n, ...terms })).rejects.toMatchObject({
      code,
      message: expect.stringContaining(text),
    });
  }
  const address = await sdk.findMarketAddress(client, creator.address, 1n);
  await expect(sdk.fetchMarket(client, address)).rejects.toMatchObject({ code: "MarketNotFound" });
});

test.concurrent("a closed market's id is refused by name, and the default is another", async () => {
  const creator = await newWallet();
  const market = await newMarket(creator, { id: 0n, life: 25n, lots: 0n });
  await chain.untilChainTime(market.terms.retrieval);
  await sdk.closeMarket(client, { market, payer: creator });
  await expect(create(creator, { id: 0n })).rejects.toMatchObject({
    code: "AddressRetired",
    message: expect.stringContaining("choose another id"),
  });
  expect((await create(creator, {})).address).not.toBe(market.address);
});
