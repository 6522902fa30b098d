// `./run bench-door`: a door with 10,000 real passes, behind the public-node proxy. It fails on no timing.
import * as sdk from "@lastcall/sdk";
import { getRedeemInstruction } from "@lastcall/sdk/generated/box-office";
import { getTransferSolInstruction } from "@solana-program/system";
import { AuthorityType, getSetAuthorityInstruction } from "@solana-program/token";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { sendInstructions } from "../../localnet/faucet.ts";
import { serveBuild } from "../support/build.js";
import { appoint, drawn, NO_NETWORK, visitDoor } from "../support/door.js";

const { client, faucet, localnet } = chain;
const [PASSES, SCANS] = [10_000, 20];
const [PASSES_IN_A_TRANSACTION, TRANSACTIONS_AT_ONCE] = [3, 40];

/** One token account goes from hand to hand, so that no holder needs their own. */
async function issue(entrance, organiser, tokenAccount, count) {
  const holders = await Promise.all(Array.from({ length: count }, () => generateKeyPairSigner()));
  const hands = [organiser, ...holders, organiser];
  const handOn = (index) =>
    getSetAuthorityInstruction({
      ...{ owned: tokenAccount, authorityType: AuthorityType.AccountOwner },
      ...{ owner: hands[index], newAuthority: hands[index + 1].address },
    });
  const instructions = [handOn(0)];
  for (const [index, holder] of holders.entries()) {
    const pass = await sdk.findPassAddress(client, entrance.address, holder.address);
    const accounts = {
      ...entrance,
      entrance: entrance.address,
      tokenAccount,
      holder,
      pass,
      payer: organiser,
    };
    const input = { ...accounts, seats: 1, key: holder.address };
    instructions.push(
      getRedeemInstruction(input, { programAddress: localnet.box_office_id }),
      handOn(index + 1),
    );
  }
  await sendInstructions(localnet, organiser, instructions);
  return holders;
}

async function fullHouse() {
  const organiser = await chain.newWallet({ tickets: BigInt(PASSES) });
  const market = await chain.newMarket(organiser, { lots: 0n });
  const entrance = await sdk.fetchEntrance(
    client,
    (await sdk.openEntrance(client, { market, organiser })).address,
  );
  const rent = { source: faucet, destination: organiser.address, amount: 40n * 10n ** 9n };
  await sendInstructions(localnet, faucet, [getTransferSolInstruction(rent)]);
  const source = await sdk.findTokenAccount(market.token, organiser.address);
  const holders = [];
  let left = PASSES;
  const work = async () => {
    while (left > 0) {
      const count = Math.min(left, PASSES_IN_A_TRANSACTION);
      left -= count;
      holders.push(...(await issue(entrance, organiser, source, count)));
    }
  };
  await Promise.all(Array.from({ length: TRANSACTIONS_AT_ONCE }, work));
  return { organiser, entrance, holders };
}

function summary(times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  return { "median ms": sorted[sorted.length >> 1], "worst ms": sorted.at(-1) };
}

test("a door with 10,000 passes", async (context) => {
  const night = await fullHouse();
  const { node, calls } = await chain.newPublicNode(context);
  const site = await serveBuild({ VITE_RPC_URL: node.url, VITE_WEBSOCKET_URL: node.websocketUrl });
  const route = await appoint(night, "North gate");
  const door = await visitDoor(route, { url: site.url, allowedErrors: NO_NETWORK });
  const untilLoaded = async () => {
    await door.sees("Passes on this phone: 10,000.");
    return summary([await door.page.evaluate("performance.now()")]);
  };
  const figures = { "Load from the node": await untilLoaded() };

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

  console.table(figures);
  const searches = calls("getProgramAccounts").length;
  console.log(`${node.log.length} requests, ${searches} of them searches, and ${node.refusals} refused`);
});
