// Files for a spreadsheet, as the CLI writes them.

/** Makes Excel read UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";
/** What a spreadsheet reads as a value though it begins with a letter, if a date or nothing follows. */
const VALUE = /^(true|false|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(\s*$|.*\d)/is;

export type Cell = string | number | bigint | undefined;

/** Cells are written as they are, so anyone's words must have been through `asText`. */
export function toCsv(header: string, rows: readonly Cell[][]): string {
  return [BYTE_ORDER_MARK + header, ...rows.map((row) => row.join()), ""].join("\r\n");
}

/** RFC 3339, in UTC. */
export function dateOf(time: bigint): string {
  return new Date(Number(time) * 1_000).toISOString().replace(".000", "");
}

/**
 * An apostrophe goes before whatever could be run or converted, and after a semicolon, at which some locales split
 * a line whatever its quotes.
 */
export function asText(given: string): string {
  const text = given.replace(/\p{Cc}/gu, "\uFFFD");
  const isPlain = /^(\p{Alphabetic}|$)/u.test(text) && !VALUE.test(text);
  return `"${isPlain ? "" : "'"}${text.replaceAll(";", ";'").replaceAll('"', '""')}"`;
}
