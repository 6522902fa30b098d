import * as sdk from "@lastcall/sdk";
import { client, settings } from "../settings";
import { jumpClock } from "./jumpClock";

const KEEPER_PATIENCE_MS = 30_000;
const POLL_MS = 250;

/**
 * Moves the chain's clock to `time`. An auction can be held only before its market expires, so the clock stops for
 * each one that it would otherwise jump over.
 */
export async function skipTo(time: bigint): Promise<void> {
  const now = await sdk.fetchTime(client);
  const isOnTheWay = ({ auction, terms }: sdk.Market): boolean =>
    !auction && now < terms.expiry && terms.expiry <= time;
  for (const market of (await sdk.listMarkets(client)).filter(isOnTheWay)) {
    await jumpClock(settings.rpcUrl, market.terms.retrieval);
    await untilAuctioned(market);
  }
  await jumpClock(settings.rpcUrl, time);
}

async function untilAuctioned({ address, name }: sdk.Market): Promise<void> {
  for (const deadline = performance.now() + KEEPER_PATIENCE_MS; performance.now() < deadline;) {
    const markets = await sdk.listMarkets(client);
    if (!markets.some((market) => market.address === address && !market.auction)) return;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw new Error(
    `The clock has stopped at the auction of ${sdk.shownName(name)}, which no keeper has run. Run it from that market's page, and skip again`,
  );
}
