// Someone else's words, made fit for a message of ours.

const MAX_LENGTH = 300;
/** No more than this is searched for secrets, however long the text is. */
const SEARCHED = 4_096;

type Options = { length?: number; redact?: (text: string) => string };

/** One short line, without the characters that steer a terminal or reorder text. */
export function excerptOf(text: string, { length = MAX_LENGTH, redact = (it) => it }: Options = {}): string {
  // The word that the cut falls in could be the start of a secret.
  const start = text.length > SEARCHED ? text.slice(0, SEARCHED).replace(/\s\S*$/, "") : text;
  const line = redact(start)
    .replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, " ")
    .trim();
  return line.length > length ? `${line.slice(0, length).replace(/\p{Cs}$/u, "")}…` : line;
}
