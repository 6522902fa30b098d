import { type Amounts, createMarket, fetchSpendable, type Mint } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useClock } from "../../hooks/clock";
import { useDeposit } from "../../hooks/rent";
import type { Work } from "../../hooks/useAction";
import { forgetDraft, useKeptDraft } from "../../hooks/useKeptDraft";
import { useLastError } from "../../hooks/useLastError";
import { LINKS } from "../../hooks/useRoute";
import { formatCash, formatTickets, symbolOf } from "../../lib/format";
import { readAddress, readCurrency } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Choice } from "../../ui/Choice";
import { DateField } from "../../ui/DateField";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField, Field, type FieldState } from "../../ui/Field";
import { TicketsField } from "../../ui/TicketsField";
import { Unloaded } from "../../ui/Unloaded";
import { useWallet } from "../../wallet/connection";
import { OtherAccounts } from "../fan/OtherAccounts";
import { useShortfall } from "../fan/shortfall";
import { ScalingNotices, WalletFigures } from "../market/scaling";
import { FIRST_FLOOR } from "../provider/floors";
import { useMint } from "../queries";
import { FirstPrice } from "./FirstPrice";
import { firstMarketDraft, readMarketDraft, type MarketTextKey } from "./marketDraft";
import { POOL_CHOICES, PoolChoice } from "./PoolChoice";

const CHOICES = {
  ...POOL_CHOICES,
  epochUnit: { seconds: "Seconds", minutes: "Minutes", hours: "Hours" },
  auction: { "next-bid": "The next offer down", uniform: "One price for all" },
};

export function NewMarketPage(): ReactNode {
  const clock = useClock();
  const [now, error] = [clock.data, useLastError(clock)];
  if (now === undefined) return <Unloaded error={error} />;
  return (
    <div className="narrow stack">
      <title>Create a market · Lastcall</title>
      <div>
        <h1>Create a market</h1>
        <p className="muted">
          Nobody can change these terms afterwards, not even you. Your tickets go on sale in the same step.
        </p>
      </div>
      <CreateForm now={now} />
    </div>
  );
}

function useMintBalances(cash: Mint | undefined, token: Mint | undefined): Amounts | undefined {
  const owner = useWallet()?.address;
  return useQuery({
    queryKey: ["balances", cash?.mint, token?.mint, owner],
    queryFn: owner && cash && token ? () => fetchSpendable(client, { cash, token }, owner) : skipToken,
  }).data;
}

function CreateForm({ now }: { now: bigint }): ReactNode {
  const rent = useDeposit("market");
  const [draft, setDraft] = useKeptDraft("market", () => firstMarketDraft(now), CHOICES);
  const [token, cash] = [
    useMint(readAddress(draft.tokenMint).value),
    useMint(readCurrency(draft.cashMint).value),
  ];
  const { errors, deposit, firstPrice, market } = readMarketDraft(draft, now, cash.data);
  const balances = useMintBalances(cash.data, token.data);
  const units = cash.data &&
    token.data && {
      cash: cash.data,
      token: token.data,
      terms: { lotSize: 10n ** BigInt(token.data.decimals) },
    };
  const lack = useShortfall(units, balances, deposit);
  const chainErrors: typeof errors = {
    tokenMint: token.error?.message,
    cashMint: cash.error?.message,
    tickets: lack,
  };
  const unit = cash.data ? symbolOf(cash.data) : "";
  const field = (key: MarketTextKey): FieldState => ({
    value: draft[key],
    error: errors[key] ?? chainErrors[key],
    onChange: (text) => setDraft({ ...draft, [key]: text }),
  });
  const work: Work | undefined =
    market && deposit && token.data && !lack
      ? async ({ owner, onProgress }) => {
          const { address } = await createMarket(client, { ...market, creator: owner, onProgress });
          forgetDraft("market");
          window.location.assign(LINKS.provide(address));
          return `Your market is open, with ${formatTickets(deposit.lots - 1n)} on sale`;
        }
      : undefined;

  const form = (
    <ActionForm
      label="Create market"
      work={work}
      footnote={`It takes ${rent} as rent, nearly all of which comes back when the market closes.`}
    >
      <Field label="Name" dir="auto" placeholder="Saturday matinee, stalls" required {...field("name")} />
      <Field
        label="Ticket address"
        className="code"
        hint="The mint of your tickets. One token is one ticket."
        required
        {...field("tokenMint")}
      />
      <Field
        label="Currency address"
        className="code"
        hint="The mint that buyers pay in, or SOL."
        required
        {...field("cashMint")}
      />
      <ScalingNotices market={{ cash: cash.data, token: token.data }} />
      <DateField
        label="Sales end"
        hint="In your time zone. An auction then sells the tickets that are left."
        {...field("retrieval")}
      />
      <AmountField
        label="Lowest offer accepted"
        unit={unit}
        hint="The auction can sell tickets for as little as this. At 0 it can give them away."
        required
        {...field("reservePrice")}
      />
      <PoolChoice draft={draft} onChange={setDraft} />
      <div className="pair">
        <TicketsField {...field("tickets")} />
        <AmountField label="Starting price" unit={unit} required {...field("price")} />
      </div>
      <Facts>
        <Fact label="Money that goes with them" className="total">
          {cash.data && deposit ? formatCash(cash.data, deposit.cash) : "–"}
        </Fact>
        <FirstPrice cash={cash.data} deposit={deposit} price={firstPrice} />
      </Facts>
      {units && deposit && (
        <WalletFigures market={units} cash={deposit.cash} tokens={deposit.lots * units.terms.lotSize} />
      )}
      <p className="note">
        You put in tickets and money together. The market sells your tickets as the price rises, and buys more
        with your money as it falls. You can end up with tickets that expire unsold.
      </p>
      <details>
        <summary>
          More settings
          {(errors.floor ?? errors.fee ?? errors.epoch ?? errors.window) && (
            <span className="refusal"> need a correction</span>
          )}
        </summary>
        <div className="stack">
          <AmountField {...FIRST_FLOOR} unit={unit} {...field("floor")} />
          <AmountField label="Fee" unit="%" hint="Traders pay it to the providers." {...field("fee")} />
          {draft.pool !== "invited" && (
            <div className="pair">
              <Field
                label="Time between boundaries"
                inputMode="numeric"
                hint={`${draft.pool === "open" ? "Votes, floors" : "Floors"} and withdrawals wait for one.`}
                {...field("epoch")}
              />
              <Choice
                label="Unit"
                options={CHOICES.epochUnit}
                value={draft.epochUnit}
                onChange={(epochUnit) => setDraft({ ...draft, epochUnit })}
              />
            </div>
          )}
          <AmountField
            label="Tickets expire"
            unit="minutes after sales end"
            hint="The auction must run in this time."
            {...field("window")}
          />
          <Choice
            label="Auction winners pay"
            options={CHOICES.auction}
            value={draft.auction}
            onChange={(auction) => setDraft({ ...draft, auction })}
          />
        </div>
      </details>
    </ActionForm>
  );
  return (
    <>
      <div className="card">{form}</div>
      {units && <OtherAccounts market={units} />}
    </>
  );
}
