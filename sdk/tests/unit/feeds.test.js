// Live updates, when a node's WebSocket fails.
import * as sdk from "@lastcall/sdk";
import { afterEach, expect, test, vi } from "vitest";
import { Audit } from "../../src/entry/audit.ts";
import { Feed } from "../../src/transport/feed.ts";

const ADDRESS = "11111111111111111111111111111111";

afterEach(() => (vi.useRealTimers(), vi.unstubAllGlobals()));

const say = (socket, data) => socket.dispatchEvent(new MessageEvent("message", { data }));
const open = (socket) => Object.assign(socket, { readyState: 1 }).dispatchEvent(new Event("open"));
const subscribeThen = (data) => async (socket) => {
  open(socket);
  await vi.advanceTimersByTimeAsync(1);
  say(socket, JSON.stringify({ jsonrpc: "2.0", id: socket.asked, result: 1 }));
  await vi.advanceTimersByTimeAsync(1);
  if (data) say(socket, data);
};

test.each([
  ["is refused", (socket) => socket.dispatchEvent(new Event("error"))],
  ["never opens", () => undefined],
  ["never answers", open],
  ["sends null", subscribeThen("null")],
  ["sends a web page", subscribeThen("<html>")],
  ["sends a notification of nothing", subscribeThen('{"method":"slotNotification"}')],
])("a socket that %s is replaced", async (_, fail) => {
  vi.useFakeTimers();
  const sockets = [];
  vi.stubGlobal("WebSocket", function () {
    const send = (text) => (socket.asked ??= JSON.parse(text).id);
    const socket = Object.assign(new EventTarget(), {
      OPEN: 1,
      send,
      close: () => socket.dispatchEvent(new Event("close")),
    });
    sockets.push(socket);
    return socket;
  });
  const { subscriptions } = sdk.createClient({ url: "http://127.0.0.1", programAddress: ADDRESS });
  const feed = new Feed(() => subscriptions.slotNotifications(), { onNotification: () => undefined });
  for (const [place, behave] of [fail, subscribeThen()].entries()) {
    feed.open();
    await vi.advanceTimersByTimeAsync(1);
    await behave(sockets[place]);
    await vi.advanceTimersByTimeAsync(11_000);
    expect(feed.isLive).toBe(place === 1);
  }
  feed.close();
});

test("a change that comes after a poll does not make up for one that was missed", () => {
  const audit = new Audit(
    1,
    new Map([
      ["a", { revision: 1n }],
      ["b", { revision: 1n }],
    ]),
  );
  audit.reading = { entrance: { revisions: 3n, ends: 1n }, now: 0n, slot: 10n };
  audit.hear({ address: "b", revision: 2n }, 11n);
  expect(audit.isPassed).toBe(false);
  audit.hear({ address: "a", revision: 2n }, 10n);
  expect(audit.isPassed).toBe(true);
});
