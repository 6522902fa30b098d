import type { UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";

/** A query without data forgets its error while it tries again, which would make a page flicker. */
export function useLastError({ data, error }: UseQueryResult): Error | null {
  const [kept, setKept] = useState(error);
  const latest = data === undefined ? (error ?? kept) : error;
  if (latest !== kept) setKept(latest);
  return latest;
}
