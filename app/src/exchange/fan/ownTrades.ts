// The chain's events do not name the other side of a trade, so the browser remembers which met the wallet's own offers.
import type { Signature } from "@solana/kit";
import { storedValues } from "../../lib/storedValues";
import type { OwnPart } from "./ownOffers";

const ownParts = storedValues<OwnPart>("ownTrade");

export function keepOwnPart(signature: Signature, own: OwnPart): void {
  if (own.lots > 0n) ownParts.trySet(signature, own);
}

export function keptOwnPart(signature: Signature): OwnPart | undefined {
  return ownParts.get(signature);
}
