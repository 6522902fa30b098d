// What a change to the IDL could alter in the released builders without any sign.
import * as generated from "@lastcall/sdk/generated";
import { expect, test } from "vitest";
import { BoxOfficeInstruction } from "../../src/generated/box-office/index.ts";

test("terms and orders are given field by field, not as one struct", () => {
  const order = { side: 1, lots: 2n, price: 3n, kind: 0, goodTill: null };
  const data = generated.getPlaceOrderInstructionDataEncoder().encode(order);
  expect(generated.getPlaceOrderInstructionDataDecoder().decode(data)).toMatchObject({ lots: 2n, price: 3n });
  const blank = generated.getCreateMarketInstructionDataDecoder().decode(new Uint8Array(200));
  expect(blank).toMatchObject({ lotSize: 0n, minDeposit: 0n });
});

test("released instructions keep their numbers", () => {
  expect(generated.LastcallInstruction).toMatchObject({ Buy: 0, CloseMarket: 4, PlaceOrder: 8, Vote: 17 });
  expect(BoxOfficeInstruction).toMatchObject({
    CloseSale: 0,
    Reprice: 5,
    OpenEntrance: 6,
    CloseEntrance: 17,
  });
});
