// What a door can say.
import type { Pass } from "./accounts.js";
import type { Judgement } from "./passCode.js";

export type Answer =
  /** Nobody is admitted yet: ask how many have come, and call `admit`. */
  | { kind: "valid"; pass: Pass; seatsLeft: number }
  /** Let them in. Unconfirmed, it waits on this device to be sent. */
  | { kind: "admitted"; pass: Pass; seats: number; seatsLeft: number; isConfirmed: boolean }
  /** `isUnchecked` says that the door could not ask the chain, where the pass may have gained a seat. */
  | {
      kind: "alreadyAdmitted";
      pass: Pass;
      last: { time: bigint; seats: number; door: string } | undefined;
      isUnchecked?: true;
    }
  | Exclude<Judgement, { kind: "valid" }>
  /** The door cannot ask the chain, and this may be a pass that is newer than its list. */
  | { kind: "notListed" }
  /** This door admits nobody. */
  | { kind: Closure };

export type Closure = "revoked" | "notAppointed" | "over" | "notLoaded";
