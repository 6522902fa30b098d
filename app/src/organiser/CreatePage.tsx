import { createMarket, fetchMint } from "@lastcall/sdk";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useClock } from "../hooks/queries";
import type { Work } from "../hooks/useAction";
import { useLastError } from "../hooks/useLastError";
import { LINKS } from "../hooks/useRoute";
import { symbolOf } from "../lib/format";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { Choice } from "../ui/Choice";
import { AmountField, Field, type FieldProps } from "../ui/Field";
import { Unloaded } from "../ui/Unloaded";
import { firstDraft, readAddress, readDraft, type TextKey } from "./draft";

export function CreatePage(): ReactNode {
  const clock = useClock();
  const [now, error] = [clock.data, useLastError(clock)];
  if (now === undefined) return <Unloaded error={error} />;
  return (
    <div className="narrow stack">
      <title>Create a market · Lastcall</title>
      <div>
        <h1>Create a market</h1>
        <p className="muted">
          Nobody can change these terms afterwards, not even you. You add tickets in the next step.
        </p>
      </div>
      <div className="card">
        <CreateForm now={now} />
      </div>
    </div>
  );
}

function useMint(text: string): UseQueryResult<Awaited<ReturnType<typeof fetchMint>>> {
  const { value: address } = readAddress(text);
  return useQuery({
    queryKey: ["mint", address],
    queryFn: address ? () => fetchMint(client, address) : skipToken,
    refetchInterval: false,
  });
}

function CreateForm({ now }: { now: bigint }): ReactNode {
  const [draft, setDraft] = useState(() => firstDraft(now));
  const [token, cash] = [useMint(draft.tokenMint), useMint(draft.cashMint)];
  const { errors, market } = readDraft(draft, now, cash.data?.decimals);
  const mintErrors: typeof errors = { tokenMint: token.error?.message, cashMint: cash.error?.message };
  const field = (key: TextKey): Pick<FieldProps, "value" | "onChange" | "error"> => ({
    value: draft[key],
    error: errors[key] ?? mintErrors[key],
    onChange: (text) => setDraft({ ...draft, [key]: text }),
  });
  const work: Work | undefined =
    market && token.data
      ? async ({ owner, onProgress }) => {
          const { address } = await createMarket(client, { ...market, creator: owner, onProgress });
          window.location.assign(LINKS.provide(address));
          return "Your market is open. Now put tickets on sale";
        }
      : undefined;

  return (
    <ActionForm
      label="Create market"
      work={work}
      footnote="It takes about 0.03 SOL in rent, which comes back when the market closes."
    >
      <Field label="Name" placeholder="Saturday matinee, stalls" {...field("name")} />
      <Field
        label="Ticket address"
        className="code"
        hint="The mint of your tickets. One token is one ticket."
        {...field("tokenMint")}
      />
      <Field
        label="Currency address"
        className="code"
        hint="The mint that buyers pay in."
        {...field("cashMint")}
      />
      <Field
        label="Sales end"
        type="datetime-local"
        hint="In your time zone. An auction then sells the tickets that are left."
        {...field("retrieval")}
      />
      <AmountField
        label="Lowest offer accepted"
        unit={cash.data ? symbolOf(cash.data) : ""}
        hint="The auction can sell tickets for as little as this. At 0 it can give them away."
        {...field("reservePrice")}
      />
      <details>
        <summary>
          More settings
          {(errors.fee ?? errors.epoch ?? errors.window) && (
            <span className="refusal"> need a correction</span>
          )}
        </summary>
        <div className="stack">
          <AmountField label="Fee" unit="%" hint="Traders pay it to the providers." {...field("fee")} />
          <div className="pair">
            <Field
              label="Time between boundaries"
              inputMode="numeric"
              hint="Votes, floors and withdrawals wait for one."
              {...field("epoch")}
            />
            <Choice
              label="Unit"
              options={{ seconds: "Seconds", minutes: "Minutes", hours: "Hours" }}
              value={draft.epochUnit}
              onChange={(epochUnit) => setDraft({ ...draft, epochUnit })}
            />
          </div>
          <AmountField
            label="Tickets expire"
            unit="minutes after sales end"
            hint="The auction must run in this time."
            {...field("window")}
          />
          <Choice
            label="Auction winners pay"
            options={{ "next-bid": "The next offer down", uniform: "One price for all" }}
            value={draft.auction}
            onChange={(auction) => setDraft({ ...draft, auction })}
          />
        </div>
      </details>
    </ActionForm>
  );
}
