import { findEntranceAddress, type GuestList, isLastcallError, watchEntrance } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { useEffect, useState } from "react";
import { client } from "../settings";

type Watched = { list?: GuestList; error?: Error };

/** A market's passes and doors, live. The last list stays through any error but the entrance's closing. */
export function useGuestList(market: Address): Watched {
  const [watched, setWatched] = useState<Watched>({});
  useEffect(() => {
    const watching = findEntranceAddress(client, market).then((address) =>
      watchEntrance(client, address, {
        onChange: (list) => setWatched({ list }),
        onError: (error) =>
          setWatched(({ list }) => ({
            list: isLastcallError(error, "EntranceNotFound") ? undefined : list,
            error: error as Error,
          })),
      }),
    );
    return () => void watching.then((stop) => stop());
  }, [market]);
  return watched;
}
