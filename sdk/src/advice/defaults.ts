// The bounds that are signed when the caller names none, to the atom those of crates/engine/src/defaults.rs.
// Anyone can stage spot, so a bound on a provider's funds comes from a price of its own: one that it names, or else
// its floor or its entry price.
import { addSlippage, DEFAULT_SLIPPAGE_BPS, subtractSlippage } from "../amounts.js";
import type { SpotBounds } from "../generated/index.js";
import { amount, exitKind, nullable, positiveAmount } from "../input/values.js";
import {
  BILLION,
  bitsOf,
  ceiling,
  dividedUp,
  fromFixed,
  greatest,
  least,
  snapped,
  U64_MAX,
} from "../numbers.js";
import { depositCash, type Market } from "../read/market.js";
import type { Exit, Position } from "../views/positions.js";

/** A deposit's price may lie this far, in percent, from the one that its provider names. */
export const DEPOSIT_PRICE_PERCENT = 5n;
/** A frozen provider's lower floor waits for this percentage of its named price, or else of its old floor. */
export const THAW_MIN_SPOT_PERCENT = 80n;
/** A liquidation sells no lot under this percentage of the highest price known. */
export const LIQUIDATION_MIN_SPOT_PERCENT = 90n;

const DEPOSIT_PRICE_BPS = DEPOSIT_PRICE_PERCENT * 100n;

export type Priced = {
  /** What the provider says that a lot is worth, in cash atoms. Never copy it from spot, which anyone can move. */
  price?: bigint;
};

/** What a caller may say about the least spot at which a floor or a liquidation acts. */
export type MinSpotOptions = Priced & {
  /** This bound replaces the default. Beside `price`, the higher bound counts. */
  minSpot?: bigint;
};

type ExitOptions = MinSpotOptions & { position?: Position | null };

export type DepositBounds = {
  /** What the deposit takes if the market stays as it is. */
  cash: bigint;
  minCash: bigint;
  maxCash: bigint;
};

/** The rule for every `price` of a provider's. */
export const namedPrice = nullable(positiveAmount);

/** Whether spot is far under this provider's floor, in a pool so small that anyone could have put it there. */
export function isSpotDoubtful(market: Market, { floor, standing }: Position): boolean {
  const { cash, lots } = market.account.state.pool.reserves;
  const isFarUnder = (spotBits(market) * 2n) >> 64n < floor;
  // Selling into a staged crash swells the pool's lots for nothing, but not its cash.
  const isSmall =
    fromFixed(lots).digits * 10n < fromFixed(standing.lots).digits || cash.whole < standing.cash / 10n;
  return isFarUnder && isSmall;
}

/** Whether spot is as near to `price` as a deposit that named it would demand. */
export function isSpotNear(market: Market, price: bigint): boolean {
  const spot = wholeSpot(market);
  return subtractSlippage(price, DEPOSIT_PRICE_BPS) <= spot && spot <= raised(price, DEPOSIT_PRICE_BPS);
}

/** Whether the program would find spot under `minSpot`. It forgives 2^-51 of it, so that a tie is met. */
export function isSpotUnder(market: Market, minSpot: bigint): boolean {
  return spotBits(market) < (minSpot << 64n) - (minSpot << 13n);
}

/** The `minSpot` that a new floor is signed with: zero, unless it is a lower one or the caller names a bound. */
export function defaultFloorMinSpot(
  _market: Market,
  position: Position,
  floor: bigint,
  options: MinSpotOptions = {},
): bigint {
  const isLower = amount(floor, "floor") < position.floor;
  return chooseMinSpot(options, (price) => {
    if (!isLower) return 0n;
    const toThaw = percentOf(price ?? position.floor, THAW_MIN_SPOT_PERCENT);
    return position.isFrozen ? toThaw : greatest(toThaw, position.floor);
  });
}

/**
 * A `minSpot` that rests on spot alone.
 *
 * @deprecated Pass `{ position, price }` as a third argument. Anyone can stage spot, so this protects little.
 */
export function defaultExitMinSpot(market: Market, kind: Exit["kind"]): bigint;
/** The `minSpot` that an exit is signed with. With neither `position` nor `price`, it rests on spot alone. */
export function defaultExitMinSpot(
  market: Market,
  kind: Exit["kind"],
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Only the call without options is deprecated.
  options: ExitOptions | undefined,
): bigint;
export function defaultExitMinSpot(
  market: Market,
  kind: Exit["kind"],
  { position, ...options }: ExitOptions = {},
): bigint {
  const isSale = exitKind(kind, "kind") === "liquidate";
  return chooseMinSpot(options, (price) => {
    const own = price ?? greatest(position?.floor ?? 0n, position?.entryPrice ?? 0n);
    return isSale ? percentOf(greatest(own, wholeSpot(market)), LIQUIDATION_MIN_SPOT_PERCENT) : 0n;
  });
}

function chooseMinSpot(options: MinSpotOptions, boundAt: (price: bigint | null) => bigint): bigint {
  const price = namedPrice(options.price, "price") ?? null;
  const minSpot = nullable(amount)(options.minSpot, "minSpot");
  return price === null ? (minSpot ?? boundAt(null)) : greatest(minSpot ?? 0n, boundAt(price));
}

/** Spot, give or take `bps`, in an invited pool. An open pool's requests wait, so today's spot binds none. */
export function defaultSpotBounds(market: Market, bps: bigint = DEFAULT_SLIPPAGE_BPS): SpotBounds | null {
  if (market.pool !== "invited" || market.providers === 0) return null;
  const spot = snapped(spotBits(market));
  return { least: subtractSlippage(spot >> 64n, bps), most: raised(ceiling(spot), bps) };
}

/** A deposit's `minCash`: just under what it would take. A first one takes `maxCash`, so nobody who gets in ahead sets its ratio. */
export function defaultMinCash(
  market: Market,
  { lots, maxCash }: { lots: bigint; maxCash: bigint },
  bps: bigint = DEFAULT_SLIPPAGE_BPS,
): bigint {
  return subtractSlippage(depositCash(market, lots) ?? amount(maxCash, "maxCash"), bps);
}

/**
 * A deposit's bounds, the tightest of three: 1% around what a deposit takes, 5% around `price`, and the caller's own bounds. A first
 * deposit opens the pool at `price`. If `cash` lies outside the result, the deposit cannot go through.
 */
export function defaultDepositBounds(
  market: Market,
  deposit: { lots: bigint; price: bigint; minCash?: bigint; maxCash?: bigint },
): DepositBounds {
  const { lots, price, minCash = 0n, maxCash = U64_MAX } = deposit;
  const billionths = positiveAmount(price, "price") * amount(lots, "lots") * market.c;
  // Rounded up, so that a first deposit's spot does not fall short of a floor at that price.
  const fair = least(dividedUp(billionths, BILLION), U64_MAX);
  const cash = depositCash(market, lots) ?? least(fair, amount(maxCash, "maxCash"));
  const most = market.providers === 0 ? cash : least(raised(cash), raised(fair, DEPOSIT_PRICE_BPS));
  const fewest = greatest(subtractSlippage(cash), subtractSlippage(fair, DEPOSIT_PRICE_BPS));
  return {
    cash,
    minCash: greatest(fewest, amount(minCash, "minCash")),
    maxCash: least(most, amount(maxCash, "maxCash")),
  };
}

function spotBits({ account }: Market): bigint {
  return bitsOf(account.state.pool.point.spot);
}

function wholeSpot(market: Market): bigint {
  return market.providers > 0 ? spotBits(market) >> 64n : 0n;
}

function raised(cash: bigint, bps?: bigint): bigint {
  return least(addSlippage(cash, bps), U64_MAX);
}

function percentOf(price: bigint, percent: bigint): bigint {
  return (price * percent) / 100n;
}
