import { fetchTakings, type MarketResult, type SaleBooks, takingsToCsv, type Volume } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { count, formatCash } from "../../lib/format";
import { client } from "../../settings";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { useWallet } from "../../wallet/connection";
import { outlineOf } from "../market/outline";
import { Caveats } from "./Caveats";
import { CsvButton } from "./CsvButton";
import { type Subject, useResult, useTakings } from "./queries";
import { less } from "./story";

type Props = { subject: Subject; organiser: Address; isKnownToSell?: boolean };

/** An organiser's own sales, apart from resales. Unless it `isKnownToSell`, the card waits to find a sale. */
export function TakingsCard({ subject, organiser, isKnownToSell = false }: Props): ReactNode {
  const isOwn = useWallet()?.address === organiser;
  const [reading, result] = [useTakings(subject, organiser), useResult(subject)];
  const { data: takings, isPartial } = reading;
  if (!isKnownToSell && !(takings && takings.seats + takings.sold.lots > 0n)) return null;
  return (
    <Card title={isOwn ? "Your own sales" : "The organiser's own sales"}>
      <Caveats readings={[reading]} />
      {takings && !isPartial && (
        <Figures takings={takings} result={result.isPartial ? undefined : result.data} isOwn={isOwn} />
      )}
      <CsvButton
        name="sales"
        read={() => fetchTakings(client, subject.address, { organiser, atLeast: subject.sequence })}
        write={takingsToCsv}
      />
    </Card>
  );
}

type FiguresProps = { takings: SaleBooks; result: MarketResult | undefined; isOwn: boolean };

function Figures({ takings, result, isOwn }: FiguresProps): ReactNode {
  const { sold, inAuction, paid, owed, other } = takings;
  const cash = (atoms: bigint): string => formatCash(outlineOf(takings.market).cash, atoms);
  const seats = ({ lots, cash: atoms }: Volume, noun = "seat"): string =>
    lots > 0n ? `${count(lots, noun)} for ${cash(atoms)}` : "None";
  const whom = isOwn ? "you" : "the organiser";
  return (
    <Facts>
      {inAuction.lots > 0n && (
        <>
          <Fact label="Before the auction">{seats(less(sold, inAuction))}</Fact>
          <Fact label="At the auction">{seats(inAuction)}</Fact>
        </>
      )}
      <Fact label="Sold in all">{seats(sold)}</Fact>
      {other > 0n && (
        <Fact label="Other money" note="Sent to the sale, or earned by trades that are not on record">
          {cash(other)}
        </Fact>
      )}
      {owed > 0n && <Fact label="Still to collect">{cash(owed)}</Fact>}
      <Fact label={`Paid to ${whom}`} className="total">
        {cash(paid)}
      </Fact>
      <Fact label="Resales" note="All other trades of these tickets. They earn the sale nothing">
        {result?.sequence === takings.sequence ? seats(less(result.volume, sold), "ticket") : "…"}
      </Fact>
    </Facts>
  );
}
