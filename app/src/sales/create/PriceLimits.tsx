import { lazy, type ReactNode, Suspense } from "react";
import { type Currency, formatCash, symbolOf } from "../../lib/format";
import { toInput } from "../../lib/input";
import { Choice } from "../../ui/Choice";
import { AmountField, type FieldState } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import type { EventDraft, Prices } from "./eventDraft";

const PlanChart = lazy(() => import("./PlanChart"));

export const PRICINGS = { demand: "Follow demand", faceValue: "Face value" };

const LIMITS = [
  { key: "lowest", label: "Lowest price", rule: "60% of the price" },
  { key: "highest", label: "Highest price", rule: "3 times the price" },
  { key: "reservePrice", label: "Auction's lowest", rule: "Half the lowest" },
] as const;

type Props = {
  cash: Currency | undefined;
  prices: Prices | undefined;
  field: (key: (typeof LIMITS)[number]["key"]) => FieldState;
};

type PricingProps = { pricing: EventDraft["pricing"]; onPricing: (pricing: EventDraft["pricing"]) => void };

/** How the price will move, and the limits that it stays within. */
export function PriceLimits({ pricing, onPricing, ...limits }: Props & PricingProps): ReactNode {
  return (
    <div className="stack">
      <h2>How the price will move</h2>
      <Choice label="Pricing" look="tabs" options={PRICINGS} value={pricing} onChange={onPricing} />
      {pricing === "faceValue" ? <FaceValue {...limits} /> : <FollowingDemand {...limits} />}
    </div>
  );
}

function FaceValue({ cash, prices }: Props): ReactNode {
  const price = cash && prices ? formatCash(cash, prices.list, "exact") : "your price";
  return (
    <p className="muted">
      It will not move. Your seats sell at {price}, in the auction too, and lower offers to buy are refused.
      Seats that nobody buys come back to you. Fans can still resell theirs at any price.
    </p>
  );
}

function FollowingDemand({ cash, prices, field }: Props): ReactNode {
  const fallsOnlyAtAuction =
    prices && prices.lowest === prices.highest && prices.reservePrice < prices.lowest;
  return (
    <>
      {cash && prices ? (
        <Suspense fallback={<div className="skeleton block" />}>
          <PlanChart cash={cash} prices={prices} />
        </Suspense>
      ) : (
        <p className="no-chart">Enter a price to see it.</p>
      )}
      <div className="fields">
        {LIMITS.map(({ key, label, rule }) => (
          <AmountField
            key={key}
            label={label}
            unit={cash ? symbolOf(cash) : ""}
            placeholder={cash && prices && toInput(prices[key], cash.decimals)}
            hint={field(key).value === "" && rule}
            {...field(key)}
          />
        ))}
      </div>
      {cash && fallsOnlyAtAuction && (
        <Notice
          tone="warning"
          title={`The auction can still sell seats at ${formatCash(cash, prices.reservePrice, "exact")}`}
        >
          To sell every seat at your price, choose {PRICINGS.faceValue}.
        </Notice>
      )}
      <p className="note">The plan is to sell four fifths of the seats at an even pace.</p>
    </>
  );
}
