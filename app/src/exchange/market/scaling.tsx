// Some tokens tell wallets to multiply their amounts. This app never does, so it says what a wallet will show.
import { type Amounts, fetchScaling, type Mint, type Scaling, toWalletAmount } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { formatCash, formatNumber, formatPercent } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { client } from "../../settings";
import { Notice } from "../../ui/Notice";

type Mints = Record<"cash" | "token", Mint | undefined>;

function useScaling(asset: Mint | undefined): Scaling | null {
  const { data } = useQuery({
    queryKey: ["scaling", asset?.mint],
    queryFn: asset ? () => fetchScaling(client, asset) : skipToken,
    staleTime: 60_000,
    refetchInterval: 60_000,
  });
  return data ?? null;
}

/** Gives a wallet's figures for amounts, such as "$101.31", or nothing where they are this app's too. */
function useWalletFigures({ cash, token }: Mints): (amounts: Partial<Amounts>) => string {
  const [cashScaling, tokenScaling] = [useScaling(cash), useScaling(token)];
  return ({ cash: atoms = 0n, tokens = 0n }) => {
    const [shownCash, shownTokens] = [
      toWalletAmount(atoms, cashScaling),
      toWalletAmount(tokens, tokenScaling),
    ];
    return [
      token && shownTokens !== tokens && `the tickets as ${formatNumber(shownTokens, token.decimals)}`,
      cash && shownCash !== atoms && `${formatCash(cash, atoms)} as ${formatCash(cash, shownCash)}`,
    ]
      .filter(Boolean)
      .join(", and ");
  };
}

/** Adds a wallet's figures to the sentence that reports a result. */
export type Report = (sentence: string, amounts: Partial<Amounts>) => string;

export function useWithWalletFigures(mints: Mints): Report {
  const figuresOf = useWalletFigures(mints);
  return (sentence, amounts) => {
    const figures = figuresOf(amounts);
    return figures ? `${sentence}. Your wallet shows ${figures}` : sentence;
  };
}

/** A note under a preview's amounts, if a wallet shows them differently. */
export function WalletFigures({ market, ...amounts }: { market: Mints } & Partial<Amounts>): ReactNode {
  const figures = useWalletFigures(market)(amounts);
  return figures && <p className="note">Your wallet shows {figures}.</p>;
}

const NOTICES = {
  cash: { title: "Your wallet shows this currency differently", each: "amount of money" },
  token: { title: "Your wallet counts these tickets differently", each: "number of tickets" },
};

export function ScalingNotices({ market }: { market: Mints }): ReactNode {
  return (["cash", "token"] as const).map((key) => (
    <ScalingNotice key={key} asset={market[key]} {...NOTICES[key]} />
  ));
}

function ScalingNotice({ asset, title, each }: { asset: Mint | undefined } & typeof NOTICES.cash): ReactNode {
  const scaling = useScaling(asset);
  if (!scaling) return null;
  return (
    <Notice tone="warning" title={title}>
      It multiplies each {each} on this page by {formatMultiplier(scaling.multiplier)}
      {outlookOf(scaling)}. Type amounts as this page shows them.
    </Notice>
  );
}

function outlookOf(scaling: Scaling): string {
  if (scaling.kind === "interest") {
    const rate = formatPercent(BigInt(Math.abs(scaling.yearlyBps)), 10_000n);
    return `, which ${scaling.yearlyBps < 0 ? "falls" : "grows"} with interest of ${rate} a year`;
  }
  const { next } = scaling;
  return next ? `, and by ${formatMultiplier(next.multiplier)} from ${formatDate(next.from)}` : "";
}

function formatMultiplier(multiplier: number): string {
  return multiplier.toLocaleString("en-US", { maximumSignificantDigits: 7 });
}
