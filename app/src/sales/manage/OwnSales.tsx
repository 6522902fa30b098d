import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import type { Subject } from "../../exchange/record/queries";
import { TakingsCard } from "../../exchange/record/TakingsCard";
import { LINKS } from "../../hooks/useRoute";

/** A sale's books, and the way to the rest of its market's record. */
export function OwnSales({ subject, organiser }: { subject: Subject; organiser: Address }): ReactNode {
  return (
    <>
      <TakingsCard subject={subject} organiser={organiser} isKnownToSell />
      <a className="button" href={LINKS.record(subject.address)}>
        All trades, and your statement
      </a>
    </>
  );
}
