import { createClient } from "@lastcall/sdk";

type Environment = {
  VITE_RPC_URL: string;
  VITE_PROGRAM_ADDRESS: string;
  VITE_CHAIN: `solana:${string}`;
} & Partial<
  Record<
    `VITE_${"WEBSOCKET_URL" | "PRIORITY_FEE" | "CASH_MINT" | "CASH_SYMBOL" | "TICKET_MINT" | "HAS_FAUCET"}`,
    string
  >
>;

const environment = import.meta.env as unknown as Environment;

export const settings = {
  chain: environment.VITE_CHAIN,
  /** The one currency that the operator vouches for, and so the only one shown with a symbol. */
  cashMint: environment.VITE_CASH_MINT,
  cashSymbol: environment.VITE_CASH_SYMBOL,
  ticketMint: environment.VITE_TICKET_MINT,
  hasFaucet: environment.VITE_HAS_FAUCET !== undefined,
};

export const client = createClient({
  url: environment.VITE_RPC_URL,
  websocketUrl: environment.VITE_WEBSOCKET_URL,
  programAddress: environment.VITE_PROGRAM_ADDRESS,
  priorityFee: BigInt(environment.VITE_PRIORITY_FEE ?? 0),
});
