import type { ReactNode } from "react";
import { LINKS, type Role } from "../../hooks/useRoute";
import { safeName } from "../../lib/format";
import { Name } from "../../ui/Name";
import { useWallet } from "../../wallet/connection";
import type { Overview } from "./overview";
import { PoolTag } from "./pools";
import { ConditionBadge, Starts, Summary } from "./Summary";

type Tab = Role | "organiser";

/** A market's name and figures, and the tabs that this visitor has a use for. */
export function MarketHead({ overview, tab }: { overview: Overview; tab: Tab }): ReactNode {
  const { market, sale, showsPool, condition } = overview;
  const showsOrganiser = useWallet()?.address === market.creator || tab === "organiser";
  const tabs = [{ key: "fan", label: "Tickets", href: LINKS.market(market.address) }];
  if (sale && showsOrganiser)
    tabs.push({ key: "organiser", label: "For the organiser", href: LINKS.sale(sale.address) });
  if (showsOrganiser)
    tabs.push({ key: "entrance", label: "At the door", href: LINKS.entrance(market.address) });
  if (showsPool || tab === "provider")
    tabs.push({ key: "provider", label: "For providers", href: LINKS.provide(market.address) });
  return (
    <>
      <title>{`${safeName(market.name)} · Lastcall`}</title>
      <div className="market-head">
        <div>
          <div className="badges">
            <ConditionBadge condition={condition} />
            {showsPool && <PoolTag pool={market.pool} />}
          </div>
          <h1>
            <Name name={market.name} />
          </h1>
          {sale && <Starts market={market} />}
        </div>
        <Summary {...overview} isEvent={sale !== null} />
      </div>
      {tabs.length > 1 && (
        <nav className="roles" aria-label="This market">
          {tabs.map(({ key, label, href }) => (
            <a key={key} href={href} aria-current={key === tab ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
      )}
    </>
  );
}
