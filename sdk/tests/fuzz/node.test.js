// The SDK's reads, at a node that holds a release's saved accounts and spoils one account or one answer.
import { readdirSync, readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { EVENTS, getFillEncoder, LASTCALL_PROGRAM_ADDRESS } from "@lastcall/sdk/generated";
import * as kit from "@solana/kit";
import { vi } from "vitest";
import { CLOCK } from "../../src/read/accounts.ts";
import { RENT } from "../../src/sales/rent.ts";
import { damageBytes, damageJson, damageText } from "./damage.js";
import { fuzz, valueOrRefusal } from "./rounds.js";

vi.mock("../../src/transport/sleep.ts", () => ({ sleep: async () => {} }));

const SECRET = "0123456789abcdefSECRET99";
const FIXTURES = new URL("../../../tests/fixtures/", import.meta.url);
const SAVED = ["format-1/", "box-office-format-1/", "entrance-format-1/"].flatMap((folder) =>
  readdirSync(new URL(folder, FIXTURES))
    .filter((name) => name !== "idl.json")
    .map((name) => JSON.parse(readFileSync(new URL(folder + name, FIXTURES), "utf8"))),
);

const base64 = (bytes) => Buffer.from(bytes).toString("base64");

function accountsOf({ time, accounts }) {
  const [clock, rent] = [Buffer.alloc(40), Buffer.alloc(17)];
  clock.writeBigInt64LE(BigInt(time), 32);
  rent.writeBigUInt64LE(3_480n);
  rent.writeDoubleLE(2, 8);
  const sysvar = (data) => ({ owner: CLOCK, lamports: 1, base64: base64(data) });
  return { ...accounts, [CLOCK]: sysvar(clock), [RENT]: sysvar(rent) };
}

/** `spoil.bytes(address, data)` and `spoil.answer(call, answer)` may change what it gives. */
function connect(saved, spoil) {
  const accounts = accountsOf(saved);
  const dataOf = (address) => Buffer.from(accounts[address].base64, "base64");
  const given = (address) => {
    const { owner, lamports } = accounts[address] ?? {};
    return owner
      ? { owner, lamports, data: [base64(spoil.bytes(address, dataOf(address))), "base64"] }
      : null;
  };
  const context = { slot: 9 };
  const { discriminator } = EVENTS.ExitWithdrawn;
  const event = Buffer.concat([
    discriminator,
    kit.getAddressEncoder().encode(saved.market ?? CLOCK),
    Buffer.alloc(200),
  ]);
  const logs = () => [
    `Program ${LASTCALL_PROGRAM_ADDRESS} invoke [1]`,
    `Program data: ${base64(spoil.bytes("event", event))}`,
  ];
  const returned = () => base64(spoil.bytes("fill", Buffer.alloc(getFillEncoder().fixedSize)));
  const methods = {
    getMultipleAccounts: (addresses) => ({ context, value: addresses.map(given) }),
    getProgramAccounts: (_, { filters }) =>
      Object.keys(accounts)
        .filter((address) =>
          filters.every(({ memcmp }) =>
            kit.containsBytes(dataOf(address), kit.getBase58Encoder().encode(memcmp.bytes), memcmp.offset),
          ),
        )
        .map((pubkey) => ({ pubkey, account: given(pubkey) })),
    getSignaturesForAddress: () => [{ signature: "1".repeat(64), err: null }],
    getSlotLeader: () => CLOCK,
    getTransaction: () => ({ meta: { logMessages: logs(), returnData: null } }),
    simulateTransaction: () => ({
      context,
      value: {
        ...{ err: spoil.err ?? null, logs: logs(), unitsConsumed: 9, accounts: [] },
        returnData: { programId: LASTCALL_PROGRAM_ADDRESS, data: [returned(), "base64"] },
      },
    }),
  };
  vi.stubGlobal("fetch", async (_, { body }) => {
    const { method, params } = JSON.parse(body);
    return new Response(spoil.answer(method, { result: methods[method](...params) }));
  });
  return sdk.createClient({
    url: `http://127.0.0.1/?key=${SECRET}`,
    programAddress: LASTCALL_PROGRAM_ADDRESS,
  });
}

const HONEST = { bytes: (_, data) => data, answer: (_, answer) => JSON.stringify(answer) };
const asDate = (seconds) => new Date(Number(seconds) * 1_000).toISOString();

/** Each reads, and then does with the result what a page would. */
function readsOf({ market, sale, entrance }) {
  const ofMarket = (read) => async (client) => read(client, await sdk.fetchMarket(client, market));
  if (market) {
    return [
      async (client) => {
        const { market: found, now } = await sdk.fetchSnapshot(client, market);
        return [
          sdk.stageOf(found, now),
          sdk.isCrankDue(found, now),
          sdk.estimateDeposit(found, 9n),
          asDate(found.terms.expiry),
        ];
      },
      sdk.listMarkets,
      ofMarket((client, found) => sdk.listInvited(client, { ...found, pool: "invited" })),
      ofMarket((client, found) => sdk.fetchTicketWarnings(client, found.token)),
      ofMarket((client, found) => sdk.quoteBuy(client, { market: found, lots: 1n })),
      (client) => sdk.fetchHistory(client, market),
    ];
  }
  if (sale)
    return [
      (client) => sdk.fetchSale(client, sale),
      sdk.listSales,
      (client) => sdk.estimateEventRent(client, 9n),
    ];
  return [
    async (client) => {
      const found = await sdk.fetchEntrance(client, entrance);
      const [passes, doors] = [await sdk.listPasses(client, entrance), await sdk.listDoors(client, entrance)];
      return [asDate(found.ends), sdk.passesToCsv(found, passes, doors)];
    },
  ];
}

/** A third of the rounds go to each kind of account, though the market has most of the saved states. */
function pickSaved(random) {
  const kind = random.pick(["market", "sale", "entrance"]);
  return random.pick(SAVED.filter((saved) => kind in saved));
}

fuzz("a node's account data", async (random) => {
  const saved = pickSaved(random);
  const read = random.pick(readsOf(saved));
  const touched = new Set();
  await read(connect(saved, { ...HONEST, bytes: (address, data) => (touched.add(address), data) }));
  for (let copy = 0; copy < 4 && touched.size > 0; copy++) {
    const target = random.pick([...touched]);
    let damaged;
    const bytes = (address, data) => (address === target ? (damaged ??= damageBytes(random, data)) : data);
    await valueOrRefusal(() => read(connect(saved, { ...HONEST, bytes })));
  }
});

const FAILURES = [
  { InstructionError: [1, { Custom: 6001 }] },
  { InstructionError: [1, "InvalidAccountData"] },
  "AccountNotFound",
];

fuzz("a node's answers", async (random) => {
  const saved = pickSaved(random);
  const read = random.pick(readsOf(saved));
  const methods = new Set();
  await read(
    connect(saved, { ...HONEST, answer: (method, answer) => (methods.add(method), JSON.stringify(answer)) }),
  );
  const refusal = () => ({
    error: {
      code: random.pick([-32_016, -32_002, -32_010, -32_602, 7]),
      message: `Unknown key ${SECRET}`,
      data: { contextSlot: 1, err: "AccountNotFound", logs: [] },
    },
  });
  const spoilers = [
    (answer) => JSON.stringify(damageJson(random, answer)),
    (answer) => JSON.stringify(damageJson(random, answer)),
    (answer) => damageText(random, JSON.stringify(answer)),
    () => JSON.stringify(damageJson(random, { error: { ...refusal().error, message: "No" } })),
    () => JSON.stringify(refusal()),
  ];
  // An error with one of Solana's own codes stays Kit's.
  const isOurs = (error) =>
    sdk.isLastcallError(error) || (kit.isSolanaError(error) && error.message.startsWith("The RPC node"));
  for (let copy = 0; copy < 4; copy++) {
    const [target, spoiler] = [random.pick([...methods]), random.pick(spoilers)];
    const err = random.oneIn(2) && damageJson(random, random.pick(FAILURES));
    let damaged;
    const answer = (method, it) => (method === target ? (damaged ??= spoiler(it)) : JSON.stringify(it));
    await valueOrRefusal(() => read(connect(saved, { ...HONEST, answer, err })), { secret: SECRET, isOurs });
  }
});
