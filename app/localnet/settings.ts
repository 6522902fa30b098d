import type { Localnet } from "./localnet.ts";

/** The app's settings in development. Without a server it reads everything from the node. */
export function settingsFor(net: Localnet, serverUrl?: string): Record<string, string> {
  return {
    VITE_RPC_URL: net.url,
    VITE_WEBSOCKET_URL: net.websocket_url,
    VITE_PROGRAM_ADDRESS: net.program_id,
    VITE_BOX_OFFICE_ADDRESS: net.box_office_id,
    VITE_PACE: "off",
    VITE_CHAIN: "solana:localnet",
    VITE_CASH_MINT: net.cash_mint,
    VITE_CASH_SYMBOL: "$",
    VITE_TICKET_MINT: net.token_mint,
    VITE_HAS_FAUCET: "yes",
    ...(serverUrl !== undefined && { VITE_SERVER_URL: serverUrl }),
    ...(net.validator === "surfpool" && { VITE_CAN_SKIP_AHEAD: "yes" }),
  };
}
