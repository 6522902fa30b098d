import { formatAmount, type Market, type Position, vote } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { formatCash, symbolOf } from "../../lib/format";
import { readAmount } from "../../lib/input";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField } from "../../ui/Field";
import { RequestForm } from "./RequestForm";
import { SpotFact } from "./SpotFact";
import { priceOfVote, voteForPrice } from "./votes";

export function VoteForm({ market }: { market: Market; position: Position }): ReactNode {
  const [text, setText] = useState("");
  const { cMin, cMax } = market.terms;
  const lowest = formatCash(market.cash, priceOfVote(market, cMax), "up");
  const highest = formatCash(market.cash, priceOfVote(market, cMin), "down");
  const price = readAmount(text, market.cash.decimals, (value) => {
    const exponent = value > 0n ? voteForPrice(market, value) : 0n;
    return (exponent < cMin || exponent > cMax) && `Ask for a price from ${lowest} to ${highest}`;
  });
  const exponent = price.value && voteForPrice(market, price.value);
  const isAtOnce = market.pool === "invited";

  return (
    <RequestForm
      market={market}
      label="Vote"
      change={exponent ? { vote: exponent } : undefined}
      send={vote}
      done={() => (isAtOnce ? "Your vote is in effect" : "Your vote counts from the next boundary")}
    >
      <p className="muted">
        {isAtOnce
          ? "Your vote takes effect at once. The price follows the providers' votes, weighted by their share, and yours stands until you change it."
          : "Each boundary moves the price towards the providers' votes, weighted by their share. A large move can take several boundaries, and your vote stands until you change it."}
      </p>
      <AmountField
        label="Price you ask for"
        required
        unit={symbolOf(market.cash)}
        value={text}
        onChange={setText}
        error={price.error}
      />
      <Facts>
        {!isAtOnce && <SpotFact market={market} />}
        <Fact label="Your vote as an exponent">{exponent ? `c = ${formatAmount(exponent, 9)}` : "–"}</Fact>
      </Facts>
    </RequestForm>
  );
}
