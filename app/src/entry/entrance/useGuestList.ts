import { findEntranceAddress, watchEntrance } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { useEffect, useState } from "react";
import { client } from "../../settings";
import { trackGuestList, type Watched } from "./guestList";

/** A market's passes and doors, live. */
export function useGuestList(market: Address): Watched {
  const [watched, setWatched] = useState<Watched>({});
  useEffect(() => {
    const [listeners, stopTracking] = trackGuestList(setWatched);
    const watching = findEntranceAddress(client, market).then((it) => watchEntrance(client, it, listeners));
    return () => void watching.then((stop) => stop()).then(stopTracking);
  }, [market]);
  return watched;
}
