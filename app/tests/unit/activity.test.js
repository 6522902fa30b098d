import { expect, test } from "vitest";
import { describeActivity } from "../../src/exchange/fan/describeActivity";

const market = {
  creator: "creator",
  cash: { mint: "dollars", decimals: 6 },
  token: { decimals: 0 },
  terms: { lotSize: 1n },
};
const heardBy = (name, data) =>
  ["creator", "partner", undefined].map((owner) => describeActivity(market, { name, data }, owner));

test("an invitation shows to its two parties, and the creator's own to nobody", () => {
  expect(heardBy("Invited", { owner: "partner" })).toEqual([
    "Invited part…tner to provide",
    "You were invited to provide",
    null,
  ]);
  expect(heardBy("Invited", { owner: "creator" })).toEqual([null, null, null]);
});

test("an offer that was put out says why its money came back, and a clearing is nobody's", () => {
  expect(heardBy("OrderPutOut", { owner: "partner", paid: { cash: 10_000_000n, tokens: 0n } })).toEqual([
    null,
    "Received $10.00 from your offer, which made way in a full market",
    null,
  ]);
  expect(heardBy("LapsedCleared", { orders: 3, side: 0 })).toEqual([null, null, null]);
});
