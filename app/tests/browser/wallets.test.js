// What real wallets hold: SOL, tokens whose amounts are scaled, and accounts besides the associated ones.
import * as sdk from "@lastcall/sdk";
import { getCreateAccountInstruction } from "@solana-program/system";
import * as token from "@solana-program/token";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import { sendInstructions } from "../../localnet/faucet.ts";
import * as chain from "../../../sdk/tests/support/chain.js";
import { rescale, scaled } from "../../../sdk/tests/support/mints.js";
import { visit } from "../support/browser.js";

const { client, DOLLAR, faucet, localnet, newMarket, newMint2022, newProvider, newWallet } = chain;

/** Gives `owner` tickets in an account that is not its associated one. */
async function giveElsewhere(owner, amount) {
  const newAccount = await generateKeyPairSigner();
  const [account, mint, space] = [newAccount.address, localnet.token_mint, BigInt(token.getTokenSize())];
  const lamports = await client.rpc.getMinimumBalanceForRentExemption(space).send();
  await sendInstructions(localnet, faucet, [
    getCreateAccountInstruction({
      payer: faucet,
      newAccount,
      lamports,
      space,
      programAddress: token.TOKEN_PROGRAM_ADDRESS,
    }),
    token.getInitializeAccount3Instruction({ account, mint, owner }),
    token.getMintToInstruction({ mint, token: account, mintAuthority: faucet, amount }),
  ]);
  return account;
}

test("a fan trades in SOL, and sells tickets that were in another account", async () => {
  const [creator, signer] = await Promise.all([newProvider(), newWallet({})]);
  const [market, other] = await Promise.all([
    newMarket(creator, { cashMint: sdk.NATIVE_MINT, deposit: { lots: 20n, cash: 10n ** 9n } }),
    giveElsewhere(signer.address, 5n),
  ]);
  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.reads("Money", "1.9902 SOL");
  await fan.press("Buy 1 ticket for 0.0528 SOL");
  await fan.sees("You bought 1 ticket for 0.0528 SOL");

  await fan.choose("Sell");
  await fan.fill("Tickets", "6");
  await fan.sees(/You have only 1 ticket in your main account. Another, \S+ holds 5 tickets/);
  await fan.sees(other);
  await fan.inspect("sol");
  await fan.press("Move");
  await fan.press(/^Sell 6 tickets for [\d.]+ SOL$/);
  await fan.sees("You sold 6 tickets");
  expect(await chain.balancesOf(market, signer.address)).toEqual({ cash: 0n, tokens: 0n });
  expect((await client.rpc.getBalance(signer.address).send()).value).toBeGreaterThan(2_190_000_000n);
});

test("with a scaled currency, the preview and the result give the wallet's figure", async () => {
  const signer = await newProvider();
  const cashMint = await newMint2022(6, signer.address, 6_000n * DOLLAR, scaled(2));
  const [market] = await Promise.all([
    newMarket(signer, { cashMint }),
    sendInstructions(localnet, faucet, [rescale(cashMint, faucet, 3, 4_102_444_800n)]),
  ]);
  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.sees("It multiplies each amount of money on this page by 2, and by 3 from Jan 1, 2100");
  await fan.sees(/^Your wallet shows 50.66 \S+ as 101.31 /);
  await fan.sees(/^Your wallet shows 1,000.00 \S+ as 2,000.00 /);
  await fan.inspect("scaled");
  await fan.press(/^Buy 1 ticket for 50.66/);
  await fan.sees(/You bought 1 ticket for .*Your wallet shows 50.66 \S+ as 101.31/);
});
