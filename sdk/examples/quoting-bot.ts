// Keeps a bid and an ask around a price of its owner's, and leans them against the stock that it has built up.
// It can be killed at any moment: its file holds the stock together with the last event that the stock counts.
//
//   npx jiti bot.mts --url URL --program ADDRESS --market ADDRESS --keypair FILE --price 50 --state bot.json
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import * as sdk from "@lastcall/sdk";
import { createKeyPairSignerFromBytes } from "@solana/kit";

const QUOTE_LOTS = 2n;
/** The most lots that it buys, or sells, on balance. */
const MAX_STOCK = 10n;
const HALF_SPREAD_BPS = 200n;
/** Each lot that it has bought lowers both quotes by this much, and each that it has sold raises them. */
const LEAN_BPS = 50n;

/** `stock` is the lots bought less those sold, up to the market's event numbered `sequence`. */
type State = { sequence: bigint; stock: bigint };

const text = { type: "string" } as const;
const { values } = parseArgs({
  options: { url: text, program: text, market: text, keypair: text, price: text, state: text, poll: text },
});

function required(name: keyof typeof values): string {
  const value = values[name];
  if (value === undefined) throw new Error(`--${name} is missing`);
  return value;
}

// It has no serverUrl, because the prices that it signs depend on the fills that it reads.
const client = sdk.createClient({ url: required("url"), programAddress: required("program") });
const address = sdk.parseAddress(required("market"), "--market");
const stateFile = required("state");
const { cashDecimals } = await sdk.fetchMarketFacts(client, address);
// Anyone can stage a false spot, so the bot never looks at it.
const price = sdk.parseAmount(required("price"), cashDecimals);
const owner = await createKeyPairSignerFromBytes(readKey(required("keypair")));

/** The parser's own error would quote a part of the key. */
function readKey(file: string): Uint8Array {
  const content = readFileSync(file, "utf8");
  try {
    return Uint8Array.from(JSON.parse(content) as number[]);
  } catch {
    throw new Error(`${file} is not a Solana key file`);
  }
}

/** On its first run it counts from now. */
async function load(): Promise<State> {
  if (!existsSync(stateFile))
    return { sequence: (await sdk.fetchMarket(client, address)).sequence, stock: 0n };
  const { sequence, stock } = JSON.parse(readFileSync(stateFile, "utf8")) as Record<keyof State, string>;
  return { sequence: BigInt(sequence), stock: BigInt(stock) };
}

/** A rename happens wholly or not at all, so a crash leaves the old state or the new. */
function save({ sequence, stock }: State): void {
  writeFileSync(`${stateFile}.new`, JSON.stringify({ sequence: String(sequence), stock: String(stock) }));
  renameSync(`${stateFile}.new`, stateFile);
}

function quotesFor(stock: bigint): sdk.NewOrder[] {
  const priceAt = (bps: bigint): bigint => (price * (10_000n + bps - stock * LEAN_BPS)) / 10_000n;
  const lotsWithin = (room: bigint): bigint => (room < QUOTE_LOTS ? room : QUOTE_LOTS);
  const quotes: sdk.NewOrder[] = [
    { side: "buy", lots: lotsWithin(MAX_STOCK - stock), price: priceAt(-HALF_SPREAD_BPS) },
    { side: "sell", lots: lotsWithin(MAX_STOCK + stock), price: priceAt(HALF_SPREAD_BPS) },
  ];
  return quotes.filter(({ lots }) => lots > 0n);
}

/** One instruction takes back all of the wallet's orders, with what they have earned, and places the new ones. */
async function replaceOrders(quotes: sdk.NewOrder[]): Promise<void> {
  const { market, orders, now } = await sdk.fetchSnapshot(client, address);
  if (sdk.stageOf(market, now) !== "open") return;
  const cancel = orders.filter((order) => order.owner === owner.address);
  await sdk.updateOrders(client, { market, owner, cancel, place: quotes });
}

let { sequence, stock } = await load();
let isQuoting = false;
const batches = sdk.followTrades(client, address, {
  owner: owner.address,
  after: sequence,
  pollIntervalMs: Number(values.poll ?? 2_000),
  onError: ({ message }) => console.error(message),
});

for await (const { trades, gaps, isClosed, ...batch } of batches) {
  if (gaps.length > 0) {
    if (!isClosed) await replaceOrders([]);
    throw new Error(`The stock is no longer known: ${gaps.map(sdk.describeGap).join("; ")}`);
  }
  sequence = batch.sequence;
  for (const { buyer, seller, lots, price: paid } of trades) {
    stock += (buyer === owner.address ? lots : 0n) - (seller === owner.address ? lots : 0n);
    console.log(
      `${buyer === owner.address ? "Bought" : "Sold"} ${lots} at ${sdk.formatAmount(paid, cashDecimals)}`,
    );
  }
  save({ sequence, stock });
  if (!isClosed && (trades.length > 0 || !isQuoting)) await replaceOrders(quotesFor(stock));
  isQuoting = true;
}
