import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { give } from "../../../app/localnet/faucet.ts";
import { client, DOLLAR, localnet } from "../support/chain.js";
import { newTerminal } from "../support/terminal.js";

test("the command line finishes an event that the SDK began, and the SDK then finds it open", async () => {
  const { owner: organiser, run } = await newTerminal();
  await give(localnet, organiser.address, {});
  const start = (await sdk.fetchTime(client)) + 86_400n;
  const event = {
    organiser,
    name: "Café – 夜",
    start,
    seats: 40n,
    list: 50n * DOLLAR,
    cashMint: localnet.cash_mint,
  };
  const onStep = (step) => {
    if (step === "open") throw new Error("The tab was closed");
  };
  await expect(sdk.createEvent(client, { ...event, onStep })).rejects.toThrow("The tab was closed");

  const flags = ["--starts", `@${start}`, "--seats", "40", "--price", "50", "--cash-mint", event.cashMint];
  const {
    market,
    sale,
    token_mint: tokenMint,
    transactions,
  } = await run("event", "create", event.name, ...flags);
  expect(transactions).toHaveLength(1);
  expect(await sdk.createEvent(client, event)).toEqual({
    market,
    sale,
    tokenMint,
    wasAlreadyOpen: true,
    receipts: [],
    warnings: [],
  });

  // Both clients fill in the same defaults.
  const own = await sdk.createEvent(client, { ...event, name: "The SDK's own" });
  const termsOf = async (made) => {
    const { pool, terms } = await sdk.fetchMarket(client, made.market);
    return { pool, market: { ...terms, start: 0n }, sale: (await sdk.fetchSale(client, made.sale)).terms };
  };
  expect(await termsOf({ market, sale })).toEqual(await termsOf(own));
});
