import type { GuestList, Pass } from "@lastcall/sdk";
import { type ReactNode, useMemo, useState } from "react";
import { Card } from "../../ui/Card";
import { Field } from "../../ui/Field";
import { Export } from "./Export";
import { PassList } from "./PassList";
import { searchPasses } from "./search";

type Props = { list: GuestList; isOutOfDate: boolean; canRestore: boolean };

export function Passes({ list, isOutOfDate, canRestore }: Props): ReactNode {
  const [search, setSearch] = useState("");
  const latest = useMemo(() => latestFirst(list.passes.values()), [list.passes]);
  const { passes, message } = searchPasses(latest, search);
  const isOver = list.now >= list.entrance.ends;
  return (
    <Card title="Passes">
      <Export list={list} isOutOfDate={isOutOfDate} />
      {latest.length === 0 ? (
        <p className="muted">{isOver ? "None." : "None yet. Fans get theirs under My tickets."}</p>
      ) : (
        <Field
          label="Find a wallet"
          type="search"
          autoCapitalize="none"
          placeholder="The start of its address"
          value={search}
          onChange={setSearch}
          hint={message && `${message}${isOutOfDate ? ", though this list is out of date" : ""}.`}
        />
      )}
      <PassList
        list={list}
        passes={passes}
        canRestore={canRestore}
        rest="These are the latest. The export has them all."
      />
    </Card>
  );
}

/** Passes are sorted by when each was made or used. An undone admission counts too, so that a restored pass keeps its place. */
function latestFirst(passes: Iterable<Pass>): Pass[] {
  return [...passes]
    .map((pass) => ({
      pass,
      latest: Math.max(Number(pass.issued), ...pass.admissions.map(({ time }) => Number(time))),
    }))
    .sort((a, b) => b.latest - a.latest)
    .map(({ pass }) => pass);
}
