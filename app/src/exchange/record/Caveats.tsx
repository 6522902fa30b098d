import type { Gap } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Notice } from "../../ui/Notice";
import type { Reading } from "./queries";

const CAUSES: Partial<Record<Gap["cause"], string>> = {
  missing: "The network's node does not have some of this market's transactions.",
  cut: "A transaction did more than the network wrote down.",
  unlogged: "This market is older than the recording of every trade.",
};

/** Says whatever keeps a card's figures from being the whole and the latest. `readings` are those that it shows. */
export function Caveats({ readings }: { readings: Reading[] }): ReactNode {
  const gaps = readings.flatMap(({ data }) => data?.gaps ?? []);
  const causes = [...new Set(gaps.flatMap(({ cause }) => CAUSES[cause] ?? []))];
  return (
    <>
      <Progress readings={readings} />
      {causes.length > 0 && (
        <Notice tone="warning" title="Part of the record is missing">
          {causes.join(" ")} What you see here may be short or wrong. Money and tickets are not affected.
        </Notice>
      )}
    </>
  );
}

/** Whether a reading lacks nothing, up to the moment at which it was made. */
export function isWhole({ data, error, isPartial }: Reading): boolean {
  return data?.gaps.length === 0 && !error && !isPartial;
}

function Progress({ readings }: { readings: Reading[] }): ReactNode {
  const error = readings.find((it) => it.error)?.error;
  if (error) {
    const isShown = readings.every(({ data }) => data);
    return (
      <Notice tone="warning" title={isShown ? "This may be out of date" : "The record cannot be read"}>
        {error.message}. This page will keep trying.
      </Notice>
    );
  }
  const loading = readings.find(({ data, isPartial, isFetching }) => !data || (isPartial && isFetching));
  if (loading) {
    const { progress } = loading;
    return (
      <p className="note">
        Still reading the record…{progress && ` ${progress.read} of ${progress.listed} transactions so far.`}
      </p>
    );
  }
  const partial = readings.find(({ isPartial }) => isPartial);
  if (partial) {
    return (
      <div className="spread">
        <p className="note">Only this market's latest transactions have been read.</p>
        {partial.readAll && (
          <button className="button inline" onClick={partial.readAll}>
            Read the rest
          </button>
        )}
      </div>
    );
  }
  return readings.some(({ isBehind }) => isBehind) && <p className="note">Updating…</p>;
}
