import { fetchTrades, findSaleAddress, type Party, type TradeKind, tradesToCsv } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { shorten } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { client } from "../../settings";
import { Card } from "../../ui/Card";
import { Choice } from "../../ui/Choice";
import { useWallet } from "../../wallet/connection";
import type { Outline } from "../market/outline";
import { Caveats, isWhole } from "./Caveats";
import { CsvButton } from "./CsvButton";
import { type Subject, useTrades } from "./queries";
import { describeVolume } from "./story";

const PAGE_SIZE = 20;
const MOST_SHOWN = 200;
const WHOSE = { all: "Everyone's", own: "Mine" };

const OCCASIONS: Partial<Record<TradeKind, string>> = {
  waking: "when the price reached the offer",
  liquidation: "in a liquidation",
  reprice: "at a price change",
  auction: "at the auction",
};

export function TradesCard({ subject, market }: { subject: Subject; market: Outline }): ReactNode {
  const wallet = useWallet()?.address;
  const [whose, setWhose] = useState<keyof typeof WHOSE>("all");
  const [count, setCount] = useState(PAGE_SIZE);
  const owner = whose === "own" ? wallet : undefined;
  const reading = useTrades(subject, MOST_SHOWN, owner);
  const nameOf = usePartyNames(market, wallet);
  const trades = reading.data?.recent ?? [];
  return (
    <Card title="Trades">
      {wallet && (
        <Choice label="Whose trades" look="tabs" options={WHOSE} value={whose} onChange={setWhose} />
      )}
      <Caveats readings={[reading]} />
      {trades.length === 0 && isWhole(reading) && (
        <p className="no-chart">{owner ? "This wallet has made no trade here." : "Nothing has traded."}</p>
      )}
      {trades.length > 0 && (
        <ul className="list">
          {trades
            .slice(-count)
            .reverse()
            .map((trade) => (
              <li key={`${trade.sequence} ${trade.index}`}>
                <p>{describeVolume(market, trade)}</p>
                <p className="note">
                  From {nameOf(trade.seller)} to {nameOf(trade.buyer)}
                  {OCCASIONS[trade.kind]?.replace(/^/, ", ")}
                </p>
                <p className="note">{formatDate(trade.time)}</p>
              </li>
            ))}
        </ul>
      )}
      {trades.length > count ? (
        <button className="button" onClick={() => setCount(count + PAGE_SIZE)}>
          Show more
        </button>
      ) : (
        trades.length === MOST_SHOWN && (
          <p className="note">These are the latest {MOST_SHOWN}. The file has them all.</p>
        )
      )}
      <CsvButton
        name={owner ? "my trades" : "trades"}
        read={() => fetchTrades(client, market.address, { owner, atLeast: subject.sequence })}
        write={tradesToCsv}
      />
    </Card>
  );
}

function usePartyNames({ address, creator }: Outline, wallet: Address | undefined): (party: Party) => string {
  const organisers = useSaleAddress(address, creator);
  const own = useSaleAddress(address, wallet);
  const names = new Map<Party | undefined, string>([
    ["pool", "the pool"],
    ["unknown", "someone who is not on record"],
    [organisers, "the organiser"],
    [own, "your sale"],
    [wallet, "you"],
  ]);
  return (party) => names.get(party) ?? shorten(party);
}

function useSaleAddress(market: Address, organiser: Address | undefined): Address | undefined {
  const queryFn = organiser ? () => findSaleAddress(client, market, organiser) : skipToken;
  return useQuery({ queryKey: ["sale address", market, organiser], queryFn }).data;
}
