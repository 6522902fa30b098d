import { listEntrances } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useClock } from "../../hooks/clock";
import { SLOW_POLL } from "../../hooks/queryClient";
import { LINKS } from "../../hooks/useRoute";
import { safeName } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { client } from "../../settings";
import { Card } from "../../ui/Card";
import { useWallet } from "../../wallet/connection";

/** The way back to an event's doors, which outlast its sale and its market. */
export function OwnEntrances(): ReactNode {
  const owner = useWallet()?.address;
  const queryFn = owner ? () => listEntrances(client, { organisers: [owner] }) : skipToken;
  const { data: entrances = [] } = useQuery({ queryKey: ["own entrances", owner], queryFn, ...SLOW_POLL });
  const { data: now = 0n } = useClock();
  if (entrances.length === 0) return null;
  return (
    <Card title="Your doors">
      <ul className="list">
        {entrances.map(({ market, name, starts, ends }) => (
          <li key={market} className="spread">
            <a className="link sale" href={LINKS.entrance(market)}>
              At the door: <bdi>{safeName(name)}</bdi>
            </a>
            <span className="note">
              {now >= ends
                ? `Ended ${formatDate(ends)}`
                : `${now >= starts ? "Started" : "Starts"} ${formatDate(starts)}`}
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
