// The moments in markets' lives that a localnet's clock can skip to.
import * as sdk from "@lastcall/sdk";
import type { Route } from "../hooks/useRoute";
import { client } from "../settings";

export type Milestone = { title: string; time: bigint; market: sdk.Market };

type Subject = { market: sdk.Market; sale: sdk.SaleReport | null };

const KINDS: [title: string, timeOf: (subject: Subject) => bigint | null][] = [
  ["The next price change", ({ sale }) => sale && nextPriceChange(sale)],
  ["The sellers' next price review", ({ market }) => market.nextBoundary],
  ["The auction", ({ market }) => market.terms.retrieval],
  ["The start", ({ market }) => market.terms.expiry],
];

/** The next of each kind, soonest first: for the market that the page shows, or else among all markets. */
export async function fetchMilestones(route: Route): Promise<Milestone[]> {
  const [markets, sales, now] = await Promise.all([
    sdk.listMarkets(client),
    sdk.listSales(client),
    sdk.fetchTime(client),
  ]);
  const address = "address" in route ? route.address : undefined;
  const shown = sales.find((sale) => sale.address === address)?.market ?? address;
  const onPage = markets.filter((market) => market.address === shown);
  const subjects = await Promise.all(
    (onPage.length > 0 ? onPage : markets).map(async (market) => {
      const sale = sdk.eventOf(market, sales);
      return { market, sale: sale && (await sdk.fetchSale(client, sale.address)) };
    }),
  );
  return KINDS.flatMap(([title, timeOf]) =>
    subjects
      .map((subject) => ({ title, time: timeOf(subject) ?? now, market: subject.market }))
      .filter(({ time }) => time > now)
      .sort(bySoonest)
      .slice(0, 1),
  ).sort(bySoonest);
}

function bySoonest(a: Milestone, b: Milestone): number {
  return Number(a.time - b.time);
}

/** When a repricing first gives the next ticket another price, if nobody buys meanwhile. */
function nextPriceChange(sale: sdk.SaleReport): bigint | null {
  const [cheapest] = sale.asks;
  if (sale.isOver || !cheapest) return null;
  for (let period = sdk.periodAt(sale, sale.now) + 1; period < sdk.PERIODS; period++) {
    const [rung] = sdk.rungsOf(sale.terms, period, sale.unsold);
    if (rung?.price !== cheapest.price) return sdk.periodStart(sale, period);
  }
  return null;
}
