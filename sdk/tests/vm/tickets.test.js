// Tickets that more than one market trades.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { DAY, newNight } from "../support/events.js";
import { START, Vm } from "../support/vm.js";

const namesOf = ({ name, sharedWith }) => [name, ...sharedWith.map((it) => it.name)];

test("tickets of several markets are listed once, with every market that could be meant", async () => {
  const vm = new Vm();
  const [creator, owner] = [await vm.newWallet(), await vm.newWallet()];
  const open = (name, days) => vm.newMarket(creator, { name, retrieval: START + days * DAY });
  const list = async () => (await sdk.listTickets(vm.client, owner.address)).map(namesOf);
  await open("Friday", 1n);
  expect(await list()).toEqual([["Friday"]]);

  const sunday = await open("Sunday", 3n);
  await open("Saturday", 2n);
  expect(await list()).toEqual([["Friday", "Saturday", "Sunday"]]);

  await sdk.openEntrance(vm.client, { organiser: creator, market: sunday });
  expect(await list()).toEqual([["Sunday", "Friday", "Saturday"]]);
});

test("an issuer's event names the issuer's other markets, and no stranger's", async () => {
  const { vm, client, organiser, market, newFan } = await newNight();
  const owner = await newFan(1n);
  const tokenMint = market.token.mint;
  await vm.newMarket(await vm.newWallet(), { name: "Copy", tokenMint });
  await vm.newMarket(organiser, { name: "Second night", tokenMint });
  const holdings = await sdk.listTickets(client, owner.address);
  expect(holdings.filter((it) => it.tokenMint === tokenMint).map(namesOf)).toEqual([
    ["Friday night show", "Second night"],
  ]);
});
