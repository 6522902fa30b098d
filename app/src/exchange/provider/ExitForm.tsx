import {
  BILLION,
  defaultExitMinSpot,
  type Exit,
  exitPortion,
  exitWarnings,
  LIQUIDATION_MIN_SPOT_PERCENT,
  type Market,
  MICROLOTS_PER_LOT,
  type Position,
  requestExit,
  type Warning,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { formatCash, formatMicrolots, formatPercent, formatTickets } from "../../lib/format";
import { aboveZero, readAmount } from "../../lib/input";
import { Choice } from "../../ui/Choice";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { WalletFigures } from "../market/scaling";
import { formatFraction } from "./fractions";
import { RequestForm } from "./RequestForm";
import { WorthField } from "./WorthField";

const KINDS = { remove: "Remove", liquidate: "Liquidate" };
/** A percentage with seven decimals is a count of billionths. */
const PERCENT_DECIMALS = 7;

function becomesRemoval(warnings: Warning[]): boolean {
  return warnings.some(({ code }) => code === "LiquidationBecomesRemoval");
}

export function ExitForm({ market, position }: { market: Market; position: Position }): ReactNode {
  const [kind, setKind] = useState<Exit["kind"]>("remove");
  const [text, setText] = useState("100");
  const [priceText, setPriceText] = useState("");
  const { value: portion, error } = readAmount(text, PERCENT_DECIMALS, (value) =>
    value > BILLION ? "Enter 100 at most" : aboveZero(value),
  );
  const isSale = kind === "liquidate";
  const { value: price, error: priceError } = readAmount(priceText, market.cash.decimals, aboveZero);
  const minSpot = isSale && !price ? undefined : defaultExitMinSpot(market, kind, { price });

  const { minDeposit, lotSize } = market.terms;
  const leaving = portion && exitPortion(market, position, portion);
  const cash = leaving && (position.cash * leaving) / BILLION;
  const microlots = leaving && (position.microlots * leaving) / BILLION;
  const fraction = formatFraction(microlots && ((microlots * lotSize) % MICROLOTS_PER_LOT) / lotSize);
  const isAtOnce = market.pool === "invited";
  const done = (warnings: Warning[]): string => {
    if (!isAtOnce) return "Your withdrawal waits for the next boundary";
    return `Your withdrawal is done${becomesRemoval(warnings) ? " with no ticket sold" : ""}, and ready to claim`;
  };
  const when = isAtOnce ? "It takes effect at once:" : "At the next boundary";

  return (
    <RequestForm
      market={market}
      label={portion ? `${KINDS[kind]} ${formatPercent(portion, BILLION)}` : KINDS[kind]}
      change={portion && minSpot !== undefined ? { kind, portion, minSpot } : undefined}
      showsSpot={isSale}
      send={requestExit}
      done={done}
    >
      <Choice label="How" options={KINDS} value={kind} onChange={setKind} />
      <p className="muted">
        {isSale
          ? `${when} you get your money, and your tickets are sold, which lowers their price.`
          : `${when} you get your money and your tickets as they are.`}
      </p>
      <AmountField
        label="Part of your position"
        unit="%"
        required
        value={text}
        onChange={setText}
        error={error}
      />
      {leaving !== portion && (
        <Notice tone="info" title="This withdraws everything">
          A position cannot be left with less than {formatTickets(minDeposit)}.
        </Notice>
      )}
      {isSale && (
        <WorthField
          market={market}
          position={position}
          bounds={`No ticket sells for under ${LIQUIDATION_MIN_SPOT_PERCENT}% of your answer, or of today's price if that is higher.`}
          value={priceText}
          onChange={setPriceText}
          error={priceError}
        />
      )}
      {isSale &&
        minSpot !== undefined &&
        (becomesRemoval(exitWarnings(market, position, kind, { price })) ? (
          <Notice tone="warning" title="At today's price this sells nothing">
            None sells for less than {formatCash(market.cash, minSpot)}, and the price is lower.{" "}
            {isAtOnce ? "Your" : "Unless it has risen by the next boundary, your"} tickets leave the pool
            unsold, and come back to you.
          </Notice>
        ) : (
          <Notice tone="info" title="Protected against a crash">
            None sells for less than {formatCash(market.cash, minSpot)}, and you keep the rest.
          </Notice>
        ))}
      {!isAtOnce && (
        <>
          <Facts>
            <Fact label="Money, as of now">{cash === undefined ? "–" : formatCash(market.cash, cash)}</Fact>
            <Fact
              label={isSale ? "Tickets to sell, as of now" : "Tickets, as of now"}
              note={fraction && `Of these, ${fraction} waits for the closing auction`}
            >
              {microlots === undefined ? "–" : formatMicrolots(microlots)}
            </Fact>
          </Facts>
          <WalletFigures
            market={market}
            cash={cash}
            tokens={microlots && (microlots * lotSize) / MICROLOTS_PER_LOT}
          />
        </>
      )}
    </RequestForm>
  );
}
