// What a provider signs, and what it is told before it does.
import * as sdk from "@lastcall/sdk";
import { describe, expect, test } from "vitest";
import { signingAfter } from "../support/signers.js";
import { DOLLAR, Vm } from "../support/vm.js";

const { BILLION } = sdk;
const vm = new Vm();
const { client } = vm;
const dollars = (text) => sdk.parseAmount(String(text), 6);
const codesOf = (warnings) => warnings.map(({ code }) => code);
const FIRST = { lots: 100n, cash: dollars(5_000) };

async function setUp(terms) {
  const [creator, other] = [await vm.newWallet(), await vm.newWallet()];
  const { address } = await vm.newMarket(creator, { pool: "fixed", deposit: FIRST, ...terms });
  const read = () => sdk.fetchMarket(client, address);
  const act = async (send, owner, options) => {
    vm.svm.expireBlockhash();
    return send(client, { market: await read(), owner, ...options });
  };
  return {
    ...{ creator, other, read, act },
    ask: (preview, { address }, options) => act(preview, address, options),
    positionOf: async ({ address }) => sdk.fetchPosition(client, await read(), address),
    buy: (lots) => act(sdk.buy, other, { lots, maxCash: dollars(50_000) }),
    sell: (lots) => act(sdk.sell, other, { lots, minCash: 0n }),
  };
}

describe("a deposit that names a price", () => {
  test.each([
    [{ price: dollars(50) }, 495, 505],
    [{ price: dollars(52.5) }, 498.75, 505],
    [{ price: dollars(48) }, 495, 504],
    [{ price: dollars(50), minCash: dollars(499), maxCash: dollars(501) }, 499, 501],
    [{ price: dollars(50), minCash: 1n, maxCash: dollars(9_000) }, 495, 505],
  ])("signs the tightest of its bounds, in case %#", async (options, least, most) => {
    const { other, ask } = await setUp();
    expect(await ask(sdk.previewDeposit, other, { lots: 10n, ...options })).toEqual({
      ...{ cash: dollars(500), minCash: dollars(least), maxCash: dollars(most) },
      warnings: [],
    });
  });

  test.each([
    [47.6, "Spot is 50, which is more than 5% above your price of 47.6."],
    [52.7, "Spot is 50, which is more than 5% below your price of 52.7."],
  ])("of %d is refused unsigned, in a top-up too", async (price, message) => {
    const { creator, other, act, ask } = await setUp();
    const options = { lots: 10n, price: dollars(price) };
    const refusal = { code: "SpotFarFromPrice", message: expect.stringContaining(message) };
    vm.sent.clear();
    await expect(ask(sdk.previewDeposit, other, options)).rejects.toMatchObject(refusal);
    await expect(act(sdk.deposit, other, options)).rejects.toMatchObject(refusal);
    await expect(act(sdk.deposit, creator, options)).rejects.toMatchObject(refusal);
    expect(vm.sent.size).toBe(0);
  });

  test("is still held to 1% of the market that its caller saw, and of the one that it signed for", async () => {
    const { creator, read, act, buy } = await setUp();
    const [market, options] = [await read(), { lots: 10n, price: dollars(51) }];
    const refusal = { code: "CashAboveBound" };
    await expect(
      act(
        sdk.deposit,
        signingAfter(creator, () => buy(1n)),
        options,
      ),
    ).rejects.toMatchObject(refusal);
    await expect(act(sdk.deposit, creator, { ...options, market })).rejects.toMatchObject(refusal);
  });

  test("opens an empty pool at that price, whatever its c, and spends no more", async () => {
    const { other, read, act, positionOf } = await setUp({ deposit: undefined, c: 333_333_333n });
    const options = { lots: 7n, price: dollars(50), floor: dollars(50) };
    await expect(act(sdk.deposit, other, { ...options, maxCash: dollars(100) })).rejects.toMatchObject({
      code: "SpotFarFromPrice",
      message: "maxCash would open the pool at a spot more than 5% below your price of 50",
    });
    await act(sdk.deposit, other, { ...options, maxCash: dollars(9_000) });
    expect((await read()).spot).toBe(dollars(50));
    expect(await positionOf(other)).toMatchObject({
      cash: 116_666_667n,
      entryPrice: dollars(50),
      isFrozen: false,
    });
  });

  test("of a few atoms goes through, though spot is stored a hair under it", async () => {
    const { other, act, positionOf } = await setUp({ deposit: { lots: 3n, cash: 30n }, reservePrice: 0n });
    await act(sdk.deposit, other, { lots: 7n, price: 10n });
    expect((await positionOf(other)).cash).toBe(70n);
  });
});

test("a deposit's preview throws what the deposit would, and sends nothing", async () => {
  const { creator, other, ask } = await setUp({ pool: "invited" });
  const price = dollars(50);
  vm.sent.clear();
  await expect(ask(sdk.previewDeposit, other, { lots: 1n, price })).rejects.toMatchObject({
    code: "NotInvited",
  });
  await expect(ask(sdk.previewDeposit, creator, { lots: 901n, price })).rejects.toMatchObject({
    code: "InsufficientFunds",
  });
  expect(vm.sent.size).toBe(0);
});

test("the entry price is the mean of a provider's deposits, and no vote moves it", async () => {
  const { creator, other, read, act, buy, positionOf } = await setUp({ pool: "invited" });
  await act(sdk.invite, creator, { creator, invitee: other.address });
  expect((await positionOf(other)).entryPrice).toBe(null);
  await buy(50n);
  await act(sdk.deposit, creator, { lots: 100n, price: dollars(200) });
  await act(sdk.vote, creator, { vote: 2n * BILLION });
  const position = await positionOf(creator);
  expect(position.entryPrice).toBe(dollars(125));
  expect(await sdk.listProviders(client, await read())).toEqual([position]);
  expect(await sdk.listPositions(client, creator.address)).toEqual([position]);
});

test("a deposit with no price warns if spot is far from the owner's entry price, or else the creator's", async () => {
  const { creator, other, act, ask, buy } = await setUp();
  const unpriced = { lots: 1n, maxCash: dollars(100) };
  const heardBy = async (owner) => codesOf((await ask(sdk.previewDeposit, owner, unpriced)).warnings);
  await buy(2n);
  expect([await heardBy(creator), await heardBy(other)]).toEqual([[], []]);
  await buy(1n);
  expect([await heardBy(creator), await heardBy(other)]).toEqual([
    ["FarFromEntryPrice"],
    ["FarFromEntryPrice"],
  ]);
  expect(codesOf((await act(sdk.deposit, other, unpriced)).warnings)).toEqual(["FarFromEntryPrice"]);
  expect([await heardBy(creator), await heardBy(other)]).toEqual([["FarFromEntryPrice"], []]);
});

test("a first deposit is far from nothing, and the next is far if the creator has made none", async () => {
  const { creator, other, act } = await setUp({ deposit: undefined });
  const unpriced = { lots: 1n, maxCash: dollars(50) };
  expect((await act(sdk.deposit, other, unpriced)).warnings).toEqual([]);
  expect(codesOf((await act(sdk.deposit, creator, unpriced)).warnings)).toEqual(["FarFromEntryPrice"]);
});

test.each([
  [{}, ["PartnersCanVote"]],
  [{ cMin: BILLION, cMax: BILLION }, []],
])("inviting and joining warn of partners only where they can vote, in case %#", async (terms, codes) => {
  const { creator, other, read, act, ask } = await setUp({ pool: "invited", deposit: undefined, ...terms });
  const options = { lots: 1n, price: dollars(50) };
  const heardBy = async (owner) => codesOf((await act(sdk.deposit, owner, options)).warnings);
  expect(await heardBy(creator)).toEqual([]);
  expect(codesOf(sdk.inviteWarnings(await read()))).toEqual(codes);
  expect(codesOf((await act(sdk.invite, creator, { creator, invitee: other.address })).warnings)).toEqual(
    codes,
  );
  expect(codesOf((await ask(sdk.previewDeposit, other, options)).warnings)).toEqual(codes);
  expect([await heardBy(other), await heardBy(other)]).toEqual([codes, []]);
});

describe("a request's minSpot and warnings", async () => {
  const active = await setUp({ deposit: { ...FIRST, floor: dollars(40) } });
  // It enters at 50, and is frozen at 60 beside one ticket, whose price is then crashed to 12.50.
  const crashed = await setUp({ deposit: { lots: 1n, cash: dollars(50) } });
  await crashed.act(sdk.deposit, crashed.other, { lots: 100n, price: dollars(50) });
  await crashed.act(sdk.setFloor, crashed.other, { floor: dollars(60) });
  vm.setTime((await crashed.read()).nextBoundary);
  await crashed.sell(1n);
  const scenes = { active: [active, active.creator], crashed: [crashed, crashed.other] };
  const [sale, removal, lowering] = [{ kind: "liquidate" }, { kind: "remove" }, { floor: 0n }];

  // prettier-ignore
  test.each([
    ["active", sale, 45, []],
    ["active", { ...sale, price: dollars(60) }, 54, ["LiquidationBecomesRemoval"]],
    ["active", { ...sale, minSpot: dollars(50) }, 50, []],
    ["active", { ...sale, minSpot: 0n }, 0, []],
    ["active", { ...sale, price: dollars(52), minSpot: dollars(10) }, 46.8, []],
    ["active", { ...sale, price: dollars(52), minSpot: dollars(48) }, 48, []],
    ["active", { ...removal, price: dollars(60) }, 0, []],
    ["active", lowering, 40, []],
    ["active", { ...lowering, price: dollars(10) }, 40, ["MayThawAbovePrice"]],
    ["active", { ...lowering, price: dollars(27) }, 40, []],
    ["active", { ...lowering, price: dollars(70) }, 56, ["FloorWaitsForSpot"]],
    ["active", { floor: dollars(45), price: dollars(70) }, 0, []],
    ["active", { floor: dollars(45), minSpot: dollars(51) }, 51, ["FloorWaitsForSpot"]],
    ["crashed", sale, 54, ["LiquidationBecomesRemoval"]],
    ["crashed", { ...sale, minSpot: dollars(10) }, 10, ["DoubtfulLiquidation"]],
    ["crashed", { ...sale, minSpot: dollars(53) }, 53, ["DoubtfulLiquidation", "LiquidationBecomesRemoval"]],
    ["crashed", { ...sale, price: dollars(13) }, 11.7, []],
    ["crashed", lowering, 48, ["FloorWaitsForSpot"]],
    ["crashed", { ...lowering, price: dollars(15) }, 12, ["MayThawAbovePrice"]],
    ["crashed", { ...lowering, minSpot: dollars(5) }, 5, []],
    ["crashed", { ...lowering, price: dollars(15), minSpot: dollars(13) }, 13, ["MayThawAbovePrice", "FloorWaitsForSpot"]],
  ])("are shown, signed and reported alike, in case %# (%s)", async (name, change, minSpot, codes) => {
    const [{ act, ask, positionOf }, owner] = scenes[name];
    const preview = await ask(sdk.previewRequest, owner, change);
    const receipt = await act(change.kind ? sdk.requestExit : sdk.setFloor, owner, change);
    const { exit, nextFloor } = await positionOf(owner);
    expect([preview.minSpot, (change.kind ? exit : nextFloor).minSpot]).toEqual([dollars(minSpot), dollars(minSpot)]);
    expect([codesOf(preview.warnings), codesOf(receipt.warnings)]).toEqual([codes, codes]);
  });
});

test("in an invited pool a floor's warning allows for the votes that its own boundary counts", async () => {
  const { creator, other, act, ask, positionOf } = await setUp({
    pool: "invited",
    deposit: { ...FIRST, floor: dollars(45) },
  });
  await act(sdk.invite, creator, { creator, invitee: other.address });
  await act(sdk.deposit, other, { lots: 100n, price: dollars(50), vote: 4n * BILLION });
  const preview = await ask(sdk.previewRequest, creator, { floor: 0n });
  const receipt = await act(sdk.setFloor, creator, { floor: 0n });
  expect(codesOf([...preview.warnings, ...receipt.warnings])).toEqual([
    "FloorWaitsForSpot",
    "FloorWaitsForSpot",
  ]);
  expect((await positionOf(creator)).floor).toBe(dollars(45));
});

test("a preview gives the price that a buyer will meet, also when everyone is frozen or gone", async () => {
  const { creator, act, ask, buy } = await setUp({
    pool: "invited",
    deposit: { lots: 10n, cash: DOLLAR },
    reservePrice: 0n,
  });
  const { after } = await ask(sdk.previewRequest, creator, { floor: dollars(0.2) });
  await act(sdk.setFloor, creator, { floor: dollars(0.2) });
  expect(after.market.spot).toBe(dollars(0.1));
  expect(after.buyerPays).toBeGreaterThan(dollars(0.2));
  expect((await buy(1n)).fill.cash).toBe(after.buyerPays);
  expect((await ask(sdk.previewRequest, creator, { kind: "remove" })).after.buyerPays).toBe(null);
});

test("the part of a ticket that a withdrawal leaves for the auction is previewed, and can be read", async () => {
  const { creator, other, read, act, ask, buy } = await setUp({
    pool: "invited",
    deposit: { lots: 10n, cash: dollars(500) },
  });
  await act(sdk.invite, creator, { creator, invitee: other.address });
  await act(sdk.deposit, other, { lots: 5n, price: dollars(50) });
  await buy(2n);
  const { after } = await ask(sdk.previewRequest, creator, { kind: "remove" });
  expect(after).toMatchObject({ position: { claimable: { tokens: 8n } }, ticketFraction: 666_667n });
  await act(sdk.requestExit, creator, { kind: "remove" });
  const fractionOf = async ({ address }) => sdk.fetchTicketFraction(client, await read(), address);
  expect([await fractionOf(creator), await fractionOf(other)]).toEqual([666_667n, 0n]);
});

test.each(["invited", "open"])("no vote waits in a new %s pool, unless one was cast", async (pool) => {
  for (const [vote, isVoteWaiting] of [
    [undefined, false],
    [2n * BILLION, true],
  ]) {
    const { creator, positionOf } = await setUp({ pool, deposit: { ...FIRST, vote } });
    expect(await positionOf(creator)).toMatchObject({ isVoteWaiting });
  }
});
