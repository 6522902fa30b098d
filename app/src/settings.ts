import { type Client, createClient, type Pace, parseAddress } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { delay } from "./hooks/delay";

type Environment = {
  VITE_RPC_URL: string;
  VITE_PROGRAM_ADDRESS: string;
  VITE_CHAIN: `solana:${string}`;
} & Partial<
  Record<
    `VITE_${"WEBSOCKET_URL" | "SERVER_URL" | "BOX_OFFICE_ADDRESS" | "ORGANISERS" | "PRIORITY_FEE" | "PRIORITY_CAP" | "PACE" | "CASH_MINT" | "CASH_SYMBOL" | "TICKET_MINT" | "HAS_FAUCET" | "CAN_SKIP_AHEAD"}`,
    string
  >
>;

const environment = import.meta.env as unknown as Environment;

export const settings = {
  chain: environment.VITE_CHAIN,
  rpcUrl: environment.VITE_RPC_URL,
  /** The one currency that the operator vouches for, and so the only one shown with a symbol. */
  cashMint: environment.VITE_CASH_MINT?.trim(),
  cashSymbol: environment.VITE_CASH_SYMBOL,
  ticketMint: environment.VITE_TICKET_MINT?.trim(),
  hasFaucet: environment.VITE_HAS_FAUCET !== undefined,
  canSkipAhead: environment.VITE_CAN_SKIP_AHEAD !== undefined,
  /** Those whose markets are listed. Undefined if everyone's are. */
  organisers: orHalt(organisers),
};

export const client = orHalt(connect);

/** With a bad setting no page can be drawn, so the reason takes its place. */
function orHalt<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    document.body.textContent = `This site is set up wrongly. ${(error as Error).message}.`;
    throw error;
  }
}

function connect(): Client {
  return createClient({
    url: environment.VITE_RPC_URL,
    websocketUrl: given("VITE_WEBSOCKET_URL"),
    serverUrl: given("VITE_SERVER_URL"),
    programAddress: environment.VITE_PROGRAM_ADDRESS,
    boxOfficeAddress: given("VITE_BOX_OFFICE_ADDRESS"),
    priorityFee: wholeNumber("VITE_PRIORITY_FEE"),
    priorityCap: wholeNumber("VITE_PRIORITY_CAP"),
    pace: pace(),
    onDelay: delay.set,
  });
}

function organisers(): Address[] | undefined {
  const entries = given("VITE_ORGANISERS")?.match(/[^\s,;]+/g) ?? undefined;
  return entries?.map((entry, index) => parseAddress(entry, `Entry ${index + 1} of VITE_ORGANISERS`));
}

/** An empty setting is one left out. */
function given(name: keyof Environment): string | undefined {
  const text = environment[name]?.trim();
  return text === "" ? undefined : text;
}

function wholeNumber(name: keyof Environment): bigint | undefined {
  const text = given(name);
  if (text && !/^\d+$/.test(text)) throw new Error(`${name} must be a whole number`);
  return text ? BigInt(text) : undefined;
}

function pace(): boolean | Pace {
  const text = given("VITE_PACE") ?? "on";
  if (text === "on" || text === "off") return text === "on";
  const [, requests, ofOneMethod, seconds] = (/^(\d+), *(\d+), *(\d+)$/.exec(text) ?? []).map(Number);
  if (requests && ofOneMethod && seconds)
    return { requests, requestsOfOneMethod: ofOneMethod, windowMs: seconds * 1_000 };
  throw new Error(
    "VITE_PACE must be on, off, or requests, requests of one method and seconds, such as 90,36,10",
  );
}
