import { isLastcallError } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { safeName } from "../lib/format";
import { formatDate } from "../lib/time";
import { Notice } from "../ui/Notice";
import { Unloaded } from "../ui/Unloaded";
import { useWallet } from "../wallet/connection";
import { Conflicts } from "./Conflicts";
import { Doors } from "./Doors";
import { CloseCard, ExtendCard } from "./Ending";
import { NoEntrance } from "./NoEntrance";
import { Attendance, Passes } from "./Passes";
import { useGuestList } from "./useGuestList";

/** The organiser's page for the night. It goes by the market's address, and needs no market. */
export function EntrancePage({ market }: { market: Address }): ReactNode {
  const { list, error } = useGuestList(market);
  const owner = useWallet()?.address;
  if (isLastcallError(error, "EntranceNotFound")) return <NoEntrance address={market} />;
  if (!list) return <Unloaded error={error ?? null} />;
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
      {!isOrganiser && !isOver && (
        <Notice tone="info" title="Only the organiser can manage doors and restore seats">
          Connect the wallet <code>{entrance.organiser}</code>.
        </Notice>
      )}
      <div className="columns">
        <div className="stack side">
          {isOver && <CloseCard list={list} />}
          <Doors list={list} isOrganiser={isOrganiser} />
          {isOrganiser && !isOver && <ExtendCard entrance={entrance} />}
        </div>
        <div className="stack">
          <Attendance list={list} />
          <Conflicts
            passes={[...list.passes.values()].filter(({ excess }) => excess > 0)}
            doors={list.doors}
          />
          <Passes list={list} canRestore={isOrganiser} />
        </div>
      </div>
    </>
  );
}
