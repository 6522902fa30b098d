/** As `migrations/surfpool.ts` sets it. */
const SLOT_MS = 200;
const CLOCK = "SysvarC1ock11111111111111111111111111111111";

type Reading = {
  context: { slot: number };
  value: { data: { parsed: { info: { unixTimestamp: number } } } };
};

/**
 * Moves Surfpool's clock forward to `time`, in Unix seconds, or up to a second past it. It names a slot: a jump to
 * a timestamp miscounts epochs, so that the next one takes the slot back, and clients wait for a node that lags.
 */
export async function jumpClock(url: string, time: bigint): Promise<void> {
  const slotsToGo = async (): Promise<[now: number, toGo: number]> => {
    const { context, value } = await call<Reading>(url, "getAccountInfo", CLOCK, { encoding: "jsonParsed" });
    const seconds = Number(time) - value.data.parsed.info.unixTimestamp;
    return [context.slot, Math.ceil((seconds * 1_000) / SLOT_MS)];
  };
  const [slot, toGo] = await slotsToGo();
  if (toGo <= 0) return;
  await call(url, "surfnet_timeTravel", { absoluteSlot: slot + toGo }).catch(async (error: unknown) => {
    // Surfpool refuses a slot that has come meanwhile.
    if ((await slotsToGo())[1] > 0) throw error;
  });
}

async function call<Result>(url: string, method: string, ...params: unknown[]): Promise<Result> {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ jsonrpc: "2.0", id: 0, method, params }),
  });
  const { result, error } = (await response.json()) as { result: Result; error?: { message: string } };
  if (error) throw new Error(`The localnet's clock did not move: ${error.message}`);
  return result;
}
