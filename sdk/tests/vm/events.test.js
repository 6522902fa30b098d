import * as sdk from "@lastcall/sdk";
import { getMintDecoder } from "@solana-program/token-2022";
import { none, some } from "@solana/kit";
import { expect, test } from "vitest";
import { findEventAddresses } from "../../src/sales/addresses.ts";
import { DAY, HOUR, newStage, RETRIEVAL } from "../support/events.js";
import { DOLLAR, newAddress, START, TOKEN_2022 } from "../support/vm.js";

/** Stops a creation just before the wallet would be asked for its second transaction. */
const INTERRUPTED = {
  onStep(step) {
    if (step === "open") throw new Error("Interrupted");
  },
};

test("two transactions issue named tickets of a fixed supply, and put them all on sale", async () => {
  const { vm, client, organiser, create } = await newStage();
  const heard = [];
  const created = await create({ onStep: (...step) => heard.push(step) });
  const steps = ["issue", "open"];
  expect(heard).toEqual(steps.map((step) => [step, steps]));
  expect([created.wasAlreadyOpen, created.receipts.length, vm.sent.size]).toEqual([false, 2, 2]);

  const { tokenMint } = created;
  expect(vm.svm.getAccount(tokenMint).programAddress).toBe(TOKEN_2022);
  expect(getMintDecoder().decode(vm.read(tokenMint))).toMatchObject({
    ...{ supply: 400n, decimals: 0, mintAuthority: none(), freezeAuthority: none() },
    extensions: some([
      { __kind: "MetadataPointer", authority: none(), metadataAddress: some(tokenMint) },
      { name: "Friday night show", symbol: "TICKET", uri: "", updateAuthority: some(organiser.address) },
    ]),
  });

  const { market, asks } = await sdk.fetchSnapshot(client, created.market);
  expect(market).toMatchObject({ name: "Friday night show", pool: "invited", creator: organiser.address });
  expect(market.terms).toMatchObject({
    ...{ auction: "uniform", lotSize: 1n, reservePrice: 15n * DOLLAR },
    ...{ retrieval: RETRIEVAL, expiry: RETRIEVAL + HOUR },
  });
  const terms = { seats: 400n, list: 50n * DOLLAR, lowest: 30n * DOLLAR, highest: 150n * DOLLAR };
  expect(await sdk.fetchEvent(client, market)).toMatchObject({ address: created.sale, terms });
  expect(asks).toMatchObject(sdk.rungsOf(terms, 0, 400n));
});

test("the most seats and the longest name open and reprice, with a priority fee", async () => {
  const { vm, organiser, create } = await newStage();
  const client = vm.newClient({ priorityFee: 1_000n });
  const { sale } = await create({ name: "夜".repeat(21) + "!", seats: sdk.MAX_SEATS }, client);
  vm.setTime(RETRIEVAL - 1n);
  await sdk.repriceSale(client, { sale: await sdk.fetchSale(client, sale), payer: organiser });
  const { terms, asks } = await sdk.fetchSale(client, sale);
  expect(asks).toMatchObject(sdk.rungsOf(terms, 29, sdk.MAX_SEATS));
});

test("interrupted between its steps it goes on, and once it is open it sends nothing", async () => {
  const { vm, create } = await newStage();
  await expect(create(INTERRUPTED)).rejects.toThrow("Interrupted");
  expect(vm.sent.size).toBe(1);
  await expect(create({ seats: 500n })).rejects.toMatchObject({
    code: "EventConflict",
    message: expect.stringMatching(/issued 400 tickets .* as an existing mint/),
  });

  const resumed = await create({}, vm.newClient());
  expect([resumed.receipts.length, vm.sent.size]).toEqual([1, 2]);
  expect(getMintDecoder().decode(vm.read(resumed.tokenMint)).supply).toBe(400n);
  expect(await create()).toEqual({ ...resumed, wasAlreadyOpen: true, receipts: [] });
  expect(vm.sent.size).toBe(2);
});

test("the same name makes another event an hour or more away, and never reuses a closed market", async () => {
  const { vm, client, organiser, create, open } = await newStage();
  const { market, sale } = await open();
  for (const start of [RETRIEVAL + 1n, RETRIEVAL + 2n * HOUR - 1n]) {
    await expect(create({ start })).rejects.toThrow(
      `${market.address} under this name, which starts at 2027-02-14T09:00:00Z`,
    );
  }
  const second = await create({ start: RETRIEVAL + 2n * HOUR });
  expect(second.tokenMint).not.toBe(market.token.mint);

  vm.setTime(RETRIEVAL);
  await sdk.closeSale(client, { sale, payer: organiser });
  await expect(create()).rejects.toMatchObject({ code: "EventConflict" });
  await sdk.claim(client, { market, owner: organiser });
  await sdk.closeMarket(client, { market, payer: organiser });
  const third = await create({ start: RETRIEVAL + DAY });
  expect(third.market).toBe((await findEventAddresses(client, organiser.address, market.name, 2)).market);
});

test.each([1_000_000n, 10n ** 9n])(
  "%s lamports sent to its addresses beforehand block nothing",
  async (gift) => {
    const { vm, client, organiser, create } = await newStage();
    const { mint, market, sale } = await findEventAddresses(
      client,
      organiser.address,
      "Friday night show",
      0,
    );
    const { ladder } = await sdk.findMarketParts(client, market);
    for (const address of [mint, market, sale, ladder]) vm.svm.airdrop(address, gift);
    expect(await create()).toMatchObject({ market, sale, tokenMint: mint });
    const rent = vm.svm.minimumBalanceForRentExemption(BigInt(vm.read(mint).length));
    expect(vm.svm.getBalance(mint)).toBe(gift > rent ? gift : rent);
  },
);

test("an existing mint takes one transaction, and a seat is one whole token of it", async () => {
  const { vm, organiser, create, open } = await newStage();
  const existing = { tokenMint: vm.cash.mint, cashMint: sdk.NATIVE_MINT };
  await vm.writeTokenAccount(vm.cash, organiser.address, { amount: 399n * DOLLAR });
  const other = { address: newAddress(), amount: 450n * DOLLAR };
  await vm.writeTokenAccount(vm.cash, organiser.address, other);
  await expect(create(existing)).rejects.toThrow(
    `holds 399 of these tickets, and the sale needs 400. ${other.address} holds enough`,
  );

  const { market, sale } = await open({ ...existing, tokenAccount: other.address });
  expect([vm.sent.size, market.terms.lotSize, sale.unsold]).toEqual([1, DOLLAR, 400n]);
  expect(vm.balanceOf(vm.cash, organiser.address)).toBe(449n * DOLLAR);
  expect(await create(existing)).toMatchObject({ wasAlreadyOpen: true, tokenMint: vm.cash.mint });
});

test("a wallet that could pay for the first step, but not quite for both, issues nothing", async () => {
  const rich = await newStage();
  await rich.create({}, rich.vm.newClient({ priorityFee: 0n }));
  const spent = 10n ** 9n - rich.vm.svm.getBalance(rich.organiser.address);
  const needed = spent + rich.vm.svm.minimumBalanceForRentExemption(0n);
  const stages = await Promise.all([needed - 1n, needed].map(newStage));
  const [poor, enough] = stages.map(
    ({ vm, create }) =>
      () =>
        create({}, vm.newClient({ priorityFee: 0n })),
  );
  await expect(poor()).rejects.toMatchObject({ code: "InsufficientSol" });
  expect(stages[0].vm.sent.size).toBe(0);
  expect((await enough()).receipts).toHaveLength(2);
});

test("without a box office it says so, and the exchange still works", async () => {
  const { vm, create } = await newStage();
  const boxOfficeAddress = newAddress();
  const client = vm.newClient({ boxOfficeAddress });
  await expect(create({}, client)).rejects.toThrow(`There is no box office at ${boxOfficeAddress}`);
  expect(vm.sent.size).toBe(0);
  const market = await vm.newMarket(await vm.newWallet());
  expect([await sdk.listSales(client), await sdk.fetchEvent(client, market)]).toEqual([[], null]);
});

const refusing = await newStage();
const closableMint = newAddress();
const CLOSE_AUTHORITY = [3, 0, 32, 0, ...Array(32).fill(7)];
refusing.vm.write(closableMint, TOKEN_2022, [
  ...refusing.vm.read(refusing.vm.cash.mint),
  ...Array(83).fill(0),
  1,
  ...CLOSE_AUTHORITY,
]);

// prettier-ignore
test.each([
  ...["", "é".repeat(33), "a\0b"].map((name) => [{ name }, "name must be 1 to 64 bytes"]),
  ...[0n, sdk.MAX_SEATS + 1n].map((seats) => [{ seats }, "seats must be from 1 to 10000000"]),
  [{ seats: 400 }, "seats must be a bigint"],
  [{ list: 0n }, "list must be above zero"],
  ...[0n, 51n * DOLLAR].map((lowest) => [{ lowest }, "lowest must be above zero, and at most list"]),
  [{ highest: 49n * DOLLAR }, "highest must be at least list"],
  [{ start: START * 1_000n }, "start is in milliseconds"],
  [{ start: START + HOUR }, "Sales would have closed already"],
  [{ retrieval: RETRIEVAL + HOUR }, "retrieval must come before start"],
  [{ start: START + 40_000n * DAY }, "within a century"],
  [{ cashMint: newAddress() }, "is not a token mint"],
  [{ cashMint: closableMint }, "The mint has a close authority"],
  [{ tokenAccount: newAddress() }, "tokenAccount goes with tokenMint"],
  [{ organiser: newAddress() }, "organiser must be a Kit TransactionSigner"],
  [{ list: undefined, price: DOLLAR }, "Did you mean list?"],
  [{ mint: newAddress() }, "Did you mean tokenMint?"],
  [{ minPrice: DOLLAR }, "Did you mean lowest?"],
  [{ salesClose: RETRIEVAL }, "Did you mean retrieval?"],
])("bad input, case %#, is refused before anything is issued", async (change, message) => {
  await expect(refusing.create(change)).rejects.toMatchObject({ name: "LastcallError", message: expect.stringContaining(message) });
  expect(refusing.vm.sent.size).toBe(0);
});
