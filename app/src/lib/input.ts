import {
  findAddressInText,
  foldName,
  formatAmount,
  isLastcallError,
  nameFault,
  NATIVE_MINT,
  parseAddress,
  parseAmount,
} from "@lastcall/sdk";
import type { Address } from "@solana/kit";

/** What a field means, or why it is refused. An empty field has neither. */
export type Reading<Value = bigint> = { value?: Value; error?: string };

/** `check` gives the reason, if there is one, why a well-formed amount will not do. */
export function readAmount(
  text: string,
  decimals: number,
  check?: (value: bigint) => string | false | undefined,
): Reading {
  const reading = read(text, () => parseAmount(text, decimals));
  const error = reading.value !== undefined && check?.(reading.value);
  return error ? { error } : reading;
}

function read<Value>(text: string, parse: (text: string) => Value): Reading<Value> {
  if (text.trim() === "") return {};
  try {
    return { value: parse(text) };
  } catch (error) {
    if (isLastcallError(error)) return { error: error.message };
    throw error;
  }
}

export function aboveZero(value: bigint): string | false {
  return value === 0n && "Enter more than zero";
}

export function readTickets(text: string): Reading {
  return readAmount(text, 0, aboveZero);
}

export function readName(text: string, maxBytes?: number): Reading<string> {
  const name = text.trim();
  if (name === "") return {};
  const error = nameFault(name, maxBytes);
  return error ? { error } : { value: name };
}

export function readAddress(text: string): Reading<Address> {
  const { value, error } = read(findAddressInText(text) ?? text, parseAddress);
  // To a fan, "an address" alone could be any kind.
  return { value, error: error?.replace("an address", "a Solana address") };
}

/** A mint's address, or "SOL". */
export function readCurrency(text: string): Reading<Address> {
  return foldName(text) === "sol" ? { value: NATIVE_MINT } : readAddress(text);
}

/** Text that `readAmount` reads back as `atoms`: "1.234" alone would be refused as ambiguous. */
export function toInput(atoms: bigint, decimals: number): string {
  return formatAmount(atoms, decimals).replace(/\.\d{3}$/, "$&0");
}
