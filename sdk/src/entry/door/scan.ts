// One scan at a door, from its text to its answer.
import type { Pass } from "../accounts.js";
import type { Answer } from "../answers.js";

/** A keyboard is also a scanner that acts as one. */
export type ScanSource = "camera" | "keyboard";

export type ScanAnswer =
  | Exclude<Answer, { kind: "valid" }>
  /** Nobody was admitted, since staff cancelled the question, or moved on to another pass. */
  | { kind: "skipped"; pass: Pass }
  /** The door was shut down for too long to answer. Another scan of the pass finishes any admission. */
  | { kind: "interrupted" }
  | { kind: "failed"; message: string };

export type ScanStep =
  | { kind: "checking" }
  /** The question of how many have come. */
  | (Answer & { kind: "valid" })
  | { kind: "confirming"; pass: Pass; seats: number }
  | ScanAnswer;

/** The seats that a scan has asked for. The chain counts an `id` once, so the request can be repeated. */
export type SeatRequest = { pass: Pass; seats: number; id: number };

export type Scan = {
  /** It counts from 1 at each door. */
  number: number;
  source: ScanSource;
  text: string;
  /** By the chain's clock. */
  scannedAt: bigint;
  /** When a person began to type the code. */
  typedFrom?: bigint;
  step: ScanStep;
  request?: SeatRequest;
  /** The door was shut down and opened again before this scan's answer had been read. */
  isResumed?: boolean;
  /** Its answer has been on the screen for long enough. */
  isRead?: boolean;
};

export function isAnswer(step: ScanStep): step is ScanAnswer {
  return !["checking", "valid", "confirming"].includes(step.kind);
}

/** The pass that a scan is known to be of. */
export function passOf({ step, request }: Scan): Pass | undefined {
  return "pass" in step ? step.pass : request?.pass;
}
