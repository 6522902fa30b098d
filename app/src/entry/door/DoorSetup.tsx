import type { Address } from "@solana/kit";
import { type ReactNode, useEffect, useState } from "react";
import { Card } from "../../ui/Card";
import { Field } from "../../ui/Field";
import { Unloaded } from "../../ui/Unloaded";
import { becomeDoor, fragmentOf, keptDoors } from "./keptDoors";

type LinkProps = { text: string; children: (key: Address) => ReactNode };

/**
 * Makes this phone the door of an organiser's link. The link stays in the address bar, so that "Open in Safari", a
 * bookmark and a tab that outlives the site's storage all still have its secret.
 */
export function DoorFromLink({ text, children }: LinkProps): ReactNode {
  const [key, setKey] = useState<Address>();
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    becomeDoor(text).then(
      (door) => setKey(door.key),
      (cause: unknown) => setProblem((cause as Error).message),
    );
  }, [text]);
  if (key) return children(key);
  return problem ? <DoorSetup problem={problem} /> : <Unloaded error={null} />;
}

/** `problem` is why the link that led here did not open. */
export function DoorSetup({ problem }: { problem?: string }): ReactNode {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState(problem);

  async function open(): Promise<void> {
    const fragment = fragmentOf(await becomeDoor(typed));
    if (fragment === window.location.hash) window.location.reload();
    else window.location.replace(fragment);
  }

  const doors = keptDoors.all().filter(({ label }) => label);
  return (
    <div className="narrow stack">
      <title>Work a door · Lastcall</title>
      <div>
        <h1>Work a door</h1>
        <p className="muted">
          Open the link that the organiser gave you, or paste it here. You need no wallet.
        </p>
      </div>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          open().catch((cause: unknown) => setError((cause as Error).message));
        }}
      >
        <Field
          label="The door's link or code"
          type="password"
          value={typed}
          onChange={setTyped}
          error={error}
        />
        <button className="button primary">Open the door</button>
      </form>
      {doors.length > 0 && (
        <Card title="Doors on this phone">
          <ul className="list">
            {doors.map((door) => (
              <li key={door.key}>
                <a className="link sale" href={fragmentOf(door)}>
                  <bdi>{door.label}</bdi>
                </a>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </div>
  );
}
