import { lazy, type ReactNode, Suspense } from "react";
import { type Currency, symbolOf } from "../lib/format";
import { toInput } from "../lib/input";
import { AmountField } from "../ui/Field";
import type { Prices } from "./eventDraft";
import type { Binding } from "./EventForm";

const PlanChart = lazy(() => import("../charts/PlanChart"));

const LIMITS = [
  { key: "lowest", label: "Lowest price", rule: "60% of the price" },
  { key: "highest", label: "Highest price", rule: "3 times the price" },
  { key: "reservePrice", label: "Auction's lowest", rule: "Half the lowest" },
] as const;

type Props = {
  cash: Currency | undefined;
  prices: Prices | undefined;
  field: (key: (typeof LIMITS)[number]["key"]) => Binding;
};

/** How the price will move, and the limits that it stays within. */
export function PriceLimits({ cash, prices, field }: Props): ReactNode {
  return (
    <div className="stack">
      <h2>How the price will move</h2>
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
      <p className="note">
        The plan is to sell four fifths of the seats at an even pace. To sell at face value, set the lowest
        and the highest to your price.
      </p>
    </div>
  );
}
