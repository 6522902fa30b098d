import { listOtherAccounts, type Mint, moveToAssociated, type OtherAccount } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { formatAmounts, type HeldUnits } from "../../lib/format";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { AddressText } from "../../ui/AddressText";
import { Card } from "../../ui/Card";
import { useWallet } from "../../wallet/connection";

const SHOWN = 3;

export function useOtherAccounts(asset: Mint | undefined): OtherAccount[] {
  const owner = useWallet()?.address;
  const { data } = useQuery({
    queryKey: ["other accounts", asset?.mint, owner],
    queryFn: owner && asset ? () => listOtherAccounts(client, asset, owner) : skipToken,
    staleTime: 60_000,
    refetchInterval: 60_000,
  });
  return data ?? [];
}

/** Tickets and money that the wallet holds outside its associated accounts, and a button to bring each in. */
export function OtherAccounts({ market }: { market: HeldUnits }): ReactNode {
  const [tickets, money] = [useOtherAccounts(market.token), useOtherAccounts(market.cash)];
  const rows = [
    ...tickets
      .slice(0, SHOWN)
      .map(({ address, amount }) => ({ address, asset: market.token, cash: 0n, tokens: amount })),
    ...money
      .slice(0, SHOWN)
      .map(({ address, amount }) => ({ address, asset: market.cash, cash: amount, tokens: 0n })),
  ];
  if (rows.length === 0) return null;
  return (
    <Card title="In another account of yours" className="highlight">
      <p className="muted">
        This app uses your wallet's main account for each token. Move these there to use them.
      </p>
      <ul className="list">
        {rows.map(({ address, asset, ...amounts }) => {
          const what = formatAmounts(market, amounts);
          const move: Work = async (signing) => {
            await moveToAssociated(client, { ...signing, asset, from: address });
            return `You moved ${what} to your main account`;
          };
          return (
            <li key={address}>
              <ActionForm label="Move" look="inline" work={move}>
                <strong>{what}</strong>
              </ActionForm>
              <AddressText address={address} label="account's address" />
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
