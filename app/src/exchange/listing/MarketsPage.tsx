import { hasServer } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { LINKS } from "../../hooks/useRoute";
import { client } from "../../settings";
import { Blank } from "../../ui/Blank";
import { Choice } from "../../ui/Choice";
import { ConnectionNotice } from "../../ui/ConnectionNotice";
import { Field } from "../../ui/Field";
import { Unloaded } from "../../ui/Unloaded";
import type { List, Wanted } from "./list";
import { useNodeList } from "./useNodeList";
import { useServerList } from "./useServerList";

const PAGE_SIZE = 12;
const TIMES = { current: "Current", past: "Past" };

/** The server's list if the site has one that answers, and otherwise the node's. */
export function MarketsPage(): ReactNode {
  const [wanted, setWanted] = useState<Wanted>({ search: "", time: "current", count: PAGE_SIZE });
  const fromServer = useServerList(wanted);
  const usesNode = !hasServer(client) || fromServer.error !== null;
  const fromNode = useNodeList(wanted, usesNode);
  const list = usesNode ? fromNode : fromServer;
  return (
    <>
      {usesNode && <ConnectionNotice />}
      <Markets list={list} wanted={wanted} onChange={setWanted} hasPast={!usesNode} />
    </>
  );
}

type Props = { list: List; wanted: Wanted; onChange: (wanted: Wanted) => void; hasPast: boolean };

function Markets({ list: { page, error }, wanted, onChange, hasPast }: Props): ReactNode {
  if (!page) return <Unloaded error={error} />;
  const { cards, hasMore, isSearch } = page;
  const isPast = hasPast && wanted.time === "past";
  const narrow = (change: Partial<Wanted>): void => onChange({ ...wanted, ...change, count: PAGE_SIZE });
  const times = hasPast && (
    <div className="times">
      <Choice
        label="Which markets"
        look="tabs"
        options={TIMES}
        value={wanted.time}
        onChange={(time) => narrow({ time })}
      />
    </div>
  );
  const isEmpty = cards.length === 0 && !isSearch;
  if (isEmpty && !hasPast)
    return (
      <Blank title="No markets yet" action={CREATE}>
        {INVITATION}
      </Blank>
    );
  return (
    <>
      <title>Lastcall</title>
      <div className="hero">
        <div>
          <h1>Tickets, right up to the last call</h1>
          <p className="muted">
            Buy at the live price, or name your own. Until sales end you can offer a ticket for resale, though
            it may find no buyer.
          </p>
        </div>
        <Field
          label="Search"
          type="search"
          placeholder="Name or ticket address"
          value={wanted.search}
          onChange={(search) => narrow({ search })}
        />
      </div>
      {times}
      {cards.length === 0 && (
        <div className="card blank">
          <p className="muted">
            {isSearch ? "No market matches that search." : isPast ? "No market has closed yet." : INVITATION}
          </p>
          {isEmpty && !isPast && CREATE}
        </div>
      )}
      <ul className="cards">{cards}</ul>
      {hasMore && (
        <button className="button" onClick={() => onChange({ ...wanted, count: wanted.count + PAGE_SIZE })}>
          Show more
        </button>
      )}
    </>
  );
}

const INVITATION = "Tickets will appear here as soon as an organiser puts them on sale.";

const CREATE = (
  <a className="button primary" href={LINKS.newEvent}>
    Create an event
  </a>
);
