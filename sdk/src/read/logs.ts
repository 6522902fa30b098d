import type { Address, ReadonlyUint8Array } from "@solana/kit";
import { fromBase64 } from "./accounts.js";

const CUT = "Log truncated";

/** None if a node has garbled the line. */
function bytesOf(base64: string): ReadonlyUint8Array {
  try {
    return fromBase64(base64);
  } catch {
    return new Uint8Array();
  }
}

/** Data that a program logged. `caller` is the program that called it, if one did. */
export type DataLine = { program: string; caller: string | undefined; bytes: ReadonlyUint8Array };

/** Any program in a transaction can log look-alikes, so a line counts as that of the program which was running. */
export function dataLinesOf(logs: readonly string[]): DataLine[] {
  const running: string[] = [];
  const lines: DataLine[] = [];
  for (const line of logs) {
    // Short lines can follow the cut, and it is then unknown whose they are.
    if (line === CUT) break;
    const [, called] = /^Program (\w+) invoke \[\d+\]$/.exec(line) ?? [];
    const [, data] = /^Program data: (\S+)$/.exec(line) ?? [];
    const program = running.at(-1);
    if (called) running.push(called);
    else if (/^Program \w+ (success$|failed)/.test(line)) running.pop();
    else if (data && program) lines.push({ program, caller: running.at(-2), bytes: bytesOf(data) });
  }
  return lines;
}

/** A node that keeps no logs gives none, and every transaction has some. */
export function isWhole(logs: readonly string[]): boolean {
  return logs.length > 0 && !logs.includes(CUT);
}

/** The bytes that `program` itself logged. */
export function loggedBy(program: Address, logs: readonly string[]): ReadonlyUint8Array[] {
  return dataLinesOf(logs)
    .filter((line) => line.program === program)
    .map((line) => line.bytes);
}

/** What each of `program`'s instructions returned. The runtime writes these lines, so none can be forged. */
export function returnedBy(program: Address, logs: readonly string[]): ReadonlyUint8Array[] {
  const prefix = `Program return: ${program} `;
  return logs.filter((line) => line.startsWith(prefix)).map((line) => bytesOf(line.slice(prefix.length)));
}

/** The runtime clears return data at each instruction, so that of one before the last is only in the log. */
export function lastReturnedBy(program: Address, logs: readonly string[]): ReadonlyUint8Array | null {
  return logs.includes(CUT) ? null : (returnedBy(program, logs).at(-1) ?? null);
}

/** The innermost program that failed. */
export function failedProgram(logs: readonly string[]): string | undefined {
  return logs.map((line) => /^Program (\w{1,44}) failed/.exec(line)?.[1]).find(Boolean);
}

export function showsExhaustedCompute(logs: readonly string[]): boolean {
  return logs.some((line) => line.includes("exceeded CUs meter"));
}
