import { encodeQR } from "qr";
import { type ReactNode, useMemo } from "react";

/** Scanners need this many light squares all round. */
const QUIET_ZONE = 4;

/** Black on white, in the dark theme too. */
export function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const rows = useMemo(() => encodeQR(text, "raw", { border: QUIET_ZONE }), [text]);
  const squares = rows.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg
      className="qr"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${rows.length} ${rows.length}`}
      shapeRendering="crispEdges"
    >
      <path d={squares.join("")} />
    </svg>
  );
}
