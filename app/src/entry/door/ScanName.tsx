import { passOfScan, type Scan } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { labelOf } from "./words";

/** "Scan 12 · Pass 8RT4" */
export function ScanName({ scan }: { scan: Scan }): ReactNode {
  const pass = passOfScan(scan);
  return (
    <>
      Scan {scan.number}
      {pass && " · Pass "}
      {pass && <code>{labelOf(pass)}</code>}
    </>
  );
}
