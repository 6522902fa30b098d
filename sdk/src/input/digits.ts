// Numbers as the world's keyboards write them. Unicode's own folding will not do: it reads "5²" as 52.

const DIGIT = /\p{Nd}/u;
const DIGITS = /\p{Nd}/gu;

/** Each ASCII mark's other forms. The Arabic thousands mark is never a decimal point, and nor is an apostrophe. */
const MARKS: [RegExp, string][] = [
  [/[\u066b\u3002\uff0e\uff61]/g, "."],
  [/[\u060c\u3001\uff0c\uff64]/g, ","],
  [/[\u066c\u2019\u02bc\uff07]/g, "'"],
  [/[\u2212\uff0d]/g, "-"],
  [/\s/g, " "],
];

/** The zeros of digits that look like another set's, and share keyboards with it: full-width, and Persian. */
const SAME_DIGITS: Partial<Record<number, number>> = { 0xff10: 0x30, 0x6f0: 0x660 };

/** With ASCII digits and marks, and without the invisible characters that a copy picks up. */
export function toAsciiNumber(typed: string): string {
  // A right-to-left override shows 21 as 12, so it stays, to be refused.
  const visible = typed.replace(/(?!\u202e)\p{Cf}/gu, "").trim();
  const digits = visible.replace(DIGITS, (digit) => String(codeOf(digit) - zeroOf(digit)));
  return MARKS.reduce((number, [forms, mark]) => number.replace(forms, mark), digits);
}

/** Such a number cannot be trusted: among Latin digits an Arabic zero looks like a point, and a Bengali 4 like an 8. */
export function mixesScripts(typed: string): boolean {
  const zeros = (typed.match(DIGITS) ?? []).map(zeroOf);
  return new Set(zeros.map((zero) => SAME_DIGITS[zero] ?? zero)).size > 1;
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** Unicode keeps each script's digits in a row, from 0 to 9, and some rows adjoin. */
function zeroOf(digit: string): number {
  const code = codeOf(digit);
  let first = code;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return code - ((code - first) % 10);
}
