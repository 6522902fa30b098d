import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { DAY, newStage, RETRIEVAL } from "../support/events.js";
import { DOLLAR, START, Vm } from "../support/vm.js";

const { svm } = new Vm();
const BYTE_RENT = svm.minimumBalanceForRentExemption(1n) - svm.minimumBalanceForRentExemption(0n);
const ROW_RENT = 92n * BYTE_RENT;

test.each([
  [1n, 1n],
  [200n, 200n],
  [400n, 261n],
  [sdk.MAX_SEATS, 696n],
])(
  "%s seats open with a float of %s rows, and for a little under the estimated rent",
  async (seats, rows) => {
    const { vm, client, organiser, open } = await newStage();
    const before = vm.svm.getBalance(organiser.address);
    const { sale } = await open({ seats, name: "n".repeat(64) });
    expect(sale.float).toEqual({ lamports: rows * ROW_RENT, rows, shortfall: 0n });
    const rent = before - vm.svm.getBalance(organiser.address) - 2n * 5_000n;
    const margin = (await sdk.estimateEventRent(client, seats)) - rent;
    expect(margin).toBeGreaterThanOrEqual(0n);
    expect(margin).toBeLessThan(300n * BYTE_RENT);
  },
);

test("an empty float stops a reprice that needs a row, until someone adds to it", async () => {
  const { vm, client, organiser, open } = await newStage();
  const { market, sale } = await open();
  const [fan, report] = [await vm.newWallet(), () => sdk.fetchSale(client, sale.address)];
  const account = vm.svm.getAccount(sale.address);
  vm.svm.setAccount({ ...account, lamports: account.lamports - sale.float.lamports });
  expect((await report()).float).toEqual({ lamports: 0n, rows: 0n, shortfall: 261n * ROW_RENT });

  // Collecting frees the rows of the two rungs that sold, and the fan's asks take them.
  await sdk.buy(client, { market, owner: fan, lots: 3n, maxCash: 160n * DOLLAR });
  await sdk.collectSale(client, { sale, payer: organiser });
  for (let asks = 0; asks < 3; asks++) {
    await sdk.placeOrder(client, { market, owner: fan, side: "sell", lots: 1n, price: 900n * DOLLAR });
  }
  vm.setTime(START + 28n * DAY);
  const reprice = () => sdk.repriceSale(client, { sale, payer: fan });
  await expect(reprice()).rejects.toMatchObject({ code: "RentFloatEmpty" });

  // Two reprices are left, of nine rungs each.
  const { shortfall } = (await report()).float;
  expect(shortfall).toBe(18n * ROW_RENT);
  await sdk.fundSale(client, { sale, payer: fan, lamports: shortfall });
  expect((await report()).float).toEqual({ lamports: shortfall, rows: 18n, shortfall: 0n });
  await reprice();
  expect((await report()).float).toEqual({ lamports: 16n * ROW_RENT, rows: 16n, shortfall: 0n });
});

test("nothing is sent to a sale that is over or has closed", async () => {
  const { vm, client, organiser, open } = await newStage();
  const { sale } = await open();
  const fund = (lamports) => sdk.fundSale(client, { sale, payer: organiser, lamports });
  await expect(fund(0n)).rejects.toThrow("lamports must be above zero");
  await expect(fund(1)).rejects.toThrow("lamports must be a bigint");
  await expect(sdk.estimateEventRent(client, 0n)).rejects.toMatchObject({ code: "InvalidSeats" });
  vm.setTime(RETRIEVAL);
  await expect(fund(ROW_RENT)).rejects.toMatchObject({ code: "SaleOver" });
  await sdk.closeSale(client, { sale, payer: organiser });
  await expect(fund(ROW_RENT)).rejects.toMatchObject({ code: "SaleNotFound" });
  expect(vm.svm.getAccount(sale.address).exists).toBe(false);
});
