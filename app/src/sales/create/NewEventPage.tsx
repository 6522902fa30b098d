import type { ReactNode } from "react";
import { OwnEntrances } from "../../entry/entrance/OwnEntrances";
import { useClock } from "../../hooks/clock";
import { useLastError } from "../../hooks/useLastError";
import { LINKS } from "../../hooks/useRoute";
import { shorten } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { settings } from "../../settings";
import { Card } from "../../ui/Card";
import { Name } from "../../ui/Name";
import { Notice } from "../../ui/Notice";
import { Unloaded } from "../../ui/Unloaded";
import { useWallet } from "../../wallet/connection";
import { useOwnSales } from "../queries";
import { EventForm } from "./EventForm";

export function NewEventPage(): ReactNode {
  const clock = useClock();
  const [now, error] = [clock.data, useLastError(clock)];
  const owner = useWallet()?.address;
  if (now === undefined) return <Unloaded error={error} />;
  return (
    <div className="new-event stack">
      <title>Create an event · Lastcall</title>
      <div>
        <h1>Create an event</h1>
        <p className="muted">
          You need only a little SOL. Let the price follow demand, or sell at face value. An auction offers
          the seats that are left.
        </p>
      </div>
      {owner && settings.organisers && !settings.organisers.includes(owner) && (
        <Notice tone="warning" title="This site will not list your event">
          It lists only chosen organisers, and this wallet is not among them. Fans can still buy by your link.
        </Notice>
      )}
      <OwnSales />
      <OwnEntrances />
      <div className="card">
        <EventForm now={now} />
      </div>
      <p className="note centred">
        To put in both tickets and money, and buy tickets back as well,{" "}
        <a className="link" href={LINKS.create}>
          create a market with a pool
        </a>
        .
      </p>
    </div>
  );
}

function OwnSales(): ReactNode {
  const own = useOwnSales();
  if (own.length === 0) return null;
  return (
    <Card title="Your sales">
      <ul className="list">
        {own.map(({ sale, market }) => (
          <li key={sale.address} className="spread">
            <a className="link sale" href={LINKS.sale(sale.address)}>
              <Name name={market?.name ?? `Sale ${shorten(sale.address)}`} />
            </a>
            <span className="note">Sales end {formatDate(sale.retrieval)}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
