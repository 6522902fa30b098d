// Money becomes a JavaScript number here, and only to be drawn.
import { formatAmount } from "@lastcall/sdk";
import { type Currency, withSymbol } from "../../lib/format";

type Priced = { cash: Currency };

export const COLOURS = {
  main: "var(--accent)",
  frozen: "var(--frozen)",
  sell: "var(--sell)",
  quiet: "var(--muted)",
};

export const AXIS = {
  tickLine: false,
  axisLine: false,
  tickMargin: 8,
  tick: { fill: COLOURS.quiet, fontSize: 12 },
};
export const GRID = { vertical: false, stroke: "var(--line)" };
export const MARGIN = { top: 22, right: 20, bottom: 0, left: 0 };
export const TOOLTIP = {
  isAnimationActive: false,
  separator: ": ",
  contentStyle: {
    background: "var(--surface)",
    border: "1px solid var(--line)",
    borderRadius: 8,
    fontSize: 13,
  },
  itemStyle: { color: "var(--ink)" },
};

export function coordinate({ cash }: Priced, atoms: bigint): number {
  return Number(formatAmount(atoms, cash.decimals));
}

export function numberLabel(value: unknown): string {
  const notation = Number(value) >= 100_000 ? "compact" : "standard";
  return Number(value).toLocaleString("en-US", { notation, maximumSignificantDigits: 4 });
}

export function priceLabeller({ cash }: Priced): (value: unknown) => string {
  return (value) => withSymbol(cash, numberLabel(value).replace(/^[\d,]+\.\d$/, "$&0"));
}

/** About `count` round values that span `low` to `high`. */
export function roundTicks(low: number, high: number, count = 4): number[] {
  const rough = (high - low || high || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

export function scaleOf(ticks: number[]): { type: "number"; ticks: number[]; domain: [number, number] } {
  return { type: "number", ticks, domain: [ticks[0] ?? 0, ticks.at(-1) ?? 1] };
}
