import { lazy, type ReactNode, Suspense } from "react";
import { LINKS, type Route } from "./hooks/useRoute";
import icon from "./icon.svg";
import { settings } from "./settings";
import { WalletButton } from "./wallet/WalletButton";

const SkipAhead =
  import.meta.env.DEV && settings.canSkipAhead ? lazy(() => import("./localnet/SkipAhead")) : null;

export function Header({ page }: { page: Route["page"] }): ReactNode {
  const network = settings.chain.replace("solana:", "");
  return (
    <header className="top">
      <div className="page top-row">
        <a className="brand" href={LINKS.markets}>
          <img src={icon} alt="" width="28" height="28" />
          Lastcall
        </a>
        <nav aria-label="Main">
          <a href={LINKS.markets} aria-current={page === "markets" ? "page" : undefined}>
            Markets
          </a>
          <a href={LINKS.tickets} aria-current={page === "tickets" ? "page" : undefined}>
            My tickets
          </a>
          <a href={LINKS.newEvent} aria-current={page === "newEvent" ? "page" : undefined}>
            Create an event
          </a>
        </nav>
        {network !== "mainnet" && (
          <div className="badge warning network">
            Test money · {network}
            <Suspense>{SkipAhead && <SkipAhead />}</Suspense>
          </div>
        )}
        <WalletButton />
      </div>
    </header>
  );
}
