import { readFile } from "node:fs/promises";
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { client } from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { newNight, NO_NETWORK } from "../support/door.js";
import { through } from "../support/node.js";

async function exportFrom({ page, press }) {
  const [download] = await Promise.all([page.waitForEvent("download"), press("Export CSV")]);
  const [, ...time] = /-as-of-(.{10}T\d\d)(\d\d)(\d\dZ)\.csv$/.exec(download.suggestedFilename());
  return {
    asOf: BigInt(Date.parse(time.join(":")) / 1_000),
    csv: await readFile(await download.path(), "utf8"),
  };
}

test("an organiser's night, from the first door to the morning after", async () => {
  const night = await newNight();
  const { entrance, market } = night;
  const node = { ahead: 0n, isDown: false };
  const route = `#/entrance/${market.address}`;
  const [organiser, group] = await Promise.all([
    visit(route, { signer: night.organiser, prepare: through(node), allowedErrors: NO_NETWORK }),
    night.newHolder(6n),
  ]);
  const { page } = organiser;

  await page.evaluate(() => {
    const { setItem } = Storage.prototype;
    window.unblock = () => (Storage.prototype.setItem = setItem);
    Storage.prototype.setItem = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
  });
  await organiser.fill("Door's name", "North gate");
  await organiser.press("Appoint a door");
  await organiser.sees("blocks this site's storage");
  await organiser.inspect("entrance-no-storage");
  expect(organiser.wallet.signings).toBe(0);
  await page.evaluate("window.unblock()");
  await organiser.press("Appoint a door");
  await organiser.sees("North gate is a door");
  await page.getByText("Fund or revoke").click();
  await organiser.fill("Door's name", " north  GATE");
  await organiser.sees("Another door is called North gate");
  await page.getByText("Keep the doors open longer").click();
  await page.getByLabel("When it ends").fill("2020-01-01T20:00");
  await organiser.sees("The end can only move later");
  await organiser.fill("Find a wallet", ` ${night.organiser.address} `);
  await organiser.sees("That wallet has no pass");
  await organiser.inspect("entrance-refusals");
  await organiser.fill("Find a wallet", "");
  await page.getByRole("checkbox", { name: "Stop it for good" }).check();
  await organiser.press("Revoke");
  await organiser.sees("A revoked door is called North gate");

  const [[door], pass] = await Promise.all([
    sdk.listDoors(client, entrance.address),
    night.passOf(group.owner),
  ]);
  const rows = [2, 1, 1, 1, 1, 1, 7].map((seats, id) => ({
    pass: pass.address,
    id,
    seats,
    time: pass.issued,
  }));
  const handover = { entrance: entrance.address, door: door.key, admissions: rows };
  const text = sdk.writeHandover(handover);
  const choose = (buffer) =>
    page
      .getByLabel("The handover's file")
      .setInputFiles({ name: "north.json", mimeType: "text/plain", buffer });
  await page.getByText("Record a door's handover").click();
  await choose(Buffer.alloc(3_000_000));
  await organiser.sees("It is over 2,000,000 bytes long");
  await organiser.fill("Or paste its text", sdk.writeHandover({ ...handover, entrance: market.address }));
  await organiser.sees("from another event's door");
  await choose(Buffer.from(`\uFEFF${text}`));
  await organiser.sees("This makes a conflict on 1 pass");
  await organiser.sees("7 people cannot be recorded");
  await organiser.inspect("entrance-handover");
  await organiser.press("Record 7 people");
  await organiser.sees("Recorded 7 people who came in at North gate");
  await organiser.sees("7 came in on 6 seats");
  await organiser.sees("2 earlier, not listed");
  await organiser.fill("Or paste its text", text);
  await organiser.sees("There is nothing left to record. Recorded already: 7 people.");

  node.isDown = true;
  await organiser.sees("This page is out of date");
  await organiser.sees("The export would be out of date");
  const stale = await exportFrom(organiser);
  expect(stale.csv).toContain('North gate / earlier ones not listed"');
  expect(stale.asOf).toBeLessThan(await sdk.fetchTime(client));
  await organiser.inspect("entrance-out-of-date");

  Object.assign(node, { isDown: false, ahead: 2n * 86_400n });
  await organiser.button("Close passes and doors").waitFor();
  await page.getByText("This page is out of date").waitFor({ state: "hidden" });
  expect((await exportFrom(organiser)).asOf).toBeGreaterThan(entrance.ends);
  await organiser.inspect("entrance-morning-after");
  const fan = await visit(route, { signer: group.owner, prepare: through(node) });
  await fan.sees("The event is over");
  expect(await fan.page.locator("main").locator("button, summary").allInnerTexts()).toEqual(["Export CSV"]);
  await fan.inspect("entrance-over-for-a-fan");
});
