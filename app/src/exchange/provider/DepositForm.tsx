import {
  defaultDepositBounds,
  deposit,
  DEPOSIT_PRICE_PERCENT,
  depositCash,
  joinWarnings,
  type Market,
  type Position,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { formatCash, formatTickets, symbolOf } from "../../lib/format";
import { aboveZero, readAmount } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { TicketsField } from "../../ui/TicketsField";
import { useShortfall } from "../fan/shortfall";
import { PartnerWarnings, PoolWarnings } from "../market/pools";
import { WalletFigures } from "../market/scaling";
import { useBalances } from "../queries";
import { FIRST_FLOOR, readFirstFloor } from "./floors";
import { WorthField } from "./WorthField";

/** Opens the pool, joins it or, if `position` is providing, tops that up. */
export function DepositForm({ market, position }: { market: Market; position: Position | null }): ReactNode {
  const { minDeposit } = market.terms;
  const [ticketsText, setTicketsText] = useState(String(minDeposit > 10n ? minDeposit : 10n));
  const [priceText, setPriceText] = useState("");
  const [floorText, setFloorText] = useState("");
  const balances = useBalances(market);

  const isFirst = market.providers === 0;
  const isJoining = !position?.isProviding;
  const { decimals } = market.cash;
  const tickets = readAmount(
    ticketsText,
    0,
    (value) => value < minDeposit && `Deposit at least ${formatTickets(minDeposit)}`,
  );
  const price = readAmount(priceText, decimals, aboveZero);
  const floor = readFirstFloor(market.cash, floorText, market.spot ?? price.value);
  const lots = tickets.value;
  const offer = lots && price.value ? { lots, price: price.value } : undefined;
  const bounds = offer && defaultDepositBounds(market, offer);
  const isFar = bounds && (bounds.cash < bounds.minCash || bounds.cash > bounds.maxCash);
  const cash = bounds?.cash ?? (lots && depositCash(market, lots)) ?? undefined;
  const lack = useShortfall(market, balances, { lots, cash });

  const work: Work | undefined =
    offer && bounds && !isFar && !lack && !floor.error
      ? async (signing) => {
          // If someone else deposits first, an opening deposit still goes in at its own price or not at all.
          const shown = { minCash: isFirst ? bounds.cash : bounds.minCash, maxCash: bounds.maxCash };
          await deposit(client, { market, ...signing, ...offer, ...shown, floor: floor.value });
          setPriceText("");
          return `You deposited ${formatTickets(offer.lots)}`;
        }
      : undefined;

  return (
    <ActionForm
      label="Deposit"
      work={work}
      footnote={
        bounds && !isFar && !isFirst
          ? `If the price moves first, you put in ${formatCash(market.cash, bounds.minCash, "down")} to ${formatCash(market.cash, bounds.maxCash, "up")}, or nothing is deposited.`
          : undefined
      }
    >
      {isJoining && (
        <p className="muted">
          You put in tickets and money together. The market sells your tickets as the price rises, buys more
          with your money as it falls, and pays you the fees. You can end up with tickets that expire unsold.
        </p>
      )}
      <PoolWarnings pool={market.pool} />
      {position && isJoining && <PartnerWarnings warnings={joinWarnings(market, position.owner)} />}
      <TicketsField value={ticketsText} onChange={setTicketsText} error={tickets.error ?? lack} />
      {isFirst ? (
        <AmountField
          label="Starting price"
          required
          unit={symbolOf(market.cash)}
          value={priceText}
          onChange={setPriceText}
          error={price.error}
        />
      ) : (
        <WorthField
          market={market}
          position={position}
          bounds={`You deposit only within ${DEPOSIT_PRICE_PERCENT}% of your answer.`}
          value={priceText}
          onChange={setPriceText}
          error={price.error}
        />
      )}
      {isFar && (
        <Notice tone="warning" title="This deposit cannot go through now">
          Today's price is more than {String(DEPOSIT_PRICE_PERCENT)}%{" "}
          {bounds.cash > bounds.maxCash ? "above" : "below"} what you say a ticket is worth. Someone may have
          moved it to profit from your deposit. Wait, unless your answer was wrong.
        </Notice>
      )}
      {isJoining && (
        <AmountField
          {...FIRST_FLOOR}
          unit={symbolOf(market.cash)}
          value={floorText}
          onChange={setFloorText}
          error={floor.error}
        />
      )}
      <Facts>
        <Fact label="Money that goes with them" className="total">
          {cash ? formatCash(market.cash, cash) : "–"}
        </Fact>
      </Facts>
      <WalletFigures market={market} cash={cash} tokens={lots && lots * market.terms.lotSize} />
    </ActionForm>
  );
}
