// Wallets, mints and markets on the localnet. Each test makes its own, so that none disturbs another.
import * as sdk from "@lastcall/sdk";
import * as token from "@solana-program/token";
import { createDefaultRpcTransport, generateKeyPairSigner } from "@solana/kit";
import { afterAll, expect, inject, vi } from "vitest";
import { give, readKeypair, sendInstructions } from "../../../app/localnet/faucet.ts";
import { jumpClock } from "../../../app/src/localnet/jumpClock.ts";
import { startPublicNode } from "../../../tests/public-node/proxy.js";
import { startTemporaryLocalnet } from "./localnet.js";
import { mint2022 } from "./mints.js";

export const DOLLAR = 1_000_000n;
const own = inject("localnet") ? null : await startTemporaryLocalnet({ onSurfpool: true });
if (own) afterAll(own.stop);
export const localnet = own?.localnet ?? inject("localnet");
/** A shared localnet's clock is left alone, since other files' tests have deadlines on it. */
export const canJump = own !== null;
export const faucet = await readKeypair(localnet.faucet);

/** `intercept(method, params, forward)` stands between the client and the node. */
export function newClient({ intercept, ...options } = {}) {
  const http = createDefaultRpcTransport({ url: localnet.url });
  const transport =
    intercept &&
    ((request) => intercept(request.payload.method, request.payload.params, () => http(request)));
  return sdk.createClient({
    url: localnet.url,
    programAddress: localnet.program_id,
    boxOfficeAddress: localnet.box_office_id,
    confirmIntervalMs: 150,
    transport,
    ...options,
  });
}

export const client = newClient();

/** A public node in front of the localnet, for one test, and a client that reaches the chain through it. */
export async function newPublicNode({ onTestFinished }, settings, options) {
  const node = await startPublicNode(localnet.url, settings);
  onTestFinished(node.stop);
  const calls = (method) => node.log.filter((entry) => entry.method === method);
  return { node, calls, client: newClient({ url: node.url, websocketUrl: node.websocketUrl, ...options }) };
}

/** How many of a public node's `calls` to `getMultipleAccounts` asked for a table of one of `markets`. */
export function tableReads(calls, ...markets) {
  const tables = markets.flatMap(({ account }) => [
    account.ladder,
    account.roster,
    account.bids,
    account.asks,
  ]);
  return calls("getMultipleAccounts").filter(
    ({ params, status }) => status === 200 && params[0].some((it) => tables.includes(it)),
  ).length;
}

/** Waits until no blockhash given out so far, with a life of `blocks`, can be used. */
export async function outlast(blocks) {
  const height = () => client.rpc.getBlockHeight().send();
  const last = (await height()) + BigInt(blocks);
  await eventually(async () => (await height()) >= last, true);
}

export async function newWallet(gift = { cash: 10_000n * DOLLAR }) {
  const wallet = await generateKeyPairSigner();
  await give(localnet, wallet.address, gift);
  return wallet;
}

export const newProvider = () => newWallet({ cash: 100_000n * DOLLAR, tickets: 1_000n });

/** A Token-2022 mint whose whole supply is `holder`'s. `extension` is one of those in mints.js. */
export async function newMint2022(decimals, holder, amount, extension) {
  const rentOf = (size) => client.rpc.getMinimumBalanceForRentExemption(size).send();
  const { mint, instructions } = await mint2022({
    issuer: faucet,
    rentOf,
    decimals,
    holder,
    amount,
    extension,
  });
  await sendInstructions(localnet, faucet, instructions);
  return mint;
}

/** A market in which `creator` provides `lots` tickets at $50, and that trades for `life` seconds. */
export async function newMarket(creator, { life = 86_400n, lots = 100n, floor, ...terms } = {}) {
  const { address } = await sdk.createMarket(client, {
    creator,
    name: "Test show",
    reservePrice: 0n,
    cashMint: localnet.cash_mint,
    tokenMint: localnet.token_mint,
    retrieval: (await sdk.fetchTime(client)) + life,
    deposit: lots > 0n ? { lots, cash: lots * 50n * DOLLAR, floor } : undefined,
    ...terms,
  });
  return sdk.fetchMarket(client, address);
}

/** Read by the node's own parser, not by the SDK. */
export async function balancesOf({ cash, token }, owner) {
  const balance = async ({ mint }) => {
    const { value } = await client.rpc
      .getTokenAccountsByOwner(owner, { mint }, { encoding: "jsonParsed" })
      .send();
    return value.reduce((sum, { account }) => sum + BigInt(account.data.parsed.info.tokenAmount.amount), 0n);
  };
  return { cash: await balance(cash), tokens: await balance(token) };
}

export const lamportsOf = async (address) => (await client.rpc.getBalance(address).send()).value;

/** Like `expect.poll(read).toEqual(expected)`, which concurrent tests cannot use. */
export function eventually(read, expected, timeout = 60_000) {
  return vi.waitFor(async () => expect(await read()).toEqual(expected), { timeout, interval: 250 });
}

/** A short deadline, for a test that will wait for it. If the clock can jump, a slow machine gets far longer. */
export const soon = (seconds) => (canJump ? seconds * 100n : seconds);

/** Jumps there if it can, and otherwise waits. */
export async function untilChainTime(time) {
  if (canJump) await jumpClock(localnet.url, time);
  await eventually(async () => (await sdk.fetchTime(client)) >= time, true, 240_000);
}

/** The keeper opens no token accounts, so closing an empty one leaves a claim for its owner to make. */
export async function closeTokenAccount(asset, owner) {
  const account = await sdk.findTokenAccount(asset, owner.address);
  const close = token.getCloseAccountInstruction(
    { account, destination: owner.address, owner },
    { programAddress: asset.program },
  );
  await sendInstructions(localnet, owner, [close]);
}

export async function freezeTokenAccount({ mint, program }, owner) {
  const account = await sdk.findTokenAccount({ mint, program }, owner);
  const freeze = token.getFreezeAccountInstruction(
    { account, mint, owner: faucet },
    { programAddress: program },
  );
  await sendInstructions(localnet, faucet, [freeze]);
}
