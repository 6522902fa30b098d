import { fetchHistory, type History, type Market, type MarketEvent } from "@lastcall/sdk";
import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { queryClient, SLOW_POLL } from "../hooks/queryClient";
import { client } from "../settings";

const TRANSACTIONS_READ = 200;
const EVENTS_KEPT = 1_000;

/**
 * The latest entries of a market's history, oldest first. The newest arrive first, and the rest while `isFetching`.
 * When the market changes, its new events are read ahead of any old ones that are still to come.
 */
export function useHistory({ address, sequence }: Market): UseQueryResult<MarketEvent[]> {
  const queryKey = ["events", address];
  /** What has been shown stays, though the node may have pruned it since. */
  const add = ({ events }: History): MarketEvent[] => {
    const shown = queryClient.getQueryData<MarketEvent[]>(queryKey) ?? [];
    const bySequence = new Map([...events, ...shown].map((event) => [event.sequence, event]));
    return [...bySequence.values()].sort((a, b) => Number(a.sequence - b.sequence)).slice(-EVENTS_KEPT);
  };
  const query = useQuery({
    queryKey,
    async queryFn({ signal }) {
      const onProgress = (part: History): void => void queryClient.setQueryData(queryKey, add(part));
      return add(await fetchHistory(client, address, { limit: TRANSACTIONS_READ, onProgress, signal }));
    },
    staleTime: 0,
    refetchInterval: ({ state: { data, error } }) =>
      !error && leadsUpTo(sequence, data ?? []) ? false : SLOW_POLL.refetchInterval,
  });
  const { refetch } = query;
  const read = useRef(sequence);
  useEffect(() => {
    if (read.current !== sequence) void refetch();
    read.current = sequence;
  }, [sequence, refetch]);
  return query;
}

/** Whether `events` reach `sequence` with no gap. A server that lags can leave some out. */
function leadsUpTo(sequence: bigint, events: MarketEvent[]): boolean {
  const [first] = events;
  return first !== undefined && first.sequence + BigInt(events.length) > sequence;
}
