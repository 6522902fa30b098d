import { isLastcallError } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { safeName } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { Notice } from "../../ui/Notice";
import { Unloaded } from "../../ui/Unloaded";
import { useWallet } from "../../wallet/connection";
import { Attendance } from "./Attendance";
import { CloseCard } from "./CloseCard";
import { Conflicts } from "./Conflicts";
import { formatMoment } from "./describe";
import { Doors } from "./Doors";
import "./entrance.css";
import { ExtendCard } from "./ExtendCard";
import { asOf } from "./guestList";
import { HandoverCard } from "./HandoverCard";
import { Closed, NoEntrance } from "./NoEntrance";
import { Passes } from "./Passes";
import { useGuestList } from "./useGuestList";

/** The organiser's page for the night. It goes by the market's address, and needs no market. */
export function EntrancePage({ market }: { market: Address }): ReactNode {
  const { list, error, isOutOfDate = false, hasClosed } = useGuestList(market);
  const owner = useWallet()?.address;
  if (!list) {
    if (hasClosed) return <Closed />;
    return isLastcallError(error, "EntranceNotFound") ? (
      <NoEntrance address={market} />
    ) : (
      <Unloaded error={error ?? null} />
    );
  }
  const { entrance, now } = list;
  const name = safeName(entrance.name);
  const [isOver, isOrganiser] = [now >= entrance.ends, owner === entrance.organiser];
  return (
    <>
      <title>{`At the door of ${name} · Lastcall`}</title>
      <div>
        <h1>
          <bdi>{name}</bdi>
        </h1>
        <p className="muted">
          Passes {isOver ? "worked" : "work"} until {formatDate(entrance.ends)}
        </p>
      </div>
      {isOutOfDate && (
        <Notice tone="warning" title="This page is out of date">
          It shows the doors and passes as of {formatMoment(asOf(list))}, and catches up by itself when the
          network has news.
        </Notice>
      )}
      {!isOrganiser && (
        <Notice
          tone="info"
          title={isOver ? "The event is over" : "Only the organiser can manage doors and restore seats"}
        >
          {isOver ? "To finish up as its organiser, connect" : "Connect"} the wallet{" "}
          <code>{entrance.organiser}</code>.
        </Notice>
      )}
      <div className="columns">
        <div className="stack side">
          {isOrganiser && isOver && <CloseCard list={list} isOutOfDate={isOutOfDate} />}
          <Doors list={list} isOrganiser={isOrganiser} />
          {isOrganiser && list.doors.length > 0 && <HandoverCard list={list} />}
          {isOrganiser && !isOver && <ExtendCard entrance={entrance} />}
        </div>
        <div className="stack">
          <Attendance list={list} />
          <Conflicts
            passes={[...list.passes.values()].filter(({ excess }) => excess > 0)}
            doors={list.doors}
          />
          <Passes list={list} isOutOfDate={isOutOfDate} canRestore={isOrganiser} />
        </div>
      </div>
    </>
  );
}
