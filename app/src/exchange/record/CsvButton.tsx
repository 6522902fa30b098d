import type { Gap, MarketFacts } from "@lastcall/sdk";
import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { download } from "../../lib/download";
import { Notice } from "../../ui/Notice";

type Props<Data> = { name: string; read: () => Promise<Data>; write: (data: Data) => string };

/** Reads all of a record, however little of it is on the page, and saves it for a spreadsheet. */
export function CsvButton<Data extends { market: MarketFacts; gaps: Gap[] }>({
  name,
  read,
  write,
}: Props<Data>): ReactNode {
  const saving = useMutation({
    async mutationFn() {
      const data = await read();
      const mark = data.gaps.length > 0 ? "-partial" : "";
      download(
        `${name.replaceAll(" ", "-")}-${data.market.address.slice(0, 8)}${mark}.csv`,
        "text/csv",
        write(data),
      );
    },
    networkMode: "always",
  });
  return (
    <>
      <button
        className="button"
        aria-busy={saving.isPending}
        onClick={() => {
          if (!saving.isPending) saving.mutate();
        }}
      >
        {saving.isPending ? "Reading the whole record…" : `Download ${name} as CSV`}
      </button>
      {saving.error && (
        <Notice tone="error" title="The file could not be made">
          {saving.error.message}.
        </Notice>
      )}
    </>
  );
}
