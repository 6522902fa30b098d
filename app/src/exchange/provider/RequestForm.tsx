import {
  type Change,
  type Market,
  type Preview,
  previewRequest,
  type RequestReceipt,
  type Warning,
} from "@lastcall/sdk";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Signing, Work } from "../../hooks/useAction";
import { explain } from "../../lib/explain";
import { formatAmounts, formatCash } from "../../lib/format";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Fact, Facts } from "../../ui/Facts";
import { Notice } from "../../ui/Notice";
import { useWallet } from "../../wallet/connection";
import { WalletFigures } from "../market/scaling";
import { formatFraction } from "./fractions";
import { isEveryoneFrozen, SpotFact } from "./SpotFact";

type Props<Request> = {
  market: Market;
  label: string;
  /** The request is left out while the form is incomplete. */
  change: Request | undefined;
  send: (sender: typeof client, action: Request & Signing & { market: Market }) => Promise<RequestReceipt>;
  /** Whether `children` show today's price already. */
  showsSpot?: boolean;
  /** Tells the user what happened, given the receipt's warnings. */
  done: (warnings: Warning[]) => string;
  children: ReactNode;
};

/** A vote, a floor or an exit. In an invited pool it shows what it leaves, and signs the bounds that it showed. */
export function RequestForm<Request extends Change>(props: Props<Request>): ReactNode {
  const { market, label, change, send, showsSpot = false, done, children } = props;
  const isAtOnce = market.pool === "invited";
  const { data, error } = usePreview(market, isAtOnce ? change : undefined);
  const preview = error ? undefined : data;
  const bounds = preview?.bounds;
  const work: Work | undefined =
    change && (preview || !isAtOnce)
      ? async (signing) => {
          const action = { ...signing, market, bounds };
          const { needsCrank, warnings } = await send(client, Object.assign(action, change));
          return needsCrank
            ? "Your request is in. Trading goes on once the market has been updated"
            : done(warnings);
        }
      : undefined;
  const footnote =
    bounds &&
    `If the price first moves below ${formatCash(market.cash, bounds.least, "down")} or above ${formatCash(market.cash, bounds.most, "up")}, nothing happens.`;

  return (
    <ActionForm label={label} work={work} footnote={footnote}>
      {children}
      {isAtOnce && (
        <Outcome
          market={market}
          preview={preview}
          showsSpot={showsSpot}
          isExit={!!change && "kind" in change}
        />
      )}
      {error && (
        <Notice tone="warning" title={explain(error).title}>
          {explain(error).text}
        </Notice>
      )}
    </ActionForm>
  );
}

function usePreview(market: Market, change: Change | undefined): UseQueryResult<Preview> {
  const owner = useWallet()?.address;
  const fields = JSON.stringify(change, (_, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  );
  return useQuery({
    queryKey: [market.address, "preview", owner, String(market.sequence), fields],
    queryFn: owner && change ? () => previewRequest(client, { ...change, market, owner }) : skipToken,
  });
}

type OutcomeProps = { market: Market; preview: Preview | undefined; showsSpot: boolean; isExit: boolean };

function Outcome({ market, preview, showsSpot, isExit }: OutcomeProps): ReactNode {
  const after = preview?.after;
  const fraction = isExit && formatFraction(after?.ticketFraction);
  const format = (price: bigint | null | undefined): string =>
    typeof price === "bigint" ? formatCash(market.cash, price) : "–";
  // With everyone frozen, no lot trades at the pool's last price.
  const isFrozen = after && isEveryoneFrozen(after.market);
  return (
    <>
      <Facts>
        {!showsSpot && <SpotFact market={market} />}
        {isExit && (
          <Fact label="Yours to claim afterwards">
            {after ? formatAmounts(market, after.position.claimable) || "Nothing" : "–"}
          </Fact>
        )}
        {fraction && <Fact label="Waits for the closing auction">{fraction}</Fact>}
        {!isFrozen && (
          <Fact label="Price afterwards" note={after?.market.spot === null && "Nobody is left in the pool"}>
            {format(after?.market.spot)}
          </Fact>
        )}
        <Fact
          label="Next buyer pays"
          className="total"
          note={
            isFrozen
              ? "Fee included. Every provider will be frozen, so the pool sells from the lowest floor up"
              : "Fee included"
          }
        >
          {after?.buyerPays === null ? "None on sale" : format(after?.buyerPays)}
        </Fact>
      </Facts>
      {isExit && <WalletFigures market={market} {...after?.position.claimable} />}
      {after === null && (
        <Notice tone="info" title="This pool is too large for a preview">
          The change takes several approvals, and nobody can trade until it is done.
        </Notice>
      )}
    </>
  );
}
