// Routes live in the URL's fragment, so that any static host can serve the app.
import { readLinkPaths } from "@lastcall/sdk";
import { type Address, isAddress } from "@solana/kit";
import { useEffect, useState } from "react";

export type Role = "fan" | "provider";

export type Route =
  | { page: "markets" | "tickets" | "newEvent" | "create" | "doorSetup" | "unknown" | "notAnAddress" }
  | { page: "market"; address: Address; role: Role }
  | { page: "record" | "sale" | "pass" | "entrance" | "door"; address: Address }
  | { page: "passLink" | "doorLink"; link: string };

const PLAIN = new Map<string, Route>([
  ["", { page: "markets" }],
  ["tickets", { page: "tickets" }],
  ["organise", { page: "newEvent" }],
  ["create", { page: "create" }],
  ["door", { page: "doorSetup" }],
]);

const BY_ADDRESS = { organise: "sale", pass: "pass", entrance: "entrance", door: "door" } as const;

/** A secret code is at least this long. Its first line, if it was wrapped, can pass for an address. */
const CODE_LENGTH = 85;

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
  record: (address: Address): string => `#/market/${address}/record`,
};

/** A link to share, without the tracking text that this page may have been opened with. */
export function wholeLink(fragment: string): string {
  return window.location.origin + window.location.pathname + fragment;
}

/** It ignores `history.replaceState`, so a page can change its own address and stay as it is. */
export function useRoute(): Route {
  const [route, setRoute] = useState(() => routeOf(window.location.hash));
  useEffect(() => {
    const follow = (): void => setRoute(routeOf(window.location.hash));
    follow();
    window.addEventListener("hashchange", follow);
    return () => window.removeEventListener("hashchange", follow);
  }, []);
  return route;
}

export function routeOf(hash: string): Route {
  const [across, upToBreak] = readLinkPaths(hash);
  const [section = "", name = ""] = across;
  const hasSecret = section === "pass" || section === "door";
  const route = hasSecret && name.length >= CODE_LENGTH ? undefined : (match(across) ?? match(upToBreak));
  if (route) return route;
  // The page says so if the code is damaged.
  if (hasSecret) return { page: `${section}Link`, link: hash };
  return { page: ["market", "organise", "entrance"].includes(section) && name ? "notAnAddress" : "unknown" };
}

function match([section = "", address, ...rest]: string[]): Route | undefined {
  if (address === undefined) return PLAIN.get(section);
  if (!isAddress(address)) return undefined;
  const tab = rest.join("/");
  if (section === "market" && (tab === "" || tab === "provide"))
    return { page: "market", address, role: tab ? "provider" : "fan" };
  if (section === "market" && tab === "record") return { page: "record", address };
  if (tab || !Object.hasOwn(BY_ADDRESS, section)) return undefined;
  return { page: BY_ADDRESS[section as keyof typeof BY_ADDRESS], address };
}
