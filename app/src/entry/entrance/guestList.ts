// How far a guest list can be trusted.
import { type GuestList, isLastcallError, type WatchEntranceOptions } from "@lastcall/sdk";

/** A list is read every five seconds, so this allows for two slow answers. */
const CURRENT_FOR_SECONDS = 15;

export type Watched = {
  /** The last list stays through any error but the entrance's closing. */
  list?: GuestList;
  error?: Error;
  /** The node has failed, gone silent or stopped its clock, or the list has yet to catch up with it. */
  isOutOfDate?: boolean;
  /** The entrance closed while it was being watched. */
  hasClosed?: boolean;
};

/** The chain's time up to which a list holds every change. */
export function asOf(list: GuestList): bigint {
  return list.asOf ?? list.now;
}

/** After the end anyone can close passes, one by one. The entrance still counts their seats. */
export function hasLostPasses({ entrance, passes, now }: GuestList): boolean {
  if (now < entrance.ends) return false;
  return [...passes.values()].reduce((sum, { seats }) => sum + seats, 0) < entrance.seats;
}

/** Listeners for `watchEntrance` that tell `show` of each new state, and a function that stops their timer. */
export function trackGuestList(show: (watched: Watched) => void): [WatchEntranceOptions, () => void] {
  let watched: Watched = {};
  let timer: ReturnType<typeof setTimeout> | undefined;
  const update = (change: Watched): void => show((watched = { ...watched, ...change }));

  function onChange(list: GuestList): void {
    // Only a later time is news. A stuck node goes on answering, and a notification vouches for one pass alone.
    if (watched.list && asOf(list) <= asOf(watched.list)) {
      update({ list });
      return;
    }
    clearTimeout(timer);
    timer = setTimeout(() => update({ isOutOfDate: true }), CURRENT_FOR_SECONDS * 1_000);
    update({ list, error: undefined, isOutOfDate: list.now - asOf(list) > CURRENT_FOR_SECONDS });
  }

  function onError(error: unknown): void {
    const { list } = watched;
    const isGone = isLastcallError(error, "EntranceNotFound");
    const closing = isGone && list && { list: undefined, hasClosed: true };
    update({ error: error as Error, isOutOfDate: true, ...closing });
  }

  return [{ onChange, onError }, () => clearTimeout(timer)];
}
