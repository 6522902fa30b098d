import * as sdk from "@lastcall/sdk";
import { getStayInstruction } from "@lastcall/sdk/generated";
import * as kit from "@solana/kit";
import { expect, test } from "vitest";
import { client, eventually, newMarket, newProvider } from "../support/chain.js";

test("history reads legacy, version 0 and version 1 transactions, a page at a time", async () => {
  const owner = await newProvider();
  const { address: market, account } = await newMarket(owner);
  const provider = await sdk.findProviderAddress(client, market, owner.address);
  const instruction = getStayInstruction({ owner, market, roster: account.roster, provider }, client);

  const signatures = [];
  const latest = async () => (await sdk.fetchHistory(client, market, { limit: 1 })).events[0]?.signature;
  for (const version of ["legacy", 0, 1]) {
    const { value: lifetime } = await client.rpc.getLatestBlockhash().send();
    const transaction = await kit.pipe(
      kit.createTransactionMessage({ version }),
      (message) => kit.setTransactionMessageFeePayerSigner(owner, message),
      (message) => kit.setTransactionMessageLifetimeUsingBlockhash(lifetime, message),
      (message) => kit.setTransactionMessageComputeUnitLimit(50_000, message),
      (message) => kit.setTransactionMessageLoadedAccountsDataSizeLimit(10_000_000, message),
      (message) => kit.appendTransactionMessageInstruction(instruction, message),
      kit.signTransactionMessageWithSigners,
    );
    const wire = kit.getBase64EncodedWireTransaction(transaction);
    signatures.push(await client.rpc.sendTransaction(wire, { encoding: "base64" }).send());
    await eventually(latest, signatures.at(-1));
  }

  const page = await sdk.fetchHistory(client, market, { limit: 3 });
  expect(page.events.map(({ signature }) => signature)).toEqual(signatures);
  const rest = await sdk.fetchHistory(client, market, { before: page.earlier });
  expect(rest).toMatchObject({
    events: [{ name: "MarketCreated", spot: null }, { name: "Deposited" }],
    earlier: null,
  });
});
