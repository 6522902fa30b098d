import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../support/chain.js";
import { signingAfter } from "../support/signers.js";

const { client, DOLLAR, eventually, newMarket, newProvider } = chain;

async function invitedPool(terms) {
  const [owner, other] = await Promise.all([newProvider(), newProvider()]);
  return { owner, other, market: await newMarket(owner, { pool: "invited", ...terms }) };
}

test.concurrent(
  "only the invited provide, only the creator invites, and an invitee is no provider",
  async () => {
    const { market, owner: creator, other: owner } = await invitedPool();
    const deposit = () => sdk.deposit(client, { market, owner, lots: 10n, maxCash: 501n * DOLLAR });
    const invite = (change) => sdk.invite(client, { market, creator, invitee: owner.address, ...change });
    const providers = async () => (await sdk.listProviders(client, market)).map((position) => position.owner);
    await expect(deposit()).rejects.toMatchObject({ code: "NotInvited" });
    await expect(invite({ creator: owner })).rejects.toMatchObject({ code: "WrongCreator" });
    await expect(invite({ market: await newMarket(creator) })).rejects.toMatchObject({ code: "PoolIsOpen" });

    await invite();
    expect(await sdk.listPositions(client, owner.address)).toMatchObject([
      { isInvited: true, isProviding: false },
    ]);
    expect(await sdk.listInvited(client, market)).toEqual([creator.address, owner.address]);
    expect(await providers()).toEqual([creator.address]);

    await deposit();
    expect(await sdk.fetchPosition(client, market, owner.address)).toMatchObject({
      isInvited: false,
      isProviding: true,
    });
    expect(await providers()).toEqual([creator.address, owner.address]);
    expect(market.nextBoundary).toBe(null);
  },
);

test.concurrent(
  "each request takes effect in its own transaction, and leaves what its preview showed",
  async () => {
    const {
      market: { address },
      owner,
    } = await invitedPool();
    for (const [send, change, name, expected] of [
      [sdk.vote, { vote: sdk.BILLION / 2n }, "Voted", { spot: 100n * DOLLAR }],
      [sdk.setFloor, { floor: 120n * DOLLAR }, "FloorRequested", { floor: 120n * DOLLAR, isFrozen: true }],
      [sdk.setFloor, { floor: 0n }, "FloorRequested", { floor: 0n, isFrozen: false }],
      // Only the first two of the 50 fetch 90% of spot or more.
      [
        sdk.requestExit,
        { kind: "liquidate", portion: sdk.BILLION / 2n },
        "ExitRequested",
        { microlots: 52_000_000n },
      ],
      // It would leave less than the minimum deposit.
      [
        sdk.requestExit,
        { kind: "remove", portion: sdk.BILLION - 1n },
        "ExitRequested",
        { spot: null, isInvited: true },
      ],
    ]) {
      const market = await sdk.fetchMarket(client, address);
      const { after, bounds, minSpot } = await sdk.previewRequest(client, {
        market,
        owner: owner.address,
        ...change,
      });
      const { signature, needsCrank } = await send(client, { market, owner, ...change, bounds, minSpot });
      const { spot } = await sdk.fetchMarket(client, address);
      const { floor, isFrozen, isInvited, microlots } = await sdk.fetchPosition(
        client,
        market,
        owner.address,
      );
      expect({ spot, floor, isFrozen, isInvited, microlots }).toMatchObject(expected);
      expect(after).toMatchObject({ market: { spot }, position: { floor, isFrozen, isInvited, microlots } });
      expect(needsCrank).toBe(false);
      const names = async () =>
        (await sdk.fetchHistory(client, address)).events.flatMap((it) =>
          it.signature === signature ? it.name : [],
        );
      await eventually(names, [name, "Cranked"]);
    }
  },
);

test.concurrent(
  "a request is refused if spot moves over 1% from the market that its caller saw",
  async () => {
    const { market, owner, other } = await invitedPool();
    const vote = (change) => sdk.vote(client, { market, owner, vote: 2n * sdk.BILLION, ...change });
    const { bounds } = await sdk.previewRequest(client, { market, owner: owner.address, vote: sdk.BILLION });
    expect(bounds).toEqual({ least: 49_500_000n, most: 50_500_000n });

    const buy = () => sdk.buy(client, { market, owner: other, lots: 1n, maxCash: 60n * DOLLAR });
    await expect(vote({ owner: signingAfter(owner, buy) })).rejects.toMatchObject({ code: "SpotAboveBound" });
    await sdk.sell(client, { market, owner: other, lots: 2n, minCash: 0n });
    await expect(vote()).rejects.toMatchObject({ code: "SpotBelowBound" });
    expect((await sdk.fetchMarket(client, market.address)).c).toBe(sdk.BILLION);
    await vote({ bounds: { least: 45n * DOLLAR, most: 55n * DOLLAR } });
    expect((await sdk.fetchMarket(client, market.address)).c).toBe(2n * sdk.BILLION);
  },
);

test.concurrent("a request that the network dropped is not priced anew", async () => {
  const { market, owner, other } = await invitedPool();
  let dropped;
  const intercept = async (method, params, forward) => {
    if (method === "sendTransaction" && !dropped) {
      dropped = params[0];
      await sdk.buy(client, { market, owner: other, lots: 5n, maxCash: 300n * DOLLAR });
    }
    if (method === "sendTransaction" && params[0] === dropped) return { result: "1".repeat(64) };
    const { result } = await forward();
    // Its blockhash has expired.
    return { result: method === "getEpochInfo" ? { ...result, blockHeight: 2n ** 60n } : result };
  };
  const exit = sdk.requestExit(chain.newClient({ intercept }), { market, owner, kind: "liquidate" });
  await expect(exit).rejects.toMatchObject({ code: "SpotAboveBound", signature: undefined });
});

test.concurrent(
  "an ask marked for the auction sells there after the providers' stock, and no other does",
  async () => {
    const { market, other: owner } = await invitedPool({ life: 45n, lots: 2n, reservePrice: 10n * DOLLAR });
    const place = (side, lots, price, toAuction) =>
      sdk.placeOrder(client, { market, owner, side, lots, price: price * DOLLAR, toAuction });
    await Promise.all([place("sell", 1n, 80n), place("sell", 3n, 90n, true), place("buy", 4n, 20n)]);
    await expect(place("buy", 1n, 20n, true)).rejects.toMatchObject({ code: "BidToAuction" });
    expect((await sdk.fetchSnapshot(client, market.address)).asks.map(({ toAuction }) => toAuction)).toEqual([
      false,
      true,
    ]);

    await chain.untilChainTime(market.terms.retrieval);
    await sdk.crank(client, { market, payer: owner });
    // Each lot pays the next one's bid, and the last the reserve.
    expect((await sdk.fetchMarket(client, market.address)).auction).toMatchObject({
      stock: 5n,
      sold: 4n,
      revenue: 70n * DOLLAR,
      askRevenue: 30n * DOLLAR,
    });
    await sdk.claim(client, { market, owner });
    expect(await chain.balancesOf(market, owner.address)).toEqual({ cash: 99_960n * DOLLAR, tokens: 1_002n });
  },
);
