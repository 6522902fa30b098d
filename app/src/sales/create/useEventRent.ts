import { estimateEventRent } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import { client } from "../../settings";

/** The most lamports of rent that an event of this many seats takes. Undefined until that is known. */
export function useEventRent(seats: bigint | undefined): bigint | undefined {
  return useQuery({
    queryKey: ["event rent", String(seats)],
    queryFn: seats ? () => estimateEventRent(client, seats) : skipToken,
  }).data;
}
