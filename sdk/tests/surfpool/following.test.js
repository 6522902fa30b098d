// The server on a real node. crates/server/tests/following has its faults, on a recorded history.
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, onTestFinished, test } from "vitest";
import { sendInstructions } from "../../../app/localnet/faucet.ts";
import { startServer } from "../../../app/localnet/server.ts";
import { getAdmitInstruction } from "../../src/generated/box-office/instructions/admit.js";
import * as chain from "../support/chain.js";

const { client, DOLLAR, eventually, localnet, newWallet, soon, untilChainTime } = chain;

test("one server follows an event to its close, another starts only then, and both agree with the node", async () => {
  const early = await startServer(localnet);
  onTestFinished(early.stop);
  const [organiser, fan, door] = await Promise.all([newWallet(), newWallet(), generateKeyPairSigner()]);
  const retrieval = (await sdk.fetchTime(client)) + soon(60n);
  const start = retrieval + soon(20n);
  const terms = { name: "One night", seats: 10n, list: 50n * DOLLAR, cashMint: localnet.cash_mint };
  const created = await sdk.createEvent(client, { ...terms, organiser, retrieval, start });
  const market = await sdk.fetchMarket(client, created.market);
  const entrance = await sdk.fetchEntrance(client, await sdk.findEntranceAddress(client, market.address));
  await sdk.buy(client, { market, owner: fan, lots: 2n, maxCash: 300n * DOLLAR });
  await sdk.placeOrder(client, { market, owner: fan, side: "buy", lots: 3n, price: 20n * DOLLAR });
  await sdk.redeem(client, { entrance, owner: fan, seats: 2n, key: fan.address });
  await sdk.appointDoor(client, {
    entrance,
    organiser,
    key: door.address,
    name: "North",
    lamports: 10n ** 7n,
  });
  const appointed = await sdk.findDoorAddress(client, entrance.address, door.address);
  const pass = await sdk.fetchPass(client, entrance.address, fan.address);
  const accounts = { doorKey: door, entrance: entrance.address, door: appointed, pass: pass.address };
  const admit = getAdmitInstruction(
    { ...accounts, id: 1, seats: 1, seen: 0 },
    { programAddress: localnet.box_office_id },
  );
  await sendInstructions(localnet, door, [admit]);

  const ask = async ({ url }, path) =>
    (await (await fetch(`${url}/v1/markets/${market.address}${path}`)).json()).data;
  await eventually(async () => (await ask(early, "/admissions"))?.admitted, 1);
  await untilChainTime(retrieval);
  await eventually(async () => (await ask(early, "")).auction?.sold.lots, "3");
  await untilChainTime(start);
  await eventually(async () => (await ask(early, "")).stage, "closed");
  const late = await startServer(localnet);
  onTestFinished(late.stop);

  const { source, ...fromNode } = await sdk.fetchStatement(client, market.address, fan.address);
  expect([source, fromNode.bought.lots, fromNode.gaps]).toEqual(["node", 5n, []]);
  for (const server of [early, late]) {
    const served = await sdk.fetchStatement(
      chain.newClient({ serverUrl: server.url }),
      market.address,
      fan.address,
    );
    expect(served).toEqual({ ...fromNode, source: "server" });
    const { admissions } = await ask(server, "/admissions");
    expect(admissions).toMatchObject([{ holder: fan.address, door_name: "North", seats: 1 }]);
  }
  expect(await ask(late, "/trades")).toEqual(await ask(early, "/trades"));
});
