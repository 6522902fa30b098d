// The command line takes its bounds from the engine. The SDK has its own copy, which must sign the same bytes.
import * as sdk from "@lastcall/sdk";
import { CRANK_UP_TO_DISCRIMINATOR } from "@lastcall/sdk/generated";
import * as kit from "@solana/kit";
import { expect, test, vi } from "vitest";
import { give } from "../../../app/localnet/faucet.ts";
import { client, DOLLAR, localnet, newMarket } from "../support/chain.js";
import { newTerminal } from "../support/terminal.js";

const DISCRIMINATOR_SIZE = 8;

/** The arguments of the instruction with the most of them, a crank aside. That is never a compute limit. */
function argumentsIn({ messageBytes }) {
  const { instructions } = kit.getCompiledTransactionMessageDecoder().decode(messageBytes);
  const others = instructions.filter(({ data }) => !kit.containsBytes(data, CRANK_UP_TO_DISCRIMINATOR, 0));
  const [{ data }] = others.toSorted((a, b) => b.data.length - a.data.length);
  return Buffer.from(data.slice(DISCRIMINATOR_SIZE)).toString("hex");
}

test("the default bounds are the engine's, to the atom", async () => {
  const { owner, run } = await newTerminal();
  await give(localnet, owner.address, { cash: 100_000n * DOLLAR, tickets: 1_000n });
  const { address } = await newMarket(owner, { pool: "invited", floor: 30n * DOLLAR });

  async function compare(send, change, command, ...parts) {
    const market = await sdk.fetchMarket(client, address);
    const signTransactions = vi.fn().mockRejectedValue(new Error("Only looking"));
    const looking = send(client, { market, owner: { address: owner.address, signTransactions }, ...change });
    await expect(looking).rejects.toMatchObject({ code: "SignatureDeclined" });

    const { signature } = await run(command, address, ...parts);
    const config = { encoding: "base64", maxSupportedTransactionVersion: 0 };
    const wire = await vi.waitFor(
      async () => (await client.rpc.getTransaction(signature, config).send()).transaction[0],
      { timeout: 60_000, interval: 250 },
    );
    const theirs = kit.getTransactionDecoder().decode(Buffer.from(wire, "base64"));
    expect(argumentsIn(signTransactions.mock.calls[0][0][0]), command).toBe(argumentsIn(theirs));
  }

  async function compareTopUp() {
    const most = sdk.estimateDeposit(await sdk.fetchMarket(client, address), 7n) / DOLLAR + 1n;
    await compare(
      sdk.deposit,
      { lots: 7n, maxCash: most * DOLLAR },
      "top-up",
      "7",
      "--max-cash",
      String(most),
    );
  }

  // First at a price of 50, which is stored a hair under it, and then at prices that are not round.
  const part = { kind: "liquidate", portion: sdk.BILLION / 10n };
  await compareTopUp();
  await compare(sdk.requestExit, part, "liquidate", "--percent", "10");
  await compare(sdk.vote, { vote: 700_000_000n }, "vote", "0.7");
  await compareTopUp();
  await compare(sdk.requestExit, part, "liquidate", "--percent", "10");
  await compare(sdk.setFloor, { floor: 20n * DOLLAR }, "set-floor", "20");
  await compare(sdk.setFloor, { floor: 70n * DOLLAR }, "set-floor", "70");
  await compare(sdk.setFloor, { floor: 0n }, "set-floor", "0");

  // Near the edge of its 5%, a named price gives one of a deposit's bounds, and the quote gives the other.
  const { spot } = await sdk.fetchMarket(client, address);
  const named = (price) => ["--price", sdk.formatAmount(price, 6).replace(/\.\d{3}$/, "$&0")];
  for (const price of [(spot * 1_045n) / 1_000n, (spot * 955n) / 1_000n]) {
    await compare(sdk.deposit, { lots: 7n, price }, "top-up", "7", ...named(price));
    await compare(sdk.requestExit, { ...part, price }, "liquidate", "--percent", "10", ...named(price));
  }
  await compare(sdk.setFloor, { floor: 90n * DOLLAR }, "set-floor", "90");
  await compare(sdk.requestExit, part, "liquidate", "--percent", "10");
  await compare(sdk.setFloor, { floor: 0n }, "set-floor", "0");
  await compare(sdk.setFloor, { floor: 0n, price: spot }, "set-floor", "0", ...named(spot));

  // Spot falls under the entry price, which then bounds a liquidation.
  await sdk.sell(client, { market: await sdk.fetchMarket(client, address), owner, lots: 30n, minCash: 0n });
  await compare(sdk.requestExit, part, "liquidate", "--percent", "10");
});
