// The shape of each result that the SDK reads, so that a wrong one is refused here and not met as a TypeError.
// Fields that the SDK does not read are not checked.
import { isObject } from "../input/values.js";
import { type Call, configOf } from "./lag.js";

type Shape = (value: unknown) => boolean;

const U64_END = 2n ** 64n;

const anything: Shape = (value) => value !== undefined;
const flag: Shape = (value) => typeof value === "boolean";
const text: Shape = (value) => typeof value === "string";
/** A caller's own transport may give numbers, which Kit then turns into bigints. */
export const isU64 = (value: unknown): value is bigint | number =>
  (typeof value === "bigint" || Number.isInteger(value)) &&
  (value as bigint) >= 0 &&
  (value as bigint) < U64_END;

const matching =
  (pattern: RegExp): Shape =>
  (value) =>
    typeof value === "string" && pattern.test(value);
const orNull =
  (shape: Shape): Shape =>
  (value) =>
    value === null || shape(value);
const optional =
  (shape: Shape): Shape =>
  (value) =>
    value === undefined || value === null || shape(value);
const list =
  (shape: Shape, length?: number): Shape =>
  (value) =>
    Array.isArray(value) && value.length === (length ?? value.length) && value.every(shape);

function fields(shapes: Record<string, Shape>): Shape {
  const entries = Object.entries(shapes);
  return (value) => isObject(value) && entries.every(([name, shape]) => shape(value[name]));
}

const inContext = (value: Shape): Shape => fields({ context: optional(fields({ slot: isU64 })), value });

/** An address or a blockhash. */
const hash = matching(/^[1-9A-HJ-NP-Za-km-z]{32,44}$/);
const signature = matching(/^.{1,88}$/);
const digits64 = matching(/^[A-Za-z\d+/]*={0,2}$/);
const base64: Shape = (value) =>
  Array.isArray(value) && digits64(value[0]) && (value[0] as string).length % 4 === 0;
const logs = optional(list(text));
const returnData = optional(fields({ programId: hash, data: base64 }));

const accountIn = (config: { encoding?: string } | undefined): Shape =>
  fields({ owner: hash, lamports: isU64, data: config?.encoding === "base64" ? base64 : anything });
const listed = (call: Call): Shape => list(fields({ pubkey: hash, account: accountIn(configOf(call)) }));
/** How many addresses or signatures were asked about. */
const countOf = ({ params }: Call): number => (params?.[0] as unknown[]).length;

function simulation(call: Call): Shape {
  const wanted = configOf(call)?.accounts;
  const count = wanted?.addresses.length;
  const outcome = fields({
    logs,
    returnData,
    unitsConsumed: optional(isU64),
    loadedAccountsDataSize: optional(isU64),
  });
  const failed = fields({ err: Boolean });
  const succeeded = fields({
    err: anything,
    accounts: count ? list(orNull(accountIn(wanted)), count) : () => true,
  });
  return inContext((value) => outcome(value) && (failed(value) || succeeded(value)));
}

const RESULTS: Partial<Record<string, (call: Call) => Shape>> = {
  getAccountInfo: () => inContext(orNull(fields({ executable: optional(flag) }))),
  getBalance: () => inContext(isU64),
  getBlockHeight: () => isU64,
  getEpochInfo: () => fields({ absoluteSlot: isU64, blockHeight: isU64 }),
  getGenesisHash: () => hash,
  getLatestBlockhash: () => inContext(fields({ blockhash: hash, lastValidBlockHeight: isU64 })),
  getMinimumBalanceForRentExemption: () => isU64,
  getMultipleAccounts: (call) => inContext(list(orNull(accountIn(configOf(call))), countOf(call))),
  getProgramAccounts: (call) => (configOf(call)?.withContext ? inContext(listed(call)) : listed(call)),
  getRecentPrioritizationFees: () => list(fields({ prioritizationFee: isU64 })),
  getSignaturesForAddress: () => list(fields({ signature, slot: optional(isU64) })),
  getSignatureStatuses: (call) =>
    inContext(list(orNull(fields({ slot: isU64, err: anything })), countOf(call))),
  getSlot: () => isU64,
  getSlotLeader: () => hash,
  getTokenAccountsByOwner: (call) => inContext(listed(call)),
  getTransaction: () => orNull(fields({ meta: optional(fields({ logMessages: logs, returnData })) })),
  isBlockhashValid: () => inContext(flag),
  simulateTransaction: simulation,
};

export function isResultOf(call: Call, result: unknown): boolean {
  return (RESULTS[call.method]?.(call) ?? anything)(result);
}

/** The `data` of the error with which a node refuses a transaction that fails its check. */
export const isFailedCheck = fields({ err: Boolean, logs });
