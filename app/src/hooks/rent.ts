// What accounts cost at the node's rate of rent, which differs between networks and changes over time.
import { estimateEventRent } from "@lastcall/sdk";
import { useQuery } from "@tanstack/react-query";
import { formatSol } from "../lib/format";
import { client } from "../settings";

/** Bytes of data. A purchase opens a token account, and a market's figure includes its first deposit. */
export const BYTES = { wallet: 0, door: 138, purchase: 182, pass: 285, entrance: 305, market: 3_900 };

const EXAMPLE_SEATS = 400n;
/** Enough for the signatures and the priority of an action's transactions. */
const FEES = 200_000n;

type Account = keyof typeof BYTES;

function fetchRent(account: Account): Promise<bigint> {
  return client.rpc.getMinimumBalanceForRentExemption(BigInt(BYTES[account])).send();
}

/** The lamports that such an account must keep. Undefined until the node has said. */
export function useRent(account: Account): bigint | undefined {
  return useQuery({ queryKey: ["rent", account], queryFn: () => fetchRent(account) }).data;
}

/** "a deposit of about 0.00288 SOL", or "a small deposit of SOL" until the node has said. */
export function useDeposit(account: Account): string {
  const rent = useRent(account);
  return rent === undefined ? "a small deposit of SOL" : `a deposit of about ${formatSol(rent, "up")}`;
}

/** A sentence for a wallet that has run short of SOL. */
export async function describeSolNeeded(): Promise<string> {
  const [wallet, purchase, market, event] = await Promise.all([
    fetchRent("wallet"),
    fetchRent("purchase"),
    fetchRent("market"),
    estimateEventRent(client, EXAMPLE_SEATS),
  ]);
  const total = (rent: bigint): string => formatSol(wallet + rent + FEES, "up");
  return `About ${total(purchase)} covers a purchase, ${total(market)} a new market, and ${total(event)} an event of ${EXAMPLE_SEATS} seats.`;
}
