import * as sdk from "@lastcall/sdk";
import * as boxOffice from "@lastcall/sdk/generated/box-office";
import { generateKeyPairSigner } from "@solana/kit";
import { newNight } from "./events.js";
import { START } from "./vm.js";

/** A night whose doors record admissions directly, as anyone who has a door's link can. */
export async function newMarkedNight() {
  const night = await newNight();
  const { vm, client, organiser, entrance } = night;
  let id = 0;
  async function newDoor(name) {
    const doorKey = await generateKeyPairSigner();
    const action = { organiser, entrance, key: doorKey.address };
    await sdk.appointDoor(client, { ...action, name });
    const door = await sdk.findDoorAddress(client, entrance.address, doorKey.address);
    const recording = (pass, seats) =>
      boxOffice.getRecordAdmissionInstruction({
        ...{ doorKey, entrance: entrance.address, door, pass },
        ...{ id: ++id, seats, time: START },
      });
    return {
      action,
      /** One admission for each count. */
      mark: ({ pass }, ...counts) => vm.run(doorKey, ...counts.map((it) => recording(pass.address, it))),
      markEach: (passes) => vm.run(doorKey, ...passes.map((pass) => recording(pass, 1))),
      revoke: () => sdk.revokeDoor(client, action),
      restore: (change) => sdk.restoreDoor(client, { ...action, ...change }),
    };
  }
  const restore = async (holder, change) =>
    sdk.restorePass(client, { organiser, entrance, pass: await holder.read(), ...change });
  const doorCounts = async () => (await sdk.listDoors(client, entrance.address)).map((it) => it.admitted);
  return { ...night, newDoor, restore, doorCounts };
}
