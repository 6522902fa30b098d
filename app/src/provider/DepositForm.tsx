import {
  addSlippage,
  BILLION,
  deposit,
  estimateDeposit,
  type Market,
  type Position,
  subtractSlippage,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { useShortfall } from "../fan/shortfall";
import { useBalances } from "../hooks/queries";
import type { Work } from "../hooks/useAction";
import { formatCash, formatTickets, symbolOf } from "../lib/format";
import { aboveZero, readAmount } from "../lib/input";
import { PoolWarnings } from "../market/pools";
import { WalletFigures } from "../market/scaling";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { Fact, Facts } from "../ui/Facts";
import { AmountField } from "../ui/Field";
import { TicketsField } from "../ui/TicketsField";
import { FIRST_FLOOR, readFirstFloor } from "./floors";

/** Opens the pool, joins it or, given a position, tops that up. */
export function DepositForm({ market, position }: { market: Market; position?: Position }): ReactNode {
  const { minDeposit } = market.terms;
  const [ticketsText, setTicketsText] = useState(String(minDeposit > 10n ? minDeposit : 10n));
  const [priceText, setPriceText] = useState("");
  const [floorText, setFloorText] = useState("");
  const balances = useBalances(market);

  const isFirst = market.providers === 0;
  const { decimals } = market.cash;
  const tickets = readAmount(
    ticketsText,
    0,
    (value) => value < minDeposit && `Deposit at least ${formatTickets(minDeposit)}`,
  );
  const price = readAmount(priceText, decimals, aboveZero);
  const floor = readFirstFloor(market.cash, floorText, market.spot ?? price.value);
  const lots = tickets.value;
  const opening = lots && price.value ? (lots * price.value * market.c + BILLION - 1n) / BILLION : undefined;
  const cash = lots ? (estimateDeposit(market, lots) ?? opening) : undefined;
  const lack = useShortfall(market, balances, { lots, cash });

  const work: Work | undefined =
    lots && cash && !lack && !floor.error
      ? async (signing) => {
          // If someone else deposits first, these bounds keep an opening deposit to the price that it names.
          const bounds = isFirst
            ? { minCash: cash, maxCash: cash }
            : { minCash: subtractSlippage(cash), maxCash: addSlippage(cash) + 1n };
          await deposit(client, { market, ...signing, lots, floor: floor.value, ...bounds });
          return `You deposited ${formatTickets(lots)}`;
        }
      : undefined;

  return (
    <ActionForm
      label="Deposit"
      work={work}
      footnote={
        cash && !isFirst
          ? `If the price moves first, you put in ${formatCash(market.cash, subtractSlippage(cash), "down")} to ${formatCash(market.cash, addSlippage(cash) + 1n, "up")}, or nothing is deposited.`
          : undefined
      }
    >
      {!position && (
        <p className="muted">
          You put in tickets and money together. The market sells your tickets as the price rises, buys more
          with your money as it falls, and pays you the fees. You can end up with tickets that expire unsold.
        </p>
      )}
      <PoolWarnings pool={market.pool} />
      <TicketsField value={ticketsText} onChange={setTicketsText} error={tickets.error ?? lack} />
      {isFirst && (
        <AmountField
          label="Starting price"
          unit={symbolOf(market.cash)}
          value={priceText}
          onChange={setPriceText}
          error={price.error}
        />
      )}
      {!position && (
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
