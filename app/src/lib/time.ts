import { count } from "./format";

export const MINUTE = 60n;
export const HOUR = 3_600n;
export const DAY = 86_400n;

const UNITS = [
  { seconds: DAY, short: "d", long: "day" },
  { seconds: HOUR, short: "h", long: "hour" },
  { seconds: MINUTE, short: "m", long: "minute" },
  { seconds: 1n, short: "s", long: "second" },
];

/** "6d 23h", "4m 10s" */
export function formatTimeLeft(seconds: bigint): string {
  const place = UNITS.findIndex((unit) => seconds >= unit.seconds);
  const [large, small] = [UNITS[place], UNITS[place + 1]];
  if (!large) return "0s";
  const rest = small ? ` ${(seconds % large.seconds) / small.seconds}${small.short}` : "";
  return `${seconds / large.seconds}${large.short}${rest}`;
}

/** "90 minutes", "1 day" */
export function formatPeriod(seconds: bigint): string {
  const unit = UNITS.find((candidate) => seconds % candidate.seconds === 0n);
  return unit ? count(seconds / unit.seconds, unit.long) : "";
}

export function dateOf(time: bigint | number): Date {
  return new Date(Number(time) * 1_000);
}

export function formatDate(time: bigint): string {
  return dateOf(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** With the weekday, and the reader's time zone, which need not be the venue's. */
export function formatStart(time: bigint): string {
  const day = { weekday: "short", day: "numeric", month: "short", year: "numeric" } as const;
  return dateOf(time).toLocaleString(undefined, {
    ...day,
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: "short",
  });
}

export function formatTimeOfDay(time: bigint): string {
  return dateOf(time).toLocaleTimeString(undefined, { timeStyle: "short" });
}

/** "1:30 AM EST" */
export function formatZonedTime(time: bigint): string {
  return dateOf(time).toLocaleTimeString(undefined, {
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: "short",
  });
}
