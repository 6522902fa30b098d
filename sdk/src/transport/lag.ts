// Several servers may answer at one URL. Each request names the newest slot seen, so none answers from before it.

export type Call = { method: string; params?: unknown[] };

type Config = {
  commitment?: string;
  preflightCommitment?: string;
  skipPreflight?: boolean;
  minContextSlot?: bigint;
  encoding?: string;
  withContext?: boolean;
  accounts?: { addresses: unknown[]; encoding?: string };
};
type Status = { slot: bigint; confirmationStatus?: string } | null;

/** The methods that take `minContextSlot`, and where. */
const CONFIG_AT: Partial<Record<string, number>> = {
  getAccountInfo: 1,
  getBalance: 1,
  getBlockHeight: 0,
  getEpochInfo: 0,
  getFeeForMessage: 1,
  getLatestBlockhash: 0,
  getMultipleAccounts: 1,
  getProgramAccounts: 1,
  getSignaturesForAddress: 1,
  getSlot: 0,
  getSlotLeader: 0,
  getTokenAccountsByOwner: 2,
  isBlockhashValid: 1,
  sendTransaction: 1,
  simulateTransaction: 1,
};

export function notBefore(slot: bigint, call: Call): Call {
  const [at, config] = [CONFIG_AT[call.method], configOf(call)];
  // Kit leaves out `finalized`, which is the node's default and is meant to be behind.
  const commitment = config?.commitment ?? config?.preflightCommitment ?? "finalized";
  if (at === undefined || slot === 0n || commitment === "finalized" || config?.skipPreflight) return call;
  return { ...call, params: call.params?.with(at, { minContextSlot: slot, ...config }) };
}

/** The slots that an answer shows to be confirmed. */
export function confirmedSlots(call: Call, result: unknown): bigint[] {
  const { context, value } = (result ?? {}) as { context?: { slot: bigint }; value?: unknown };
  if (call.method === "getSignatureStatuses" && Array.isArray(value)) {
    return (value as Status[]).flatMap((it) =>
      it && it.confirmationStatus !== "processed" ? [it.slot] : [],
    );
  }
  return context && configOf(call)?.commitment === "confirmed" ? [context.slot] : [];
}

export function configOf({ method, params }: Call): Config | undefined {
  const at = CONFIG_AT[method];
  return at === undefined ? undefined : (params?.[at] as Config | undefined);
}
