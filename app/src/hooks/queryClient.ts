// Little is polled: a query whose key begins with a market's address is read again when that market changes.
import { isLastcallError } from "@lastcall/sdk";
import { QueryClient, type QueryKey } from "@tanstack/react-query";

export const RETRY_MS = 10_000;
/** For what changes with no change to a market. A hidden tab does not poll. */
export const SLOW_POLL = { refetchInterval: 15_000, staleTime: 5_000 };

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // The SDK retries, and the browser's idea of being offline is wrong about a node on this machine.
      retry: false,
      networkMode: "always",
      staleTime: Infinity,
      // The program's own refusal stands until the market changes.
      refetchInterval: ({ state: { error } }) =>
        error && (!isLastcallError(error) || error.code === "RpcUnavailable") ? RETRY_MS : false,
    },
  },
});
queryClient.setQueryDefaults(["balances"], SLOW_POLL);

/** A read that is under way may be from before the change, so it ends first and is then repeated. */
export async function readAgain(queryKey: QueryKey): Promise<void> {
  const invalidate = (): Promise<void> =>
    queryClient.invalidateQueries({ queryKey }, { cancelRefetch: false });
  if (queryClient.isFetching({ queryKey }) > 0) await invalidate();
  await invalidate();
}
