import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { sendRecords } from "../../../sdk/src/entry/admit.ts";
import { client } from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { appoint, getPass, newNight, NO_NETWORK, photograph, visitDoor } from "../support/door.js";

/** Appoints a door, and marks seats with its link as whoever found that could. */
async function leakDoor(night, marks) {
  const { entrance, key: doorKey } = await sdk.readDoorCode(await appoint(night, "Side gate"));
  const door = await sdk.findDoorAddress(client, entrance, doorKey.address);
  const admissions = marks.map(([{ address }, seats], id) => ({ id, pass: address, seats, time: 0n }));
  await sendRecords(client, { doorKey, entrance, door }, admissions);
}

test("an organiser restores a pass and then all that a leaked door took, and the fan comes in", async () => {
  const night = await newNight();
  const [signer, group, route] = await Promise.all([
    night.newFan(1n),
    night.newHolder(4n),
    appoint(night, "North"),
  ]);
  const fan = await visit("#/tickets", { signer });
  await getPass(fan);
  const [single, four] = await Promise.all([signer, group.owner].map(night.passOf));
  await leakDoor(night, [
    [single, 1],
    [four, 4],
    [four, 1],
  ]);
  const door = await visitDoor(route, { allowedErrors: NO_NETWORK });
  expect(await door.scan(await photograph(fan))).toBe("Already admitted");

  const organiser = await visit(`#/entrance/${night.market.address}`, { signer: night.organiser });
  await organiser.reads("Admitted", "5 of 5");
  await organiser.sees("5 came in on 4 seats");
  const row = organiser.page.getByRole("listitem", { name: `Pass of ${four.holder.slice(0, 4)}` });
  await row.getByText("Restore seats").click();
  await row.getByLabel("Seats to restore").fill("6");
  await organiser.sees("At most 5");
  await row.getByLabel("Seats to restore").fill("2");
  await organiser.page.getByText("Restore the seats that it took").click();
  await organiser.inspect("entrance-restore");
  await row.getByRole("button", { name: "Restore" }).click();
  await organiser.reads("Admitted", "4 of 5");
  await organiser.page.getByRole("region", { name: "Conflicts" }).waitFor({ state: "hidden" });

  await organiser.page.getByRole("checkbox", { name: /^Revoke it first/ }).check();
  await organiser.press("Revoke, and restore 4 seats");
  await organiser.sees("Restored 4 seats that Side gate took");
  await organiser.reads("Admitted", "0 of 5");
  await organiser.reads("Seats restored", "6");
  await organiser.inspect("entrance-restored");
  expect((await sdk.listDoors(client, night.entrance.address))[1]).toMatchObject({
    revoked: true,
    admitted: 0n,
  });

  await fan.page.reload();
  await fan.sees("The organiser has given back 1 seat");
  await fan.inspect("pass-restored");
  await door.setOffline(true);
  await door.shows("Offline", "All sent");
  expect(await door.scan(await photograph(fan))).toBe("Admit 1");
});
