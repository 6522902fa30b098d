import {
  BILLION,
  defaultExitMinSpot,
  type Exit,
  exitWarnings,
  type Market,
  MICROLOTS_PER_LOT,
  type Position,
  requestExit,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { formatCash, formatMicrolots, formatPercent, formatTickets, symbolOf } from "../lib/format";
import { aboveZero, readAmount, type Reading } from "../lib/input";
import { WalletFigures } from "../market/scaling";
import { Choice } from "../ui/Choice";
import { Fact, Facts } from "../ui/Facts";
import { AmountField } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { RequestForm } from "./RequestForm";

const KINDS = { remove: "Remove", liquidate: "Liquidate" };
/** A percentage with seven decimals is a count of billionths. */
const PERCENT_DECIMALS = 7;

export function ExitForm({ market, position }: { market: Market; position: Position }): ReactNode {
  const [kind, setKind] = useState<Exit["kind"]>("remove");
  const [text, setText] = useState("100");
  const [boundText, setBoundText] = useState("");
  const { value: portion, error } = readAmount(text, PERCENT_DECIMALS, (value) =>
    value > BILLION ? "Enter 100 at most" : aboveZero(value),
  );
  const isDoubtful = exitWarnings(market, position, kind).length > 0;
  const bound: Reading = isDoubtful ? readAmount(boundText, market.cash.decimals) : {};
  const minSpot = bound.value ?? defaultExitMinSpot(market, kind);

  const { minDeposit } = market.terms;
  const kept = portion && (position.microlots * (BILLION - portion)) / BILLION;
  const leaving = kept !== undefined && kept < minDeposit * MICROLOTS_PER_LOT ? BILLION : portion;
  const cash = leaving && (position.cash * leaving) / BILLION;
  const microlots = leaving && (position.microlots * leaving) / BILLION;
  const isAtOnce = market.pool === "invited";
  const when = isAtOnce ? "It takes effect at once:" : "At the next boundary";

  return (
    <RequestForm
      market={market}
      label={portion ? `${KINDS[kind]} ${formatPercent(portion, BILLION)}` : KINDS[kind]}
      change={portion && !bound.error ? { kind, portion, minSpot } : undefined}
      send={requestExit}
      done={
        isAtOnce
          ? "Your withdrawal is done, and ready to claim"
          : "Your withdrawal waits for the next boundary"
      }
    >
      <Choice label="How" options={KINDS} value={kind} onChange={setKind} />
      <p className="muted">
        {kind === "remove"
          ? `${when} you get your money and your tickets as they are.`
          : `${when} you get your money, and your tickets are sold, which lowers their price. None sells for less than ${formatCash(market.cash, minSpot)}, and you keep the rest.`}
      </p>
      <AmountField label="Part of your position" unit="%" value={text} onChange={setText} error={error} />
      {leaving !== portion && (
        <Notice tone="info" title="This withdraws everything">
          A position cannot be left with less than {formatTickets(minDeposit)}.
        </Notice>
      )}
      {isDoubtful && (
        <>
          <Notice tone="warning" title="Today's price may be staged">
            It is under half your floor, and so little is in the active pool that anyone could have put it
            there. Name the least that you would sell for, or remove instead.
          </Notice>
          <AmountField
            label="Lowest price per ticket"
            unit={symbolOf(market.cash)}
            value={boundText}
            onChange={setBoundText}
            error={bound.error}
          />
        </>
      )}
      {!isAtOnce && (
        <>
          {" "}
          <Facts>
            <Fact label="Money, as of now">{cash === undefined ? "–" : formatCash(market.cash, cash)}</Fact>
            <Fact label={kind === "remove" ? "Tickets, as of now" : "Tickets to sell, as of now"}>
              {microlots === undefined ? "–" : formatMicrolots(microlots)}
            </Fact>
          </Facts>
          <WalletFigures
            market={market}
            cash={cash}
            tokens={microlots && (microlots * market.terms.lotSize) / MICROLOTS_PER_LOT}
          />
        </>
      )}
    </RequestForm>
  );
}
