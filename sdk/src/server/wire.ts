// Reads a server's JSON, which is outside input, into the SDK's types. A field that no reader names is left out.
import type { Address, Signature } from "@solana/kit";
import { isObject } from "../input/values.js";
import { isTime } from "../record/facts.js";

/** Returns the value to use, or throws `Nonsense`. `name` is the field's. */
export type Reader<Value> = (value: unknown, name: string) => Value;

/** What is wrong with a server's answer, in words that follow the server's name. */
export class Nonsense extends Error {}

export function ensure(isSound: boolean, what: string): asserts isSound {
  if (!isSound) throw new Nonsense(`gave an answer with bad ${what}`);
}

export function checking<Value>(inner: Reader<Value>, isSound: (value: Value) => boolean): Reader<Value> {
  return (given, name) => {
    const value = inner(given, name);
    ensure(isSound(value), name);
    return value;
  };
}

export function mapping<From, To>(inner: Reader<From>, convert: (value: From) => To): Reader<To> {
  return (value, name) => convert(inner(value, name));
}

function when<Value>(accepts: (value: unknown) => boolean): Reader<Value> {
  return checking((value) => value as Value, accepts);
}

function matching<Text extends string = string>(pattern: RegExp): Reader<Text> {
  return when((value) => typeof value === "string" && pattern.test(value));
}

export const flag = when<boolean>((value) => typeof value === "boolean");
export const text = matching(/^.{0,512}$/s);
export const address = matching<Address>(/^[1-9A-HJ-NP-Za-km-z]{32,44}$/);
export const signature = matching<Signature>(/^[1-9A-HJ-NP-Za-km-z]{64,88}$/);
/** Amounts come as strings, of up to 128 bits. */
export const amount = mapping(matching(/^\d{1,39}$/), BigInt);
export const signedAmount = mapping(matching(/^-?\d{1,39}$/), BigInt);
/** Numbers of events and of orders come as JSON numbers, which the parser has made bigints. */
export const serial = when<bigint>((value) => typeof value === "bigint" && value >= 0n && value < 2n ** 64n);
export const time = checking(serial, isTime);

export function count(most = Number.MAX_SAFE_INTEGER): Reader<number> {
  return checking(mapping(serial, Number), (value) => value <= most);
}

export function oneOf<const Choice>(choices: readonly Choice[]): Reader<Choice> {
  return when((value) => choices.includes(value as Choice));
}

export function orNull<Value>(inner: Reader<Value>): Reader<Value | null> {
  return (value, name) => (value === null ? null : inner(value, name));
}

export function list<Item>(item: Reader<Item>): Reader<Item[]> {
  return (value, name) => when<unknown[]>(Array.isArray)(value, name).map((it) => item(it, name));
}

/** An object whose keys are these, in snake case. */
export function fields<Shape>(readers: { [Key in keyof Shape]: Reader<Shape[Key]> }): Reader<Shape> {
  const parts = Object.entries<Reader<unknown>>(readers).map(([key, read]) => {
    return { key, read, onWire: key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`) };
  });
  return (value, name) => {
    const given = when<Record<string, unknown>>(isObject)(value, name);
    return Object.fromEntries(
      parts.map(({ key, read, onWire }) => [key, read(given[onWire], onWire)]),
    ) as Shape;
  };
}
