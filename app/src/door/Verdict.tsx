import type { Answer, Doorkeeper } from "@lastcall/sdk";
import { type ReactNode, useEffect, useState } from "react";
import { aboveZero, readAmount } from "../lib/input";
import { TicketsField } from "../ui/TicketsField";
import type { Scanning, Screen } from "./useScanning";
import { wordsFor } from "./words";

const MARKS = { go: "✓", stop: "✕", retry: "!", wait: "" };
/** Then a green screen fades, so that it does not let the next person in, and a wait can be cut short. */
const FRESH_MS = 4_000;

type Props = { screen: Screen; keeper: Doorkeeper; scanning: Scanning };

/** One answer. Give each a key of its own. */
export function Verdict({ screen, keeper, scanning }: Props): ReactNode {
  const [now] = useState(() => keeper.now);
  const [isOld, setOld] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setOld, FRESH_MS, true);
    return () => clearTimeout(timer);
  }, []);
  const { tone, headline, detail } = wordsFor(screen, now);
  const isPast = isOld && tone === "go";
  return (
    <div className={`verdict ${isPast ? "wait" : tone}`}>
      {isPast && <p>Last scan</p>}
      {!isPast && MARKS[tone] && (
        <span className="mark" aria-hidden>
          {MARKS[tone]}
        </span>
      )}
      <h2>{headline}</h2>
      {detail && <p>{detail}</p>}
      {screen.kind === "valid" && <Party answer={screen} scanning={scanning} />}
      {screen.kind === "confirming" && isOld && (
        <button className="button" onClick={() => keeper.stopWaiting()}>
          Admit {screen.seats} without waiting
        </button>
      )}
    </div>
  );
}

function Party({ answer, scanning }: { answer: Answer & { kind: "valid" }; scanning: Scanning }): ReactNode {
  const { pass, seatsLeft } = answer;
  const [text, setText] = useState(String(seatsLeft));
  const { value, error } = readAmount(
    text,
    0,
    (it) => aboveZero(it) || (it > seatsLeft && `At most ${seatsLeft}`),
  );
  return (
    <form
      className="party"
      onSubmit={(event) => {
        event.preventDefault();
        if (value) scanning.admit(pass, Number(value));
      }}
    >
      <TicketsField label="People here now" value={text} onChange={setText} error={error} />
      <button type="button" className="button" onClick={scanning.clear}>
        Cancel
      </button>
      <button className="button primary" aria-disabled={!value}>
        Let {value ?? "them"} in
      </button>
    </form>
  );
}
