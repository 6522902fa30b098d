// Routes live in the URL's fragment, so that any static host can serve the app.
import { type Address, isAddress } from "@solana/kit";
import { useSyncExternalStore } from "react";

export type Role = "fan" | "provider";

export type Route =
  { page: "markets" | "create" | "unknown" } | { page: "market"; address: Address; role: Role };

export const LINKS = {
  markets: "#/",
  create: "#/create",
  market: (address: Address): string => `#/market/${address}`,
  provide: (address: Address): string => `#/market/${address}/provide`,
};

function subscribe(listener: () => void): () => void {
  window.addEventListener("hashchange", listener);
  return () => {
    window.removeEventListener("hashchange", listener);
  };
}

export function useRoute(): Route {
  const hash = useSyncExternalStore(subscribe, () => window.location.hash);
  if (hash === "" || hash === LINKS.markets) return { page: "markets" };
  if (hash === LINKS.create) return { page: "create" };
  const [, address, provide] = /^#\/market\/(\w+)(\/provide)?$/.exec(hash) ?? [];
  if (address && isAddress(address)) return { page: "market", address, role: provide ? "provider" : "fan" };
  return { page: "unknown" };
}
