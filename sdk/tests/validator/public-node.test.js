// The SDK behind the proxy that limits, lags and ends blockhashes early.
import * as sdk from "@lastcall/sdk";
import { beforeAll, describe, expect, test } from "vitest";
import * as chain from "../support/chain.js";
import { replacingBlockhash, signingAfter } from "../support/signers.js";

const { balancesOf, DOLLAR, eventually, localnet, newMarket, newProvider, newPublicNode, newWallet } = chain;
const ONE_TICKET = { lots: 1n, maxCash: 100n * DOLLAR };
const SIGNATURE_LAMPORTS = 5_000n;
const SHORT_LIFE = { blockhashLifeMs: 2_000 };
const SHORT_LIFE_BLOCKS = 5;

let market;
beforeAll(async () => {
  market = await newMarket(await newProvider(), { lots: 1_000n });
});

const ticketsOf = async ({ address }) => (await balancesOf(market, address)).tokens;
const lamportsOf = async ({ address }) => (await chain.client.rpc.getBalance(address).send()).value;

describe.concurrent("behind a public node", () => {
  test("a new market is there at once, for its creator and a stranger, though every second answer lags", async (context) => {
    const { client, node } = await newPublicNode(context, { lagEvery: 2 });
    const creator = await newProvider();
    const { address } = await sdk.createMarket(client, {
      ...{
        creator,
        name: "New",
        cashMint: localnet.cash_mint,
        tokenMint: localnet.token_mint,
        reservePrice: 0n,
      },
      ...{ retrieval: market.terms.retrieval, deposit: { lots: 100n, cash: 5_000n * DOLLAR } },
    });
    for (let read = 0; read < 2; read++) {
      expect((await sdk.listMarkets(client)).map((listed) => listed.address)).toContain(address);
      expect((await sdk.fetchMarket(chain.newClient({ url: node.url }), address)).name).toBe("New");
    }
    // One of two preflights meets the server that has seen neither the market nor the blockhash.
    for (let bought = 0; bought < 2; bought++) {
      const action = { market: await sdk.fetchMarket(client, address), owner: creator, ...ONE_TICKET };
      expect((await sdk.buy(client, action)).fill.lots).toBe(1n);
    }
    expect(await ticketsOf(creator)).toBe(902n);
  });

  test("a purchase outlasts refusals, with one signature", async (context) => {
    const { client, node } = await newPublicNode(context, { requests: 4, windowMs: 1_000 });
    const [owner, steps] = [await newWallet(), []];
    await sdk.buy(client, { market, owner, ...ONE_TICKET, onProgress: (step) => steps.push(step) });
    expect([await ticketsOf(owner), steps]).toEqual([1n, ["signing", "confirming"]]);
    expect(node.refusals).toBeGreaterThan(0);
  });

  test.for([5, 2])(
    "everything works with %i accounts a call, behind a password",
    async (accountsPerCall, context) => {
      const { node, calls } = await newPublicNode(context, {
        accountsPerCall,
        credentials: "me:p@ss",
        windowMs: 100,
      });
      const client = chain.newClient({ url: node.url.replace("//", "//me:p%40ss@") });
      const owner = await newProvider();
      const markets = await Promise.all([1, 2, 3].map(() => newMarket(owner)));
      const bid = { owner, side: "buy", lots: 1n, price: DOLLAR };
      await Promise.all(markets.map((it) => sdk.placeOrder(client, { market: it, ...bid })));
      expect(await sdk.listOrders(client, owner.address)).toHaveLength(3);
      expect((await sdk.fetchSnapshot(client, markets[0].address)).bids).toHaveLength(1);
      const refused = () => calls("getMultipleAccounts").filter(({ status }) => status === 413).length;
      const before = refused();
      await sdk.listOrders(client, owner.address);
      expect([before > 0, refused()]).toEqual([true, before]);
    },
  );

  test("a snapshot read in parts is read again if the market changes between them", async () => {
    const owner = await newProvider();
    const own = await newMarket(owner);
    let bid;
    const intercept = async (_, [addresses], forward) => {
      if (addresses.length > 2)
        return { error: { code: -32602, message: "Too many inputs provided; max 2" } };
      if (addresses.includes(own.account.bids)) {
        await (bid ??= sdk.placeOrder(chain.client, {
          market: own,
          owner,
          side: "buy",
          lots: 1n,
          price: DOLLAR,
        }));
      }
      return forward();
    };
    const snapshot = await sdk.fetchSnapshot(chain.newClient({ intercept }), own.address);
    expect([snapshot.bids.length, snapshot.market.sequence]).toEqual([1, own.sequence + 1n]);
  });

  test("a watcher downloads tables only for a change, and still sees an order lapse", async (context) => {
    const { client, calls } = await newPublicNode(context, { lagEvery: 0, windowMs: 100 });
    const [owner, fan] = await Promise.all([newProvider(), newWallet({ cash: DOLLAR })]);
    const own = await newMarket(owner);
    const seen = [];
    const onChange = ({ bids, orders }) => seen.push([bids.length, orders[1]?.claimable.cash]);
    context.onTestFinished(sdk.watchMarket(client, own.address, { onChange, pollIntervalMs: 200 }));
    await eventually(() => seen.length, 1);
    const goodTill = (await sdk.fetchTime(client)) + 15n;
    const bid = { market: own, owner, side: "buy", lots: 1n };
    await sdk.placeOrder(chain.client, { ...bid, price: 2n * DOLLAR });
    await eventually(() => seen.length, 2);
    // Behind a better one, and with no account for its refund, so that the keeper leaves it when it lapses.
    await sdk.placeOrder(chain.client, { ...bid, owner: fan, price: DOLLAR, goodTill });
    await chain.closeTokenAccount(own.cash, fan);
    await eventually(
      () => seen.slice(2),
      [
        [2, 0n],
        [1, DOLLAR],
      ],
    );
    expect(chain.tableReads(calls, own)).toBe(3);
  });

  test("a slow wallet is asked once, and nothing is sent", async (context) => {
    const { client, calls } = await newPublicNode(context, { ...SHORT_LIFE, lagEvery: 0 });
    const [wallet, steps] = [await newWallet(), []];
    const owner = signingAfter(wallet, () => chain.outlast(SHORT_LIFE_BLOCKS));
    const purchase = sdk.buy(client, {
      market,
      owner,
      ...ONE_TICKET,
      onProgress: (step) => steps.push(step),
    });
    await expect(purchase).rejects.toMatchObject({ code: "ApprovalExpired", signature: undefined });
    expect([steps.filter((step) => step === "signing").length, calls("sendTransaction")]).toEqual([1, []]);
  });

  test.for([
    ["a fresh one, is in time", true, 1n],
    ["one that has ended too, is not", false, 0n],
  ])("a slow wallet that changes the blockhash for %s", async ([, isFresh, tickets], context) => {
    const { client, node, calls } = await newPublicNode(context, { ...SHORT_LIFE, lagEvery: 0 });
    const wallet = await newWallet();
    const owner = replacingBlockhash(wallet, async () => {
      const latest = async () => (await client.rpc.getLatestBlockhash().send()).value.blockhash;
      await chain.outlast(1);
      const early = await latest();
      await chain.outlast(SHORT_LIFE_BLOCKS);
      if (!isFresh) return early;
      Object.assign(node.settings, { blockhashLifeMs: 60_000 });
      const fresh = await latest();
      Object.assign(node.settings, { lagEvery: 2 });
      return fresh;
    });
    const outcome = await sdk.buy(client, { market, owner, ...ONE_TICKET }).catch((error) => error);
    expect([outcome.code, await ticketsOf(wallet)]).toEqual([
      isFresh ? undefined : "ApprovalExpired",
      tickets,
    ]);
    expect(calls("sendTransaction").length > 0).toBe(isFresh);
  });

  test.for([
    ["the 75th percentile of recent fees", [0, 40_000, 10_000, 20_000], {}, [220n, 280n]],
    ["capped", [10 ** 9], {}, [99_999n, 100_000n]],
    ["capped as the caller says", [10 ** 9], { priorityCap: 700n }, [699n, 700n]],
    ["the floor without recent fees", [], {}, [11n, 14n]],
    ["nothing if the caller says so", [10 ** 9], { priorityFee: 0n }, [0n, 0n]],
    ["the caller's price, past the cap", [0], { priorityFee: 5_000_000n }, [55_000n, 70_000n]],
  ])(
    "the priority fee is %s, and is told before signing",
    async ([, recentFees, options, [least, most]], context) => {
      const { client } = await newPublicNode(context, { recentFees }, options);
      const wallet = await newProvider();
      let told;
      const owner = signingAfter(wallet, () => expect(told).toBeDefined());
      const onProgress = (_, fee) => (told ??= fee.priorityLamports);
      const before = await lamportsOf(wallet);
      await sdk.buy(client, { market, owner, ...ONE_TICKET, onProgress });
      expect(before - (await lamportsOf(wallet)) - SIGNATURE_LAMPORTS).toBe(told);
      expect([told >= least, told <= most, told <= sdk.maxPriorityLamports(client)], String(told)).toEqual([
        true,
        true,
        true,
      ]);
    },
  );

  test("history comes newest first, and no transaction that was given is asked for again", async (context) => {
    const { client, calls } = await newPublicNode(context, { lagEvery: 0 });
    const owner = await newProvider();
    const own = await newMarket(owner, { lots: 500n });
    await Promise.all(
      Array.from({ length: 7 }, () => sdk.buy(chain.client, { market: own, owner, ...ONE_TICKET })),
    );
    const { signature } = await sdk.buy(client, { market: own, owner, ...ONE_TICKET });
    const parts = [];
    const read = (onProgress) => sdk.fetchHistory(client, own.address, { onProgress });
    const [history] = await Promise.all([read(({ events }) => parts.push(events)), read()]);
    expect(await read()).toEqual(history);
    expect([history.events.length, history.missing]).toEqual([10, 0n]);
    expect(parts.map((events) => [events.length, events.at(-1).signature])).toEqual([[6, signature]]);
    const asked = calls("getTransaction").map(({ params }) => params[0]);
    expect(asked.filter((it) => it !== signature)).toHaveLength(8);
    expect(asked.slice(asked.findIndex((it) => it !== signature))).not.toContain(signature);
  });

  test("history that the node has pruned is left out, and given up on", async () => {
    let asked = 0;
    const intercept = async (method, [, config], forward) => {
      if (method === "getTransaction") return { result: null, id: asked++ };
      if (config.before) return { error: { code: -32020, message: "Transaction not found" } };
      return { result: [{ ...(await forward()).result[0], err: null, confirmationStatus: "finalized" }] };
    };
    const client = chain.newClient({ intercept });
    const nothing = { events: [], missing: 0n, earlier: null };
    const { address } = await newMarket(await newProvider());
    expect([await sdk.fetchHistory(client, address), await sdk.fetchHistory(client, address), asked]).toEqual(
      [nothing, nothing, 3],
    );
    expect(await sdk.fetchHistory(client, address, { before: "1".repeat(64) })).toEqual(nothing);
  });
});
