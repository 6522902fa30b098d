import {
  BILLION,
  type Exit,
  LIQUIDATION_MIN_SPOT_PERCENT,
  type Market,
  type Position,
  requestExit,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../hooks/useAction";
import { formatCash, formatMicrolots, formatPercent } from "../lib/format";
import { aboveZero, readAmount } from "../lib/input";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { Choice } from "../ui/Choice";
import { Fact, Facts } from "../ui/Facts";
import { AmountField } from "../ui/Field";

const KINDS = { remove: "Remove", liquidate: "Liquidate" };
/** A percentage with seven decimals is a count of billionths. */
const PERCENT_DECIMALS = 7;

export function ExitForm({ market, position }: { market: Market; position: Position }): ReactNode {
  const [kind, setKind] = useState<Exit["kind"]>("remove");
  const [text, setText] = useState("100");
  const { value: portion, error } = readAmount(text, PERCENT_DECIMALS, (value) =>
    value > BILLION ? "Enter 100 at most" : aboveZero(value),
  );
  const minSpot = kind === "liquidate" ? ((market.spot ?? 0n) * LIQUIDATION_MIN_SPOT_PERCENT) / 100n : 0n;
  const work: Work | undefined = portion
    ? async (signing) => {
        await requestExit(client, { market, ...signing, kind, portion, minSpot });
        return "Your withdrawal waits for the next boundary";
      }
    : undefined;

  return (
    <ActionForm
      label={portion ? `${KINDS[kind]} ${formatPercent(portion, BILLION)}` : KINDS[kind]}
      work={work}
    >
      <Choice label="How" options={KINDS} value={kind} onChange={setKind} />
      <p className="muted">
        {kind === "remove"
          ? "At the next boundary you get your money and your tickets as they are."
          : `At the next boundary you get your money, and your tickets are sold, which lowers their price. You keep any that find no buyer, and all of them if the price has fallen below ${formatCash(market.cash, minSpot)}.`}
      </p>
      <AmountField label="Part of your position" unit="%" value={text} onChange={setText} error={error} />
      <Facts>
        <Fact label="Money, as of now">
          {portion ? formatCash(market.cash, (position.cash * portion) / BILLION) : "–"}
        </Fact>
        <Fact label={kind === "remove" ? "Tickets, as of now" : "Tickets to sell, as of now"}>
          {portion ? formatMicrolots((position.microlots * portion) / BILLION) : "–"}
        </Fact>
      </Facts>
    </ActionForm>
  );
}
