// Parses a node's JSON with its integers as bigints. Kit's parser keeps an array entry for each character of the
// text, which for a market with full books takes seconds and several hundred megabytes.
import { BadAnswer, MAX_DEPTH, MAX_NUMBER_LENGTH, MAX_VALUES } from "./limits.js";

/** An integer that a double could round crosses `JSON.parse` as a string that begins so, which no node can guess. */
const MARK = `${Math.random()}:`;
const LONG_INTEGER = /^-?[1-9]\d{15,}$/;

export function parseAnswer(text: string): unknown {
  const marked = markLongIntegers(text);
  try {
    return withBigInts(JSON.parse(marked));
  } catch {
    const what = /^\s*</.test(text) ? "a web page" : "something that is not JSON";
    throw new BadAnswer("malformed", `answered with ${what}`);
  }
}

/** Also refuses a text that would cost too much to parse. */
function markLongIntegers(text: string): string {
  const tokens = /["[\]{},]|-?\d[\d.eE+-]*/g;
  const parts: string[] = [];
  let [copied, depth, values] = [0, 0, 0];
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    const [token] = found;
    if (token === '"') tokens.lastIndex = endOfString(text, tokens.lastIndex);
    else if (token === "]" || token === "}") depth--;
    else if (token === "[" || token === "{") [depth, values] = [depth + 1, values + 1];
    else if (token === ",") values++;
    else if (token.length > MAX_NUMBER_LENGTH) {
      throw new BadAnswer("malformed", `answered with a number of ${token.length} digits`);
    } else if (LONG_INTEGER.test(token)) {
      parts.push(text.slice(copied, found.index), `"${MARK}${token}"`);
      copied = tokens.lastIndex;
    }
    if (depth > MAX_DEPTH)
      throw new BadAnswer("malformed", `answered with JSON over ${MAX_DEPTH} levels deep`);
    if (values > MAX_VALUES) throw new BadAnswer("oversized", `answered with over ${MAX_VALUES} values`);
  }
  return parts.join("") + text.slice(copied);
}

/** The place after the closing quote, which is the first that follows an even number of backslashes. */
function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return text.length;
}

function withBigInts(value: unknown): unknown {
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === "string") return value.startsWith(MARK) ? BigInt(value.slice(MARK.length)) : value;
  if (Array.isArray(value)) return value.map(withBigInts);
  if (typeof value !== "object" || value === null) return value;
  const fields = value as Record<string, unknown>;
  for (const key of Object.keys(fields)) fields[key] = withBigInts(fields[key]);
  return fields;
}
