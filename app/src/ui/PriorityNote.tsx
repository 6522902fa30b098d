import { type Fee, formatAmount, maxPriorityLamports } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { client } from "../settings";

const SOL_DECIMALS = 9;

/** The most that a place in a block can cost and, once a transaction is ready to sign, what it does cost. */
export function PriorityNote({ fee }: { fee: Fee | undefined }): ReactNode {
  const most = maxPriorityLamports(client);
  if (most === 0n) return null;
  return (
    <p className="note centred priority">
      Priority fee: {fee ? "" : "at most "}
      {formatAmount(fee?.priorityLamports ?? most, SOL_DECIMALS)} SOL
    </p>
  );
}
