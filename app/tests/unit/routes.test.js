import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LINKS, routeOf } from "../../src/hooks/useRoute.ts";

const cases = JSON.parse(readFileSync(new URL("../../../tests/inputs/links.json", import.meta.url), "utf8"));
const { pass: address, passLink, doorLink, wrappings } = cases;

/** As a browser reports it, with some characters percent-encoded. */
const open = (fragment) => routeOf(new URL(`http://127.0.0.1/${fragment}`).hash);

test.each([
  [LINKS.markets, { page: "markets" }],
  [LINKS.tickets, { page: "tickets" }],
  [LINKS.newEvent, { page: "newEvent" }],
  [LINKS.create, { page: "create" }],
  [LINKS.doors, { page: "doorSetup" }],
  [LINKS.market(address), { page: "market", address, role: "fan" }],
  [LINKS.provide(address), { page: "market", address, role: "provider" }],
  [LINKS.record(address), { page: "record", address }],
  [LINKS.sale(address), { page: "sale", address }],
  [LINKS.entrance(address), { page: "entrance", address }],
  [LINKS.pass(address), { page: "pass", address }],
  [LINKS.door(address), { page: "door", address }],
  [passLink, { page: "passLink" }],
  [doorLink, { page: "doorLink" }],
])("%s opens whatever follows it", (link, route) => {
  for (const [, after] of wrappings) expect(open(link + after), after).toMatchObject(route);
});

test.each([
  ["", "markets"],
  ["#_=_", "markets"],
  [`#%2Fmarket%2F${address}`, "market"],
  [`#/market/ ${address.slice(0, 20)} ${address.slice(20)} /provide/`, "market"],
  [`${doorLink.slice(0, 51)} ${doorLink.slice(51)}`, "doorLink"],
  [doorLink.slice(0, 30), "doorLink"],
  [passLink.slice(0, 70), "passLink"],
  [`#/market/${address.slice(0, -9)}&fbclid=Ab1`, "notAnAddress"],
  [`#/organise/${address.slice(0, -9)}`, "notAnAddress"],
  [`#/constructor/${address}`, "unknown"],
  ["#/nowhere", "unknown"],
])("%s leads to the page %s", (link, page) => {
  expect(open(link).page).toBe(page);
});
