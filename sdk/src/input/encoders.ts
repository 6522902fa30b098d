// Kit, as the generated builders import it. Its own encoders write "false" as true, and a missing u16 as 0.
import * as kit from "@solana/kit";
import { LastcallError } from "../errors.js";
import { I64_MAX, U64_MAX } from "../numbers.js";
import { flag, type Rule } from "./values.js";

export * from "@solana/kit";

/** A struct applies its fields' rules, since it alone knows their names. */
const rules = new WeakMap<object, Rule>();

function ruled<Make extends (...parts: never[]) => object>(
  make: Make,
  ruleOf: (...parts: Parameters<Make>) => Rule,
): Make {
  return ((...parts: Parameters<Make>) => {
    const encoder = make(...parts);
    rules.set(encoder, ruleOf(...parts));
    return encoder;
  }) as Make;
}

const within = (least: bigint, most: bigint) => (): Rule => (value, name) => {
  const isExact = typeof value === "bigint" || (typeof value === "number" && Number.isSafeInteger(value));
  if (isExact && value >= least && value <= most) return value;
  throw new LastcallError(
    "InvalidAmount",
    `${name} must be a bigint or a safe integer, from ${least} to ${most}`,
  );
};

export const getBooleanEncoder = ruled(kit.getBooleanEncoder, () => flag);
export const getU16Encoder = ruled(kit.getU16Encoder, within(0n, 0xffffn));
export const getU32Encoder = ruled(kit.getU32Encoder, within(0n, 0xffff_ffffn));
export const getU64Encoder = ruled(kit.getU64Encoder, within(0n, U64_MAX));
export const getI64Encoder = ruled(kit.getI64Encoder, within(-I64_MAX - 1n, I64_MAX));

// A TypeScript enum's keys are its numbers and its names, and Kit takes either.
export const getEnumEncoder = ruled(kit.getEnumEncoder, (choices) => (value, name) => {
  const names = Object.keys(choices).filter((key) => Number.isNaN(Number(key)));
  if (typeof value === "number" ? value in choices : names.includes(value as string)) return value;
  throw new LastcallError("InvalidOption", `${name} must be one of its enum's members: ${names.join(", ")}`);
});

export const getStructEncoder = ((fields: (readonly [string, kit.Encoder<unknown>])[]) =>
  kit.getStructEncoder(
    fields.map(([name, encoder]) => {
      const rule = rules.get(encoder) ?? present;
      return [name, kit.transformEncoder(encoder, (value: unknown) => rule(value, name))] as const;
    }),
  )) as typeof kit.getStructEncoder;

function present(value: unknown, name: string): unknown {
  if (value === undefined) throw new LastcallError("InvalidOption", `${name} is missing`);
  return value;
}
