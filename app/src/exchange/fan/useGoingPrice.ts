import type { Side } from "@lastcall/sdk";
import type { Overview } from "../market/overview";
import { useQuote } from "../queries";
import type { GoingPrice } from "./standing";

/** The price that an offer on `side` competes with: what a seller gets now, or what a buyer pays. */
export function useGoingPrice({ market, stage }: Overview, side: Side): GoingPrice {
  const lots = stage === "open" ? 1n : undefined;
  const { data: quote } = useQuote(market, { side: side === "buy" ? "sell" : "buy", lots });
  return quote && quote.cash;
}
