import { type ReactNode, useCallback, useEffect, useState } from "react";
import { LINKS } from "../hooks/useRoute";
import { Card } from "../ui/Card";
import { Field } from "../ui/Field";
import { keepDoorCode, keptDoors } from "./codes";

/** Makes this phone a door. `code` is the end of an organiser's link. */
export function DoorSetup({ code }: { code: string }): ReactNode {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState<string>();
  const open = useCallback((text: string) => {
    keepDoorCode(text).then(
      ({ key }) => window.location.replace(LINKS.door(key.address)),
      (cause: unknown) => setError((cause as Error).message),
    );
  }, []);
  // The secret leaves the address bar at once.
  useEffect(() => {
    if (!code) return;
    history.replaceState(null, "", LINKS.doors);
    open(code);
  }, [code, open]);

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
          open(typed);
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
            {doors.map(({ key, label }) => (
              <li key={key}>
                <a className="link sale" href={LINKS.door(key)}>
                  <bdi>{label}</bdi>
                </a>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </div>
  );
}
