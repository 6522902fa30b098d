// In a rush the price passes the default bound before most fans have approved, so a fan can name a wider one.
import { addSlippage, type Fill, type Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, roundCash, symbolOf } from "../../lib/format";
import { aboveZero, readAmount, type Reading, toInput } from "../../lib/input";
import { AmountField, type FieldState } from "../../ui/Field";

const SUGGESTED_ROOM_BPS = 2_500n;

type Props = FieldState & {
  market: Market;
  fill: Fill | undefined;
  /** The last purchase was refused for its price. */
  wasOutrun: boolean;
};

const eachOf = ({ cash, lots }: Fill): bigint => (cash + lots - 1n) / lots;

export function readMaxPrice({ cash }: Market, text: string, fill: Fill | undefined): Reading {
  return readAmount(text, cash.decimals, (most) =>
    fill && most < eachOf(fill)
      ? `They cost ${formatCash(cash, eachOf(fill), "up")} each now. Allow more, or name your price and wait`
      : aboveZero(most),
  );
}

export function MaxPriceField({ market: { cash }, fill, wasOutrun, ...field }: Props): ReactNode {
  const suggested = fill && roundCash(addSlippage(eachOf(fill), SUGGESTED_ROOM_BPS), cash.decimals, "up", 0);
  const suggestion = suggested ? toInput(suggested, cash.decimals) : field.value;
  return (
    <>
      <AmountField
        label="Most you will pay per ticket"
        unit={symbolOf(cash)}
        placeholder="1% above the price"
        hint={`${wasOutrun ? "Others are buying fast. To get in," : "If others are buying fast,"} allow more. You still pay only the going price.`}
        {...field}
      />
      {wasOutrun && suggested && suggestion !== field.value && (
        <button type="button" className="button" onClick={() => field.onChange(suggestion)}>
          Allow up to {formatCash(cash, suggested, "exact")} each
        </button>
      )}
    </>
  );
}
