import { NATIVE_MINT } from "@lastcall/sdk";
import { expect, test } from "vitest";
import { firstEventDraft, readEventDraft } from "../../src/sales/create/eventDraft.ts";

const NOW = 1_800_000_000n;

const draft = { ...firstEventDraft(NOW), name: " Show ", seats: "400", list: "50", cashMint: "sol" };
const read = (change) => readEventDraft({ ...draft, ...change }, NOW, { mint: NATIVE_MINT, decimals: 2 });

test("four fields make an event, and an empty limit follows the one before it", () => {
  const start = NOW + 30n * 86_400n;
  expect(read().event).toEqual({
    ...{ name: "Show", seats: 400n, start, retrieval: start - 3_600n, cashMint: NATIVE_MINT },
    ...{ list: 5_000n, lowest: 3_000n, highest: 15_000n, reservePrice: 1_500n },
  });
  expect(read({ lowest: "50" }).event).toMatchObject({ lowest: 5_000n, reservePrice: 2_500n });
});

test("face value sets all three limits to the price, whatever was typed for them", () => {
  expect(read({ pricing: "faceValue", lowest: "70", highest: "x", reservePrice: "5" }).event).toMatchObject({
    list: 5_000n,
    lowest: 5_000n,
    highest: 5_000n,
    reservePrice: 5_000n,
  });
});

test.each([
  ["name", "é".repeat(33), "too long by 1 character"],
  ["name", "\u200b", "nothing to see"],
  ["seats", "1.5", "whole number"],
  ["seats", "10000001", "10,000,000 seats at most"],
  ["list", "1,000", "two ways"],
  ["lowest", "0", "more than zero"],
  ["highest", "49", "At least the price"],
  ["reservePrice", "50.01", "At most the price"],
  ["start", "2020-01-01T20:00", "in the future"],
  ["start", "20277-03-14T20:00", "cannot be read"],
  ["salesClose", "0", "more than zero"],
  ["cashMint", " ", "Enter the currency's address"],
  ["tokenMint", NATIVE_MINT, "different tokens"],
])("%s of %j is refused", (key, text, reason) => {
  expect(read({ [key]: text })).toMatchObject({
    event: undefined,
    errors: { [key]: expect.stringContaining(reason) },
  });
});

test("sales that would have ended already are refused", () => {
  expect(read({ salesClose: "43200" }).errors.start).toContain("Sales would have ended already");
});
