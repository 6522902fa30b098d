// What a scanner or a person makes of a pass's code, and how to get the code back. docs/passes.md has the rules.

export const CODE_CHARACTERS = 120;
/** A longer text is refused unread. */
export const MAX_SCAN_CHARACTERS = 1_000;
/** A text whose length is this near to a code's was meant as one. */
const NEARLY = 10;
/** A wrong layout spoils at least this many of a code's characters, and a slip of the finger fewer. */
const SPOILT_BY_A_LAYOUT = 5;

/**
 * A scanner presses keys, and the device's layout decides what they type. Each pair is what arrives, in upper case,
 * and what was meant.
 */
const LAYOUTS = [
  // A US scanner on a French or Belgian layout.
  ["&É\"'(-È_ÇÀ§!AQZW?,", "123456789068QAWZMM"],
  // A US scanner on a German, Czech, Slovak or Hungarian layout.
  ["YZ+ĚŠČŘŽÝÁÍÉĽŤÖ", "ZY1234567890250"],
  // A US scanner on a Russian or Ukrainian layout.
  ["ЙЦУКЕНЗФЫІВАПРОЛЯЧСМИТЬ", "QWERTYPASSDFGHJKZXCVBNM"],
  // A French scanner on a US layout.
  ["!@#$%^&*()AQZW:;", "1234567890QAWZMM"],
] as const;

/** The letters and digits of a text, in upper case, with the letters that people take for digits as those digits. */
export function plainOf(text: string): string {
  return upperCaseOf(text)
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/O/g, "0")
    .replace(/[IL]/g, "1");
}

/** What the text would have been, for each layout that could have changed it. */
export function underOtherLayouts(text: string): string[] {
  const arrived = upperCaseOf(text);
  const mended = LAYOUTS.map(([from, to]) => arrived.replace(/./g, (it) => to[from.indexOf(it)] ?? it));
  return mended.filter((it) => it !== arrived);
}

/** Whether this is what stands before a code when a scanner names the symbology, as in `]Q1`, or is nothing. */
export function isSymbologyPrefix(plain: string): boolean {
  return /^(.?Q\d)?$/.test(plain);
}

/** What most likely happened to a text that holds no code. */
export function faultOf(text: string): "keyboardLayout" | "mistyped" | undefined {
  if (text.includes("://")) return undefined;
  const isNearlyWhole = ({ length }: string): boolean => Math.abs(length - CODE_CHARACTERS) <= NEARLY;
  const keys = upperCaseOf(text).replace(/\s/g, "");
  if (isNearlyWhole(keys) && keys.replace(/[\dA-Z]/g, "").length >= SPOILT_BY_A_LAYOUT) {
    return "keyboardLayout";
  }
  return isNearlyWhole(plainOf(text)) ? "mistyped" : undefined;
}

/** Full-width letters, which an East Asian input method types, become plain ones. */
function upperCaseOf(text: string): string {
  return text.normalize("NFKC").toUpperCase();
}
