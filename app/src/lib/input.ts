import { formatAmount, isLastcallError, parseAmount } from "@lastcall/sdk";
import { type Address, isAddress } from "@solana/kit";

/** What a field means, or why it is refused. An empty field has neither. */
export type Reading<Value = bigint> = { value?: Value; error?: string };

/** `check` gives the reason, if there is one, why a well-formed amount will not do. */
export function readAmount(
  text: string,
  decimals: number,
  check?: (value: bigint) => string | false | undefined,
): Reading {
  if (text.trim() === "") return {};
  try {
    const value = parseAmount(text, decimals);
    const error = check?.(value);
    return error ? { error } : { value };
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

export function readAddress(text: string): Reading<Address> {
  const trimmed = text.trim();
  if (trimmed === "") return {};
  return isAddress(trimmed) ? { value: trimmed } : { error: "That is not a Solana address" };
}

/** Text that `readAmount` reads back as `atoms`: "1.234" alone would be refused as ambiguous. */
export function toInput(atoms: bigint, decimals: number): string {
  return formatAmount(atoms, decimals).replace(/\.\d{3}$/, "$&0");
}
