import type { Sale, Snapshot } from "@lastcall/sdk";
import { memo, type ReactNode } from "react";
import type { Role } from "../../hooks/useRoute";
import { AuctionChart } from "./AuctionChart";
import { CurveChart } from "./CurveChart";
import { DepthChart } from "./DepthChart";
import { PriceChart } from "./PriceChart";

type Props = { snapshot: Snapshot; sale: Sale | null; role: Role };

/** A market's charts. They load on demand, so as not to hold up a purchase, and are not redrawn as the clock ticks. */
export default memo(function Charts({ snapshot, sale, role }: Props): ReactNode {
  const { market } = snapshot;
  return (
    <>
      {market.auction && <AuctionChart market={market} result={market.auction} isEvent={!!sale} />}
      <PriceChart snapshot={snapshot} sale={sale} role={role} />
      {role === "provider" && !!market.spot && <CurveChart snapshot={snapshot} />}
      {!market.auction && <DepthChart snapshot={snapshot} sale={sale} />}
    </>
  );
});
