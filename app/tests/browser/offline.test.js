import { expect, test } from "vitest";
import { visit } from "../support/browser.js";
import { serveBuild, serveFromServer } from "../support/sites.js";
import {
  appoint,
  getPass,
  newNight,
  NO_NETWORK,
  photograph,
  visitDoor,
  wrongClock,
} from "../support/door.js";

test("with no network a pass shows and doors admit, through a reload, and their conflict shows when they sync", async () => {
  const [night, site, plainSite] = await Promise.all([newNight(), serveFromServer(), serveBuild()]);
  const [signer, other] = await Promise.all([night.newFan(1n), night.newHolder()]);
  const phone = { url: site.url, allowedErrors: NO_NETWORK };
  const fan = await visit("#/tickets", { ...phone, signer, prepare: wrongClock(-1) });
  await getPass(fan);
  const asked = await fan.page.evaluate(() =>
    performance.getEntriesByType("resource").map(({ name }) => name),
  );
  expect(asked).toContainEqual(expect.stringContaining(`${site.url}v1/wallets/`));
  const north = await visitDoor(await appoint(night, "North gate"), { ...phone, prepare: wrongClock(1) });
  const south = await visitDoor(await appoint(night, "South gate"), { ...phone, url: plainSite.url });
  const organiser = await visit(`#/entrance/${night.market.address}`, { signer: night.organiser });

  for (const { page, sees } of [fan, north, south]) {
    await sees("This page opens with no network.");
    await page.context().setOffline(true);
  }
  await Promise.all([site.stop(), plainSite.stop()]);
  await fan.page.reload();
  await north.shows("Offline", "All sent");
  expect(await north.scan(await photograph(fan))).toBe("Admit 1");
  expect(await north.detail()).toBe("Not checked with other doors.");

  // A reload before an answer has been read would show it again.
  await north.sees("Earlier: Scan 1");
  await north.page.reload();
  await north.shows("Offline", "1 to send");
  expect(await north.scan(await photograph(fan))).toBe("Already admitted");
  expect(await north.detail()).toContain("send them to a door that is online");
  await north.inspect("door-offline-repeat");
  expect(await north.scan(await other.picture(), { isNextInLine: true })).toBe("Admit 1");
  await north.shows("Offline", "2 to send");
  await north.inspect("door-offline");
  expect(await south.scan(await photograph(fan))).toBe("Admit 1");
  await organiser.reads("Admitted", "0 of 2");

  await north.setOffline(false);
  await north.shows("Online", "All sent");
  await organiser.reads("Admitted", "2 of 2");
  expect(await organiser.page.getByText("Conflicts").count()).toBe(0);
  await south.setOffline(false);
  await south.shows("Online", "All sent");
  for (const user of [organiser, north, south]) {
    await user.sees("2 came in on 1 seat");
    await user.sees(/1 at North gate, .*; 1 at South gate, /);
  }
  await south.inspect("door-conflict");
  await organiser.inspect("entrance-conflict");
  expect(await night.passOf(signer)).toMatchObject({ admitted: 1, excess: 1 });
  expect(await south.scan(await other.picture())).toBe("Already admitted");
});
