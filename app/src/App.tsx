import type { Address } from "@solana/kit";
import { lazy, type ReactNode, Suspense, useEffect, useRef } from "react";
import { DoorFromLink, DoorSetup } from "./entry/door/DoorSetup";
import { EntrancePage } from "./entry/entrance/EntrancePage";
import { PassFromLink } from "./entry/passes/PassFromLink";
import { PassPage } from "./entry/passes/PassPage";
import { TicketsPage } from "./entry/passes/TicketsPage";
import { NewMarketPage } from "./exchange/create/NewMarketPage";
import { MarketsPage } from "./exchange/listing/MarketsPage";
import { MarketPage } from "./exchange/market/MarketPage";
import { RecordPage } from "./exchange/record/RecordPage";
import { Header } from "./Header";
import { LINKS, type Route, useRoute } from "./hooks/useRoute";
import { NewEventPage } from "./sales/create/NewEventPage";
import { SalePage } from "./sales/manage/SalePage";
import { Blank } from "./ui/Blank";
import { ConnectionNotice } from "./ui/ConnectionNotice";
import { CrashGuard } from "./ui/CrashGuard";
import { Toasts } from "./ui/Toasts";
import { Unloaded } from "./ui/Unloaded";
import { ConnectDialog } from "./wallet/ConnectDialog";

const DoorPage = lazy(() => import("./entry/door/DoorPage"));

/** These pages work with no node, so the frame does not read its clock to tell of a lost connection. */
const PAGES_WITHOUT_CLOCK: Route["page"][] = [
  "markets",
  "tickets",
  "pass",
  "passLink",
  "doorSetup",
  "doorLink",
  "door",
];

export function App(): ReactNode {
  const route = useRoute();
  const place = placeOf(route);
  const isDoor = route.page === "door" || route.page === "doorLink";
  const main = useRef<HTMLElement>(null);
  const shown = useRef(place);

  // As after a page load: start at the top, with the keyboard at the content.
  useEffect(() => {
    if (shown.current === place) return;
    shown.current = place;
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [place]);

  return (
    <>
      {!isDoor && <Header page={route.page} />}
      <main ref={main} tabIndex={-1} className="page stack">
        {!PAGES_WITHOUT_CLOCK.includes(route.page) && <ConnectionNotice />}
        <CrashGuard key={place}>
          <Page route={route} />
        </CrashGuard>
      </main>
      {!isDoor && (
        <footer className="page footer">
          Markets are run by a program on Solana, which holds the funds. It has not been audited.{" "}
          <a className="link" href={LINKS.doors}>
            Work a door
          </a>
        </footer>
      )}
      <ConnectDialog />
      <Toasts />
    </>
  );
}

/** The tabs of one market are one place. */
function placeOf(route: Route): string {
  if (route.page === "record") return LINKS.record(route.address);
  return "address" in route ? route.address : "link" in route ? route.link : route.page;
}

function Door({ address }: { address: Address }): ReactNode {
  return (
    <Suspense fallback={<Unloaded error={null} />}>
      <DoorPage address={address} />
    </Suspense>
  );
}

function Page({ route }: { route: Route }): ReactNode {
  switch (route.page) {
    case "markets":
      return <MarketsPage />;
    case "newEvent":
      return <NewEventPage />;
    case "sale":
      return <SalePage address={route.address} />;
    case "entrance":
      return <EntrancePage market={route.address} />;
    case "tickets":
      return <TicketsPage />;
    case "pass":
      return <PassPage address={route.address} />;
    case "passLink":
      return <PassFromLink text={route.link} />;
    case "doorSetup":
      return <DoorSetup />;
    case "doorLink":
      return <DoorFromLink text={route.link}>{(address) => <Door address={address} />}</DoorFromLink>;
    case "door":
      return <Door address={route.address} />;
    case "create":
      return <NewMarketPage />;
    case "market":
      return <MarketPage address={route.address} role={route.role} />;
    case "record":
      return <RecordPage address={route.address} />;
    case "notAnAddress":
      return (
        <Blank title="That is not a market's address">
          Part of the link may have been lost. Copy it again, or look for the market in the list.
        </Blank>
      );
    case "unknown":
      return <Blank title="There is no such page">Check the link, or go back to the markets.</Blank>;
  }
}
