import { type Amounts, fetchStatement, type Statement, statementToCsv, valuedAt } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useState } from "react";
import { formatAmounts, formatCash, symbolOf, type Units } from "../../lib/format";
import { readAmount } from "../../lib/input";
import { client } from "../../settings";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField } from "../../ui/Field";
import { Caveats, isWhole } from "./Caveats";
import { CsvButton } from "./CsvButton";
import { type Subject, useStatement } from "./queries";
import { describeVolume } from "./story";

type Props = { subject: Subject; market: Units; owner: Address };

export function StatementCard({ subject, market, owner }: Props): ReactNode {
  const reading = useStatement(subject, owner);
  const [typed, setTyped] = useState("");
  const { value: price, error } = readAmount(typed, market.cash.decimals);
  // Sums of the latest transactions alone would show a gain or a loss that never was.
  const read = reading.isPartial ? undefined : reading.data;
  const statement = read && price !== undefined ? valuedAt(read, price) : read;
  if (statement && isWhole(reading) && [statement.putIn, statement.tookOut].every(isNothing)) {
    return (
      <Card title="Your statement">
        <p className="muted">This wallet has put nothing into this market, and taken nothing out.</p>
      </Card>
    );
  }
  return (
    <Card title="Your statement">
      <Caveats readings={[reading]} />
      {statement && (
        <>
          <Facts>
            <Flows market={market} statement={statement} />
          </Facts>
          <details>
            <summary>Trades, fees and the result against holding</summary>
            <div className="stack">
              <Facts>
                <Parts market={market} statement={statement} />
                <AgainstHolding market={market} statement={statement} isOwnPrice={price !== undefined} />
              </Facts>
              {statement.result.tokens !== 0n && (
                <AmountField
                  label="Value a ticket at"
                  unit={symbolOf(market.cash)}
                  hint="Anyone can stage a last trade, so you may know a better price."
                  value={typed}
                  onChange={setTyped}
                  error={error}
                />
              )}
            </div>
          </details>
          <p className="note">
            What an offer sets aside counts as put in, and what comes back as taken out. Passes, plain
            transfers and network fees are not counted.
          </p>
          <CsvButton
            name="statement"
            read={() => fetchStatement(client, subject.address, owner, { price, atLeast: subject.sequence })}
            write={statementToCsv}
          />
        </>
      )}
    </Card>
  );
}

type Figures = { market: Units; statement: Statement };

function Flows({ market, statement: { putIn, tookOut, stillIn, result } }: Figures): ReactNode {
  const amounts = (sums: Amounts): string => formatAmounts(market, sums) || "Nothing";
  const gained = formatAmounts(market, result);
  const given = formatAmounts(market, { cash: -result.cash, tokens: -result.tokens });
  return (
    <>
      <Fact label="You put in">{amounts(putIn)}</Fact>
      <Fact label="You took out">{amounts(tookOut)}</Fact>
      {!isNothing(stillIn) && (
        <Fact label="Still in" note="In offers, the pool or your sale, or waiting to be claimed">
          {amounts(stillIn)}
        </Fact>
      )}
      <Fact label="In all">
        {[gained && `${gained} more`, given && `${given} less`].filter(Boolean).join(", ") || "No change"}
      </Fact>
    </>
  );
}

function Parts({ market, statement }: Figures): ReactNode {
  const { bought, sold, auction, liquidated, feesPaid, feesEarned } = statement;
  const fetched = ({ tokens, cash }: Amounts): string =>
    `${formatAmounts(market, { tokens, cash: 0n }) || "Nothing"} for ${formatCash(market.cash, cash)}`;
  const rows = {
    Bought: bought.lots > 0n && describeVolume(market, bought),
    "Of those, won at the auction": auction.bought.lots > 0n && describeVolume(market, auction.bought),
    Sold: sold.lots > 0n && describeVolume(market, sold),
    "Of those, sold at the auction": auction.sold.lots > 0n && describeVolume(market, auction.sold),
    "Auctioned from your part of the pool": !isNothing(auction.asProvider) && fetched(auction.asProvider),
    Liquidated: !isNothing(liquidated) && fetched(liquidated),
    "Fees paid": feesPaid > 0n ? `${formatCash(market.cash, feesPaid)}, within those prices` : "None",
    "Fees earned": feesEarned > 0n && formatCash(market.cash, feesEarned),
  };
  return Object.entries(rows).map(
    ([label, text]) =>
      text && (
        <Fact key={label} label={label}>
          {text}
        </Fact>
      ),
  );
}

function AgainstHolding({ market, statement, isOwnPrice }: Figures & { isOwnPrice: boolean }): ReactNode {
  if (!statement.againstHolding) return null;
  const { gain, price } = statement.againstHolding;
  const amount = formatCash(market.cash, gain < 0n ? -gain : gain);
  const basis = `${formatCash(market.cash, price)}, ${isOwnPrice ? "your price" : "the last trade's price"}`;
  return (
    <Fact
      label="Against holding"
      note={`Beside keeping all that you put in, with a ticket valued at ${basis}`}
    >
      {gain === 0n ? "No better or worse" : `${amount} ${gain > 0n ? "better" : "worse"} off`}
    </Fact>
  );
}

function isNothing({ cash, tokens }: Amounts): boolean {
  return cash === 0n && tokens === 0n;
}
