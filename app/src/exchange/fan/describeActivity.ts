import type { Amounts, Fill, Market, MarketEvent } from "@lastcall/sdk";
import { Side } from "@lastcall/sdk/generated";
import type { Address } from "@solana/kit";
import { formatAmounts, formatCash, formatTickets, shorten } from "../../lib/format";
import type { OwnPart } from "./ownOffers";

const NO_OWN_PART: OwnPart = { lots: 0n, cash: 0n };

/** An entry of the history in `owner`'s words, or null if it is another's. `own` is the part of a trade that their own offers took. */
export function describeActivity(
  market: Market,
  { name, data }: MarketEvent,
  owner: Address | undefined,
  own?: OwnPart,
): string | null {
  if (name === "Invited") {
    if (data.owner === market.creator) return null;
    if (owner === market.creator) return `Invited ${shorten(data.owner)} to provide`;
    return data.owner === owner ? "You were invited to provide" : null;
  }
  const party = "trader" in data ? data.trader : "owner" in data && data.owner;
  if (party !== owner) return null;
  if (name === "Traded" || name === "OrderPlaced") return describeFill(market, data, own);
  if (name === "OrdersUpdated") {
    const total = (asset: keyof Amounts): bigint =>
      data.collected.reduce((sum, { amounts }) => sum + amounts[asset], 0n);
    const amounts = formatAmounts(market, { cash: total("cash"), tokens: total("tokens") });
    const received =
      amounts && `Received ${amounts} from your ${data.collected.length > 1 ? "offers" : "offer"}`;
    return (
      [received, ...data.placed.map((order) => describeFill(market, order))].filter(Boolean).join(". ") ||
      null
    );
  }
  const amounts = "paid" in data && formatAmounts(market, data.paid);
  if (!amounts) return null;
  if (name === "OrderPutOut") return `Received ${amounts} from your offer, which made way in a full market`;
  if (name === "Deposited") return `Deposited ${amounts}`;
  return `Received ${amounts} from your ${name === "Claimed" ? "position" : "offer"}`;
}

function describeFill(
  market: Market,
  { side, fill }: { side: Side; fill: Fill },
  own = NO_OWN_PART,
): string | null {
  const verb = side === Side.Buy ? "Bought" : "Sold";
  const [lots, cash] = [fill.lots - own.lots, fill.cash - own.cash];
  const sentences = [
    lots > 0n && `${verb} ${formatTickets(lots)} for ${formatCash(market.cash, cash)}`,
    own.lots > 0n && `Traded ${formatTickets(own.lots)} with your own offer`,
  ];
  return sentences.filter(Boolean).join(". ") || null;
}
