import type { ReactElement, ReactNode } from "react";
import { ResponsiveContainer } from "recharts";

export type Key = { label: string; colour: string; mark?: "dashed" };

type Props = { description: string; keys?: Key[]; height?: number; children: ReactElement };

/** A chart with its key, and its meaning in words for those who cannot see it. */
export function Figure({ description, keys = [], height = 230, children }: Props): ReactNode {
  return (
    <figure>
      <div role="img" aria-label={description}>
        <ResponsiveContainer height={height} initialDimension={{ width: 300, height }}>
          {children}
        </ResponsiveContainer>
      </div>
      <figcaption className="keys">
        {keys.map(({ label, colour, mark = "" }) => (
          <span key={label}>
            <i className={mark} style={{ color: colour }} />
            {label}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
