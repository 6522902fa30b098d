// What happens to texts, bytes and JSON on their way.

const ODD_TEXTS = [
  ...[
    ..."0O1Il9.,-+e'/#?&%=\"\\{}[]:",
    " ",
    "\n",
    "\t",
    "\0",
    "\u001b[2J",
    "\u00a0",
    "\u200b",
    "\u202e",
    "\ufeff",
  ],
  ...["\ud800", "۳", "３", "٫", "²", "ß", "ﷺ", "😀", "%2", "%23%2F", "#/", "://", "]Q1", "__proto__"],
];

const TEXT_EDITS = [
  (random, start, rest) => start + random.pick(ODD_TEXTS) + rest,
  (random, start, rest) => start + random.pick(ODD_TEXTS) + rest.slice(1),
  (random, start, rest) => start + random.pick([...(start + rest), "a"]) + rest.slice(1),
  (random, start, rest) => start + rest.slice(1 + random.below(4)),
  (_, start, rest) => start + rest.slice(1, 2) + rest.slice(0, 1) + rest.slice(2),
  (_, start) => start,
  (_, __, rest) => rest,
  (_, start, rest) => start + start + rest,
  (random, start, rest) =>
    start + random.pick(ODD_TEXTS).repeat(random.pick([9, 290, 9_000, 100_000])) + rest,
];

export function damageText(random, text) {
  const at = random.below(text.length + 1);
  const damaged = random.pick(TEXT_EDITS)(random, text.slice(0, at), text.slice(at));
  return random.oneIn(3) ? damageText(random, damaged) : damaged;
}

/** Most edits keep the length and the header, so that they reach what lies behind the first checks. */
export function damageBytes(random, original) {
  const bytes = Buffer.from(original);
  const at = random.below(bytes.length + 1);
  const word = at - (at % 8);
  const fill = (value, start, length) => bytes.fill(value, start, Math.min(start + length, bytes.length));
  const damaged = random.pick([
    () => bytes.subarray(0, at),
    () => Buffer.concat([bytes, random.bytes(1 + random.below(99))]),
    () => fill(random.pick([0, 255]), random.pick([0, at]), bytes.length),
    () => fill(random.bytes(8), at, bytes.length),
    () => fill(random.below(256), at, 1),
    () => fill(random.pick([0, 127, 128, 255]), word, 8),
    () => fill(random.bytes(8), word, 8),
    () => fill(random.bytes(3), word, 3),
  ])();
  return random.oneIn(2) ? damageBytes(random, damaged) : damaged;
}

const ODD_VALUES = [
  undefined,
  null,
  true,
  0,
  -1,
  1.5,
  2 ** 64,
  1e300,
  "",
  "7",
  "\u001b[2J",
  "x".repeat(99_999),
  [],
  [null],
  {},
  { toString: 1 },
];

/** A copy with one value, at any depth, changed or left out. */
export function damageJson(random, value) {
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || random.oneIn(8)) {
    return typeof value === "string" && random.oneIn(2) ? damageText(random, value) : random.pick(ODD_VALUES);
  }
  const key = random.pick(keys);
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: damageJson(random, value[key]),
  });
}
