import type { ReactNode } from "react";

/** The first `count` markets that match a search. Only a server knows the past ones. */
export type Wanted = { search: string; time: "current" | "past"; count: number };

export type List = {
  /** `isSearch` says whether a search chose these cards. Those of the last one stay until the next have come. */
  page: { cards: ReactNode[]; hasMore: boolean; isSearch: boolean } | undefined;
  error: Error | null;
};
