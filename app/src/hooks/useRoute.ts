// Routes live in the URL's fragment, so that any static host can serve the app.
import { type Address, isAddress } from "@solana/kit";
import { useSyncExternalStore } from "react";

export type Role = "fan" | "provider";

export type Route =
  | { page: "markets" | "tickets" | "newEvent" | "create" | "unknown" | "notAnAddress" }
  | { page: "market"; address: Address; role: Role }
  | { page: "sale" | "pass" | "entrance" | "door"; address: Address }
  | { page: "doorSetup"; code: string };

const BY_ADDRESS = { organise: "sale", pass: "pass", entrance: "entrance", door: "door" } as const;

export const LINKS = {
  markets: "#/",
  newEvent: "#/organise",
  sale: (address: Address): string => `#/organise/${address}`,
  tickets: "#/tickets",
  pass: (address: Address): string => `#/pass/${address}`,
  entrance: (market: Address): string => `#/entrance/${market}`,
  doors: "#/door",
  /** With its secret code it appoints a phone, and with its key's address it opens on one that has the code. */
  door: (codeOrKey: string): string => `#/door/${codeOrKey}`,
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
  if (hash === LINKS.tickets) return { page: "tickets" };
  // A pasted link or address often brings white space with it.
  const path = hash.replace(/%(20|09|0A|0D|C2%A0|E2%80%8B)/gi, "");
  const [, section, name = ""] = /^#\/(organise|pass|entrance|door)(?:\/([^/]*)\/?)?$/.exec(path) ?? [];
  if (isAddress(name)) return { page: BY_ADDRESS[section as keyof typeof BY_ADDRESS], address: name };
  if (section === "door") return { page: "doorSetup", code: name };
  const [, address, provide] = /^#\/market\/([^/]+)(\/provide)?\/?$/.exec(path) ?? [];
  if (!address) return { page: "unknown" };
  if (!isAddress(address)) return { page: "notAnAddress" };
  return { page: "market", address, role: provide ? "provider" : "fan" };
}
