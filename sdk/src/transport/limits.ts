// How much a node or a server may send, and how long it may take. docs/nodes.md and docs/sdk.md state each figure.

const MIB = 2 ** 20;

/** Room for four accounts of Solana's largest size, or for about 100,000 passes. */
export const MAX_ANSWER_BYTES = 64 * MIB;
/** Of all the answers that one client is receiving at once. */
export const MAX_ARRIVING_BYTES = 3 * MAX_ANSWER_BYTES;
/** A refusal's reason is at its start, so the rest is not read. */
export const MAX_REFUSAL_BYTES = 16_384;

/** A parsed value takes far more memory than its text. A listed account has about eleven. */
export const MAX_VALUES = 2_000_000;
export const MAX_DEPTH = 64;
export const MAX_NUMBER_LENGTH = 64;

export const MAX_SILENCE_MS = 20_000;
/** Sixteen answers that share a line of 1 Mbit/s each get half as much again. */
export const LEAST_BYTES_A_SECOND = 5_000;
/** The largest answer arrives within this on a line of 1 Mbit/s. */
export const MAX_ANSWER_MS = 600_000;

/** A server's largest page, of 1,000 trades, takes about 0.4 MiB. */
export const MAX_SERVER_BYTES = 4 * MIB;
/** For the whole of a server's answer. There is a node to turn to, so the wait is short. */
export const MAX_SERVER_MS = 5_000;

/** What is wrong with a node's answer, in words that follow the node's name. */
export class BadAnswer extends Error {
  constructor(
    readonly fault: "silent" | "slow" | "oversized" | "malformed",
    message: string,
  ) {
    super(message);
  }
}
