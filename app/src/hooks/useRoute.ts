// Routes live in the URL's fragment, so that any static host can serve the app.
import { type Address, isAddress } from "@solana/kit";
import { useSyncExternalStore } from "react";

export type Role = "fan" | "provider";

export type Route =
  | { page: "markets" | "newEvent" | "create" | "unknown" | "notAnAddress" }
  | { page: "market"; address: Address; role: Role }
  | { page: "sale"; address: Address };

export const LINKS = {
  markets: "#/",
  newEvent: "#/organise",
  sale: (address: Address): string => `#/organise/${address}`,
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
  if (hash === LINKS.newEvent) return { page: "newEvent" };
  if (hash === LINKS.create) return { page: "create" };
  // A pasted link or address often brings white space with it.
  const path = hash.replace(/%(20|09|0A|0D|C2%A0|E2%80%8B)/gi, "");
  const [, sale = ""] = /^#\/organise\/([^/]+)\/?$/.exec(path) ?? [];
  if (isAddress(sale)) return { page: "sale", address: sale };
  const [, address, provide] = /^#\/market\/([^/]+)(\/provide)?\/?$/.exec(path) ?? [];
  if (!address) return { page: "unknown" };
  if (!isAddress(address)) return { page: "notAnAddress" };
  return { page: "market", address, role: provide ? "provider" : "fan" };
}
