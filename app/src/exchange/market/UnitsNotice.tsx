import { formatAmount, isNativeMint, type Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { settings } from "../../settings";
import { Notice } from "../../ui/Notice";
import { ScalingNotices } from "./scaling";

/** Warns of a market whose prices do not mean what a visitor would take them to. */
export function UnitsNotice({ market: { cash, token, terms } }: { market: Market }): ReactNode {
  const tokensPerTicket = formatAmount(terms.lotSize, token.decimals);
  return (
    <>
      {settings.cashMint && cash.mint !== settings.cashMint && !isNativeMint(cash.mint) && (
        <Notice tone="warning" title="This market uses an unfamiliar currency">
          Its prices are in the token <code>{cash.mint}</code>, which may be worth anything or nothing.
        </Notice>
      )}
      {tokensPerTicket !== "1" && (
        <Notice tone="warning" title={`One ticket here is ${tokensPerTicket} of the ticket token`}>
          Check with the organiser how much of it you need.
        </Notice>
      )}
      <ScalingNotices market={{ cash, token }} />
    </>
  );
}
