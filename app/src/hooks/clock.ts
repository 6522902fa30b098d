// Deadlines follow the chain's clock. This device's time of day, which may be an hour off, is never read.
import { fetchTime } from "@lastcall/sdk";
import { queryOptions, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { client } from "../settings";

/** `at` is by `performance.now()`. */
export type Reading = { time: bigint; at: number; isRunning: boolean };

const READ_EVERY_MS = 5_000;
/** Two readings closer than this can fall in one second of a clock that runs. */
const STALLED_AFTER_MS = 2_000;
/** Without news of the chain, the count stops. */
const MAX_COUNTED_SECONDS = 15;

const READING = queryOptions({
  queryKey: ["clock"],
  async queryFn({ client: cache, queryKey }): Promise<Reading> {
    return readingOf(await fetchTime(client), cache.getQueryData<Reading>(queryKey));
  },
  refetchInterval: READ_EVERY_MS,
  refetchOnMount: false,
  staleTime: 0,
});

/** The chain's `time`, which has just been read. */
export function readingOf(time: bigint, last: Reading | undefined): Reading {
  const at = performance.now();
  const isTooSoon = time === last?.time && at - last.at < STALLED_AFTER_MS;
  return { time, at, isRunning: isTooSoon ? last.isRunning : time > (last?.time ?? 0n) };
}

/** The chain's time when it was last read. */
export function useClock(): UseQueryResult<bigint> {
  return useQuery({ ...READING, select: ({ time }) => time });
}

/** For countdowns: the last reading, with the seconds that have passed since. */
export function useNow(enabled = true): bigint | undefined {
  return useCounted(useQuery({ ...READING, enabled }).data);
}

export function useCounted(reading: Reading | undefined): bigint | undefined {
  const [counted, setCounted] = useState({ reading, seconds: 0 });
  useEffect(() => {
    if (!reading?.isRunning) return undefined;
    const timer = setInterval(() => {
      const seconds = Math.floor((performance.now() - reading.at) / 1_000);
      setCounted({ reading, seconds: Math.min(seconds, MAX_COUNTED_SECONDS) });
    }, 1_000);
    return () => clearInterval(timer);
  }, [reading]);
  return reading && reading.time + BigInt(counted.reading === reading ? counted.seconds : 0);
}
