// `./run bench-door`: a door with 10,000 real passes, behind the public-node proxy. It fails on no timing.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { serveBuild } from "../support/sites.js";
import { appoint, drawn, NO_NETWORK, visitDoor } from "../support/door.js";
import { fullHouse } from "../support/house.js";

const { client } = chain;
const [PASSES, SCANS] = [10_000, 20];

async function onSlowLine(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  const line = { offline: false, latency: 100, downloadThroughput: 125_000, uploadThroughput: 125_000 };
  await session.send("Network.emulateNetworkConditions", line);
}

function summary(times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  return { "median ms": sorted[sorted.length >> 1], "worst ms": sorted.at(-1) };
}

test("a door with 10,000 passes", async (context) => {
  const night = await fullHouse(PASSES);
  const { node, calls } = await chain.newPublicNode(context);
  const site = await serveBuild({ VITE_RPC_URL: node.url, VITE_WEBSOCKET_URL: node.websocketUrl });
  const route = await appoint(night, "North gate");
  const door = await visitDoor(route, { url: site.url, allowedErrors: NO_NETWORK });
  const untilLoaded = async ({ page, sees } = door) => {
    await sees("Passes on this phone: 10,000.");
    return summary([await page.evaluate("performance.now()")]);
  };
  const figures = { "Load from the node": await untilLoaded() };

  const options = { url: site.url, prepare: onSlowLine, says: "Loading…" };
  const slow = await visitDoor(await appoint(night, "South gate"), options);
  slow.page.setDefaultTimeout(300_000);
  figures["Load at 1 Mbit/s, with the app"] = await untilLoaded(slow);
  await slow.shows("Online", "All sent");
  await slow.page.close();

  /** For each scan, when the screen first changed and when it last did. */
  async function scanAll(holders, expected) {
    const times = [];
    for (const key of holders) {
      const pass = await sdk.fetchPass(client, night.entrance.address, key.address);
      const picture = drawn(await sdk.signPassCode({ pass, key, now: await sdk.fetchTime(client) }));
      expect(await door.scan(picture)).toBe(expected);
      times.push(await door.page.evaluate("window.holdUp.times"));
    }
    return [0, -1].map((which) => summary(times.map((it) => it.at(which))));
  }
  const [early, late] = [night.holders.slice(0, SCANS), night.holders.slice(-SCANS)];
  [figures["Online: code is good"], figures["Online: admit"]] = await scanAll(early, "Admit 1");
  [figures["Online: already admitted"]] = await scanAll(early, "Already admitted");

  await door.sees("This page opens with no network.");
  await door.setOffline(true);
  await door.page.reload();
  figures["Reload with no network"] = await untilLoaded();
  [, figures["Offline: admit"]] = await scanAll(late, "Admit 1");
  await door.setOffline(false);
  await door.shows("Online", "All sent");
  expect((await sdk.fetchEntrance(client, night.entrance.address)).admitted).toBe(BigInt(2 * SCANS));
  expect(calls("sendTransaction").length).toBeGreaterThan(SCANS);

  console.table(figures);
  const searches = calls("getProgramAccounts").length;
  console.log(`${node.log.length} requests, ${searches} of them searches, and ${node.refusals} refused`);
});
