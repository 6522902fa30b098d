import { createEvent, type EventStep } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { SharedTicketsNotice, useSharingWarnings } from "../../entry/entrance/SharedTickets";
import { ScalingNotices } from "../../exchange/market/scaling";
import { useMint } from "../../exchange/queries";
import type { Work } from "../../hooks/useAction";
import { forgetDraft, useKeptDraft } from "../../hooks/useKeptDraft";
import { LINKS } from "../../hooks/useRoute";
import { count, formatSol, symbolOf } from "../../lib/format";
import { readAddress } from "../../lib/input";
import { stopUnlessShown } from "../../lib/stopUnlessShown";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { DateField } from "../../ui/DateField";
import { AmountField, Field, type FieldState } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { CurrencyField } from "./CurrencyField";
import { type EventTextKey, firstEventDraft, readCashMint, readEventDraft } from "./eventDraft";
import { PriceLimits, PRICINGS } from "./PriceLimits";
import { useEventRent } from "./useEventRent";

const STEPS: Record<EventStep, string> = { issue: "issue the tickets", open: "put them on sale" };

export function EventForm({ now }: { now: bigint }): ReactNode {
  const [draft, setDraft] = useKeptDraft("event", () => firstEventDraft(now), { pricing: PRICINGS });
  const [underWay, setUnderWay] = useState<string>();
  const [issuedName, setIssuedName] = useState<string>();
  const [cash, token] = [useMint(readCashMint(draft).value), useMint(readAddress(draft.tokenMint).value)];
  const { errors, prices, event } = readEventDraft(draft, now, cash.data);
  const { data: warnings } = useSharingWarnings(token.data?.mint);
  const rent = useEventRent(event?.seats);
  const rentText = rent ? `up to ${formatSol(rent, "up")} in rent` : "a deposit of SOL for rent";
  errors.cashMint ??= cash.error?.message;
  errors.tokenMint ??= token.error?.message;
  const field = (key: EventTextKey): FieldState => ({
    value: draft[key],
    error: errors[key],
    onChange: (text) => setDraft({ ...draft, [key]: text }),
  });

  const onStep = (step: EventStep, steps: readonly EventStep[]): void => {
    setUnderWay(`Step ${steps.indexOf(step) + 1} of ${steps.length}: ${STEPS[step]}`);
    if (step === "open" && !event?.tokenMint) setIssuedName(event?.name);
  };
  const work: Work | undefined =
    event && !errors.tokenMint
      ? async ({ owner: organiser, onProgress }) => {
          const onWarnings = stopUnlessShown(warnings);
          const creating = createEvent(client, { ...event, organiser, onProgress, onStep, onWarnings });
          const { sale, wasAlreadyOpen } = await creating.finally(() => setUnderWay(undefined));
          forgetDraft("event");
          window.location.assign(LINKS.sale(sale));
          return wasAlreadyOpen
            ? "This event was open already, so nothing was changed"
            : `Your event is open, with ${count(event.seats, "seat")} on sale`;
        }
      : undefined;

  return (
    <ActionForm
      label="Create event"
      work={work}
      footnote={`It takes two approvals at most, and ${rentText}, most of which comes back afterwards. The start, the end of sales and the auction's lowest price can never change. Seats and prices can, if you end the sale and open another from the command line.`}
    >
      <div className="halves">
        <div className="stack">
          <Field label="Name" dir="auto" placeholder="Friday night show" required {...field("name")} />
          <DateField label="When it starts" hint="In your time zone." {...field("start")} />
          <div className="fields">
            <Field label="Seats" inputMode="numeric" required {...field("seats")} />
            <AmountField
              label="Price"
              unit={cash.data ? symbolOf(cash.data) : ""}
              required
              {...field("list")}
            />
          </div>
          <CurrencyField {...field("cashMint")} />
          <ScalingNotices market={{ cash: cash.data, token: token.data }} />
          <details>
            <summary>
              More settings
              {(errors.salesClose ?? errors.tokenMint) && <span className="refusal"> need a correction</span>}
            </summary>
            <div className="stack">
              <AmountField
                label="Sales end"
                unit="minutes before the start"
                hint="The auction must run in this time."
                {...field("salesClose")}
              />
              <Field
                label="Existing ticket address"
                className="code"
                hint="The mint of tickets that you hold already, one token to a seat. If empty, new ones are issued."
                {...field("tokenMint")}
              />
            </div>
          </details>
        </div>
        <PriceLimits
          cash={cash.data}
          prices={prices}
          field={field}
          pricing={draft.pricing}
          onPricing={(pricing) => setDraft({ ...draft, pricing })}
        />
      </div>
      <SharedTicketsNotice warnings={warnings} />
      {underWay && <Notice tone="info" title={underWay} />}
      {!underWay && issuedName === draft.name.trim() && (
        <Notice tone="warning" title="Your tickets are issued, but not on sale yet">
          Keep the name and the seats as they are, and press the button again. Nothing is issued twice.
        </Notice>
      )}
    </ActionForm>
  );
}
