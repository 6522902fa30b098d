import type { Scan } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { ScanName } from "./ScanName";
import { wordsFor } from "./words";

/** The last few answers, for staff who looked away. */
export function RecentScans({ scans }: { scans: Scan[] }): ReactNode {
  if (scans.length === 0) return null;
  return (
    <ol className="card recent" aria-label="Earlier scans">
      {scans.map((scan) => {
        const { tone, headline } = wordsFor(scan.step, scan.scannedAt);
        return (
          <li key={scan.number} className="spread">
            <span>
              <ScanName scan={scan} />{" "}
            </span>
            <strong className={tone}>{headline}</strong>
          </li>
        );
      })}
    </ol>
  );
}
