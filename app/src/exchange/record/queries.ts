// Reads a market's record. The SDK asks the site's server, and the node if there is none or it is down or behind.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import { queryClient, readAgain, SLOW_POLL } from "../../hooks/queryClient";
import { useLastError } from "../../hooks/useLastError";
import { createStore, useStore } from "../../lib/store";
import { client } from "../../settings";

/** A node gives one transaction a request, so a page reads only the `usual` number until it is asked for `all`. */
const TRANSACTIONS = { early: 25, usual: 200, all: 100_000 };

/** The markets whose whole record the visitor has asked for. */
const wantedWhole = createStore<readonly Address[]>([]);

/** A market as the node last showed it, which its record must have reached to be up to date. */
export type Subject = {
  address: Address;
  /** Its latest event. Undefined once it has closed. */
  sequence: bigint | undefined;
  /** It changes whenever the record may have. An offer lapses with no event. */
  version: string;
};

type Part = { sequence: bigint; gaps: sdk.Gap[] };

type Question<Data> = {
  name: unknown[];
  read: (options: sdk.ReadingOptions) => Promise<Data>;
  /** Whether older transactions, which were not read, could change the answer. By default its gaps say. */
  isPartial?: (data: Data) => boolean;
  /** Whether a sale has yet to pay, which it can do with no event of the market's. */
  awaitsSale?: (data: Data) => boolean;
};

/** Some of a market's record, with all that a reader must be told of how far to trust it. */
export type Reading<Data extends Part = Part> = {
  data: Data | undefined;
  error: Error | null;
  /** Something has happened in the market that `data` does not count yet. */
  isBehind: boolean;
  /** The older part has not been read from the node. */
  isPartial: boolean;
  isFetching: boolean;
  progress: { read: number; listed: number } | undefined;
  /** Has the rest read, for every card of this market. Undefined once that has been asked for. */
  readAll: (() => void) | undefined;
};

export function liveSubject({ market: { address, sequence }, bids, asks }: sdk.Snapshot): Subject {
  return { address, sequence, version: `${sequence} ${bids.length} ${asks.length}` };
}

export function closedSubject(address: Address): Subject {
  return { address, sequence: undefined, version: "closed" };
}

export function useResult(subject: Subject): Reading<sdk.MarketResult> {
  return useRecord(subject, {
    name: ["result"],
    read: (options) => sdk.fetchMarketResult(client, subject.address, options),
  });
}

export function useCandles(subject: Subject): Reading<sdk.Candles> {
  return useRecord<sdk.Sourced<sdk.Candles>>(subject, {
    name: ["candles"],
    read: (options) => sdk.fetchCandles(client, subject.address, options),
    isPartial: ({ isWhole, source }) => !isWhole && source === "node",
  });
}

/** The newest `limit` trades: everyone's, or `owner`'s and its sale's. */
export function useTrades(subject: Subject, limit: number, owner?: Address): Reading<sdk.RecentTrades> {
  return useRecord<sdk.RecentTrades>(subject, {
    name: ["trades", owner, limit],
    read: (options) => sdk.fetchRecentTrades(client, subject.address, { ...options, limit, owner }),
    isPartial: ({ isWhole, recent }) => !isWhole && recent.length < limit,
  });
}

export function useOffers(subject: Subject, owner: Address): Reading<sdk.Offers> {
  return useRecord(subject, {
    name: ["offers", owner],
    read: (options) => sdk.fetchOffers(client, subject.address, owner, options),
  });
}

export function useStatement(subject: Subject, owner: Address): Reading<sdk.Statement> {
  return useRecord<sdk.Statement>(subject, {
    name: ["statement", owner],
    read: (options) => sdk.fetchStatement(client, subject.address, owner, options),
    awaitsSale: ({ isClosed, stillIn }) => isClosed && stillIn.cash + stillIn.tokens > 0n,
  });
}

export function useTakings(subject: Subject, organiser: Address): Reading<sdk.SaleBooks> {
  return useRecord<sdk.SaleBooks>(subject, {
    name: ["takings", organiser],
    read: (options) =>
      sdk.fetchTakings(client, subject.address, { ...options, organiser, withTrades: false }),
    awaitsSale: ({ owed }) => owed > 0n,
  });
}

/** `isEarly` marks the answer from the first few transactions, which is shown while the others come. */
type Kept<Data> = { data: Data; isEarly: boolean };

function useRecord<Data extends Part>(subject: Subject, question: Question<Data>): Reading<Data> {
  const { address, sequence, version } = subject;
  const { name, read, isPartial = hasUnread, awaitsSale } = question;
  const readsAll = useStore(wantedWhole).includes(address);
  const [progress, onProgress] = useState<Reading["progress"]>();
  const queryKey = ["record", address, ...name];
  const query = useQuery<Kept<Data>>({
    queryKey,
    async queryFn({ signal }) {
      const options = { atLeast: sequence, onProgress, signal };
      if (queryClient.getQueryData<Kept<Data>>(queryKey)?.isEarly ?? true) {
        const data = await read({ ...options, maxTransactions: TRANSACTIONS.early });
        if (!isPartial(data)) return { data, isEarly: false };
        queryClient.setQueryData(queryKey, { data, isEarly: true });
      }
      const maxTransactions = readsAll ? TRANSACTIONS.all : TRANSACTIONS.usual;
      return { data: await read({ ...options, maxTransactions }), isEarly: false };
    },
    staleTime: 0,
    refetchInterval({ state: { data: kept, error } }) {
      const isAtRest = kept && !error && !lacksLatest(kept.data, subject) && !awaitsSale?.(kept.data);
      return !isAtRest && SLOW_POLL.refetchInterval;
    },
  });

  const wanted = `${version} ${String(readsAll)}`;
  const asked = useRef(wanted);
  useEffect(() => {
    if (asked.current === wanted) return;
    asked.current = wanted;
    // What is new goes ahead of a long first reading.
    void (query.data?.isEarly ? query.refetch() : readAgain(queryKey));
  });

  const data = query.data?.data;
  return {
    data,
    error: useLastError(query),
    isBehind: data !== undefined && (sequence === undefined ? query.isFetching : data.sequence < sequence),
    isPartial: data !== undefined && isPartial(data),
    isFetching: query.isFetching,
    progress,
    readAll: readsAll ? undefined : () => wantedWhole.set([...wantedWhole.get(), address]),
  };
}

function hasUnread({ gaps }: Part): boolean {
  return gaps.some(({ cause }) => cause === "unread");
}

/** A node lists a transaction some time after its accounts show it, so a gap at the end may yet fill. */
function lacksLatest({ sequence, gaps }: Part, subject: Subject): boolean {
  const isAtEnd = ({ cause, to }: sdk.Gap): boolean => cause === "missing" && (to ?? sequence) >= sequence;
  return sequence < (subject.sequence ?? 0n) || gaps.some(isAtEnd);
}
