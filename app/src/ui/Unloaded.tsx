import { isLastcallError } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { queryClient } from "../hooks/queryClient";
import { Blank } from "./Blank";
import { DelayNote } from "./DelayNote";

/** Stands in for a page until its data has come. */
export function Unloaded({ error }: { error: Error | null }): ReactNode {
  if (!error) {
    return (
      <div className="stack" role="status">
        <h1 className="hidden">Loading…</h1>
        <DelayNote />
        <div className="skeleton line" />
        <div className="cards">
          <div className="skeleton block" />
          <div className="skeleton block" />
          <div className="skeleton block" />
        </div>
      </div>
    );
  }
  const retry = (
    <button className="button" onClick={() => void queryClient.invalidateQueries()}>
      Try again
    </button>
  );
  return isLastcallError(error, "RpcUnavailable") ? (
    <Blank title="Cannot reach the network" action={retry}>
      {error.message}. Your money and tickets are not affected, and this page will keep trying.
    </Blank>
  ) : (
    <Blank title="This page could not be loaded" action={retry}>
      {error.message}
    </Blank>
  );
}
