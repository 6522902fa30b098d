import { type DoorScreen, isLastcallError, type ScanQueue } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { useDelay } from "../../hooks/delay";
import { aboveZero, readAmount } from "../../lib/input";
import { TicketsField } from "../../ui/TicketsField";
import { ScanName } from "./ScanName";
import { DAMAGED_LINK, READY, type Words, wordsFor } from "./words";

const MARKS = { go: "✓", stop: "✕", retry: "!", wait: "" };

type Props = { screen: DoorScreen; queue: ScanQueue };

/** The scan whose turn it is, or else the state of the door. */
export function Verdict({ screen, queue }: Props): ReactNode {
  const { scan, isOld, waiting } = screen;
  if (!scan) return <Idle screen={screen} />;
  const { number, step } = scan;
  const words = wordsFor(step, scan.scannedAt);
  const isPast = isOld && words.tone === "go";
  return (
    <Panel
      key={number}
      words={isPast ? { ...words, tone: "wait" } : words}
      caption={
        <>
          {isPast && "Earlier: "}
          <ScanName scan={scan} />
          {waiting > 0 && ` · ${waiting} more waiting`}
        </>
      }
    >
      {step.kind === "valid" && (
        <Party key={step.seatsLeft} number={number} seatsLeft={step.seatsLeft} queue={queue} />
      )}
      {step.kind === "confirming" && isOld && (
        <button className="button" onClick={() => queue.keeper.stopWaiting()}>
          Admit {step.seats} without waiting
        </button>
      )}
    </Panel>
  );
}

function Idle({ screen: { closure, problem } }: Pick<Props, "screen">): ReactNode {
  const delay = useDelay();
  if (!closure) return <Panel words={READY} />;
  const words = wordsFor({ kind: closure }, 0n);
  if (closure !== "notLoaded") return <Panel words={words} />;
  if (isLastcallError(problem, "EntranceNotFound")) return <Panel words={DAMAGED_LINK} />;
  if (problem instanceof Error) {
    const detail = `${problem.message}. ${words.detail}`;
    return <Panel words={{ tone: "retry", headline: "Cannot load", detail }} />;
  }
  return <Panel words={{ ...words, detail: delay ?? words.detail }} />;
}

function Panel({
  words,
  caption,
  children,
}: {
  words: Words;
  caption?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const { tone, headline, detail } = words;
  return (
    <div className={`verdict ${tone}`}>
      {caption && <span className="caption">{caption}</span>}
      {MARKS[tone] && (
        <span className="mark" aria-hidden>
          {MARKS[tone]}
        </span>
      )}
      <h2>{headline}</h2>
      {detail && <p>{detail}</p>}
      {children}
    </div>
  );
}

function Party({
  number,
  seatsLeft,
  queue,
}: {
  number: number;
  seatsLeft: number;
  queue: ScanQueue;
}): ReactNode {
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
        if (value) queue.letIn(number, Number(value));
      }}
    >
      <TicketsField label="People here now" value={text} onChange={setText} error={error} />
      <button type="button" className="button" onClick={() => queue.skip(number)}>
        Cancel
      </button>
      <button className="button primary" aria-disabled={!value}>
        Let {value ?? "them"} in
      </button>
    </form>
  );
}
