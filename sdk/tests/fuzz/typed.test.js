// What people scan, paste and type: each text must come back whole, and its damaged copies be refused or harmless.
import * as sdk from "@lastcall/sdk";
import * as kit from "@solana/kit";
import { expect } from "vitest";
import { toInput } from "../../../app/src/lib/input.ts";
import { judgeScan, readScan } from "../../src/entry/passCode.ts";
import { damageJson, damageText } from "./damage.js";
import { fuzz, valueOrRefusal } from "./rounds.js";

const COPIES = 8;
const SITE = "https://tickets.example/";

const damagedCopies = (random, text) => Array.from({ length: COPIES }, () => damageText(random, text));

/** As a chat or a mail passes a link on. */
function asShared(random, link) {
  const [before, after] = [
    random.pick(["", " ", "Here: ", "(", "<"]),
    random.pick(["", ".", ").", ">", "\n", "&fbclid=Ab1", "?utm_source=x", " See you!"]),
  ];
  return before + link + after;
}

fuzz("pass codes", async (random) => {
  const key = await kit.createKeyPairSignerFromPrivateKeyBytes(random.bytes(32));
  const [address, entrance, holder] = [random.address(), random.address(), random.address()];
  const pass = {
    address,
    entrance,
    holder,
    key: key.address,
    seats: 1,
    admitted: 0,
    revision: 1n,
    admissions: [],
  };
  const now = BigInt(random.below(2 ** 32));
  const code = await sdk.signPassCode({ pass, key, now });
  const judge = (text, held = pass) => judgeScan(readScan(text, entrance), () => [held], now);

  const typed = random.pick([
    code,
    code.toLowerCase(),
    code.replace(/.{4}/g, "$&-"),
    `]Q1${code}`,
    `${code.slice(0, 40)}${code}`,
  ]);
  expect(await judge(typed)).toEqual({ kind: "valid", pass });
  expect((await judge(typed, { ...pass, address: random.address() })).kind).toBe("forged");

  const [signed] = readScan(code, entrance);
  for (const text of damagedCopies(random, typed)) {
    // Only the time and the signature that the key made can admit, and a damaged code is never taken for an old one.
    const isWhole = readScan(text, entrance).some(
      ({ time, signature }) => time === now && kit.bytesEqual(signature, signed.signature),
    );
    const { kind } = await judge(text);
    expect([kind === "valid", kind === "stale"]).toEqual([isWhole, false]);
  }
});

fuzz("door links", async (random) => {
  const [entrance, secret] = [random.address(), random.bytes(32)];
  const base58 = kit.getBase58Decoder();
  const code = base58.decode(Buffer.concat([kit.getAddressEncoder().encode(entrance), secret]));
  const { address } = await kit.createKeyPairSignerFromPrivateKeyBytes(secret);
  const link = random.oneIn(4) ? code : asShared(random, `${SITE}#/door/${code}`);
  expect(await sdk.readDoorCode(link)).toMatchObject({ entrance, key: { address } });

  for (const text of damagedCopies(random, link)) {
    // A door's code has no checksum, so a changed one may be read. It is then another door's, which the chain does not know.
    const read = await valueOrRefusal(() => sdk.readDoorCode(text), { secret: code });
    if (read)
      expect(read.entrance === entrance && read.key.address === address).toBe(
        sdk.findDoorCode(text) === code,
      );
  }
  const wallet = base58.decode(Buffer.concat([secret, kit.getAddressEncoder().encode(address)]));
  expect(await valueOrRefusal(() => sdk.readDoorCode(wallet), { secret: wallet })).toBeUndefined();
});

fuzz("pass links", async (random) => {
  const carried = { pass: random.address(), secret: new Uint8Array(random.bytes(32)) };
  const fragment = await sdk.createPassLink(carried);
  const link = asShared(random, SITE + fragment);
  expect(await sdk.readPassLink(link)).toMatchObject(carried);
  for (const text of damagedCopies(random, link)) {
    expect(
      (await valueOrRefusal(() => sdk.readPassLink(text), { secret: fragment })) ?? carried,
    ).toMatchObject(carried);
  }
});

fuzz("handovers", async (random) => {
  const admissions = Array.from({ length: random.below(5) }, () => ({
    ...{ pass: random.address(), id: random.below(2 ** 32) },
    ...{ seats: 1 + random.below(9), time: BigInt(random.below(2 ** 32)) },
  }));
  const handover = { entrance: random.address(), door: random.address(), admissions };
  const written = sdk.writeHandover(handover);
  expect(sdk.readHandover(`\ufeff${JSON.stringify(JSON.parse(written), null, 2)}\r\n`)).toEqual(handover);

  // Staff may paste a door's code by mistake, anywhere.
  const secret = kit.getBase58Decoder().decode(random.bytes(64));
  const pasted = [
    secret,
    written.replace(handover.door, secret),
    written.replace(/"id":\d+/, `"id":"${secret}"`),
  ];
  pasted.push(written.replace("entrance", "e\\u001bntrance"));
  const reshaped = Array.from(
    { length: COPIES },
    () => JSON.stringify(damageJson(random, JSON.parse(written))) ?? "",
  );
  for (const text of [...damagedCopies(random, written), ...reshaped, ...pasted]) {
    const read = await valueOrRefusal(() => sdk.readHandover(text), { secret });
    if (read) expect(sdk.readHandover(sdk.writeHandover(read))).toEqual(read);
  }
});

/** The first of each script's ten digits. */
const ZEROS = [0x30, 0x660, 0x6f0, 0x966, 0xe50, 0xff10];

fuzz("typed amounts", async (random) => {
  const [atoms, decimals, zero] = [random.u64(), random.pick([0, 2, 3, 6, 9, 19]), random.pick(ZEROS)];
  const plain = toInput(atoms, decimals).replace(".", random.pick([".", ","]));
  const inScript = (text) => text.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
  expect(sdk.parseAmount(inScript(plain), decimals)).toBe(atoms);

  for (const text of damagedCopies(random, plain)) {
    const read = await valueOrRefusal(() => sdk.parseAmount(text, decimals));
    if (read === undefined) continue;
    expect(sdk.parseAmount(toInput(read, decimals), decimals)).toBe(read);
    // No digit is dropped or made up, wherever the point was taken to be.
    const significant = (digits) => digits.replace(/\D/g, "").replace(/^0+|0+$/g, "");
    if (!/(?!\d)\p{N}/u.test(text)) expect(significant(String(read))).toBe(significant(text));
  }
});
