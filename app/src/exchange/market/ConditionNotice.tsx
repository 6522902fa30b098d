import type { ReactNode } from "react";
import type { Role } from "../../hooks/useRoute";
import { formatCash } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { Notice } from "../../ui/Notice";
import type { Overview } from "./overview";

/** Says what is going on, whenever that is anything but tickets on sale. */
export function ConditionNotice({ overview, role }: { overview: Overview; role: Role }): ReactNode {
  const { market, sale, condition, floors } = overview;
  const lowestFloor = formatCash(market.cash, floors[0]?.price ?? 0n);
  switch (condition) {
    case "open":
    case "closed":
      return null;
    case "empty":
      return (
        <Notice tone="info" title="Nobody has put tickets on sale yet">
          {role === "fan"
            ? "You can name your price now, and get in line for the first tickets that someone sells."
            : "The first deposit sets the starting price."}
        </Notice>
      );
    case "soldOut":
      return (
        <Notice tone="warning" title="Sold out for now">
          {role === "fan"
            ? "Name your price to get in line for any ticket that comes back, and for the closing auction."
            : "The curve has no whole ticket left to sell. A deposit puts more on sale."}
        </Notice>
      );
    case "withdrawn":
      return (
        <Notice tone="warning" title="The organiser has stopped selling">
          Tickets that were bought can still be sold on. Name your price to get in line for one.
        </Notice>
      );
    case "allFrozen":
      if (role === "provider") {
        return (
          <Notice tone="info" title="Every provider is frozen">
            The curve buys nothing. The next purchase from it starts at the lowest floor, {lowestFloor}.
          </Notice>
        );
      }
      return (
        <Notice tone="info" title="The sellers have stopped buying tickets back">
          They will not go below {lowestFloor}. You can still buy. To sell, take another fan's offer or name
          your own price.
        </Notice>
      );
    case "auction":
      return (
        <Notice tone="info" title="Sales have ended, and the closing auction is running">
          The tickets that are left go to the highest offers. The result will appear here.
        </Notice>
      );
    case "settled":
      return (
        <Notice tone="success" title="The closing auction is over">
          Winners get their tickets, and every other offer is refunded in full. There is no deadline for
          claiming.
        </Notice>
      );
    case "expired":
      return (
        <Notice
          tone="warning"
          title={`${sale ? "This event started" : "These tickets expired"} on ${formatDate(market.terms.expiry)}`}
        >
          Nothing can be bought or sold any more. Whatever the market owes you can still be claimed.
        </Notice>
      );
  }
}
