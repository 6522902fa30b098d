import { type DoorScreen, isLastcallError, type ScanQueue } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useEffect, useState } from "react";
import { LINKS } from "../../hooks/useRoute";
import { safeName } from "../../lib/format";
import { Blank } from "../../ui/Blank";
import { Unloaded } from "../../ui/Unloaded";
import { type OfflineState, useOfflineState, useWakeLock } from "../device";
import { Camera } from "./Camera";
import { DoorNotices } from "./DoorNotices";
import { HandOver } from "./HandOver";
import { KeepDoor } from "./KeepDoor";
import { type KeptDoor, keptDoors } from "./keptDoors";
import { RecentScans } from "./RecentScans";
import { TypedCode } from "./TypedCode";
import { useKeyboardScanner } from "./useKeyboardScanner";
import { useScanQueue } from "./useScanQueue";
import { Verdict } from "./Verdict";

const CONNECTIONS = {
  connecting: { label: "Connecting…", tone: "plain" },
  catchingUp: { label: "Catching up…", tone: "plain" },
  online: { label: "Online", tone: "success" },
  offline: { label: "Offline", tone: "warning" },
};

const WITH_NO_NETWORK: Record<OfflineState, string> = {
  saved: "This page opens with no network.",
  unsaved: "Keep this page open if the network goes.",
  unavailable: "This browser cannot reload the door without signal. Open its link in Safari or Chrome.",
};

const SET_UP = (
  <a className="button" href={LINKS.doors}>
    Enter a door's code
  </a>
);

export default function DoorPage({ address }: { address: Address }): ReactNode {
  const [kept] = useState(() => keptDoors.get(address));
  if (kept) return <KnownDoor kept={kept} />;
  return (
    <Blank title="This phone is not that door" action={SET_UP}>
      A door's own address holds no secret, so it opens on no other phone. Ask the organiser for its link.
    </Blank>
  );
}

function KnownDoor({ kept }: { kept: KeptDoor }): ReactNode {
  const door = useScanQueue(kept);
  switch (door.state) {
    case "opening":
      return <Unloaded error={null} />;
    case "elsewhere":
      return (
        <Blank title="This door is open in another tab" action={null}>
          Close that one, and it opens here.
        </Blank>
      );
    case "failed":
      return (
        <Blank title="This browser cannot be a door" action={SET_UP}>
          {door.error.message}
        </Blank>
      );
    case "open":
      return <OpenDoor kept={kept} queue={door.queue} screen={door.screen} />;
  }
}

function OpenDoor({
  kept,
  queue,
  screen,
}: {
  kept: KeptDoor;
  queue: ScanQueue;
  screen: DoorScreen;
}): ReactNode {
  const { list, connection, closure, unsent } = screen;
  const offline = useOfflineState();
  useKeyboardScanner(queue);
  useWakeLock();
  const door = list?.doors.find(({ key }) => key === kept.key);
  const [name, event] = [
    door ? safeName(door.name, "Unnamed door") : "Door",
    list && safeName(list.entrance.name),
  ];
  useEffect(() => {
    if (event) keptDoors.trySet(kept.key, { ...kept, label: `${name}, ${event}` });
  }, [kept, name, event]);

  const { label, tone } = CONNECTIONS[connection === "connecting" && list ? "catchingUp" : connection];
  return (
    <div className="door">
      <title>{`${name} · Lastcall`}</title>
      <div className="spread">
        <div className="names">
          <h1>
            <bdi>{name}</bdi>
          </h1>
          <p className="note">
            <bdi>{event}</bdi>
          </p>
        </div>
        <div className="badges" role="status">
          {!isLastcallError(screen.problem, "EntranceNotFound") && (
            <span className={`badge ${tone}`}>{label}</span>
          )}
          {(list || unsent > 0) && (
            <span className={`badge ${unsent > 0 ? "warning" : "plain"}`}>
              {unsent > 0 ? `${unsent} to send` : "All sent"}
            </span>
          )}
        </div>
      </div>
      <section aria-label="Answer" aria-live="assertive">
        <Verdict screen={screen} queue={queue} />
      </section>
      {!closure && <Camera onCode={(text) => queue.see(text)} />}
      <RecentScans scans={screen.recent} />
      <DoorNotices screen={screen} door={door} />
      {unsent > 0 && <HandOver keeper={queue.keeper} status={screen} />}
      {!closure && <TypedCode queue={queue} screen={screen} />}
      {list && !closure && <KeepDoor kept={kept} starts={list.entrance.starts} />}
      {list && !closure && (
        <p className="note centred">
          Passes on this phone: {list.passes.size.toLocaleString("en-US")}. {WITH_NO_NETWORK[offline]}
        </p>
      )}
    </div>
  );
}
