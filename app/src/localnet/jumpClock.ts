/** Moves Surfpool's clock forward to `time`, in Unix seconds. Surfpool refuses a time that has passed. */
export async function jumpClock(url: string, time: bigint): Promise<void> {
  const params = [{ absoluteTimestamp: Number(time) * 1_000 }];
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ jsonrpc: "2.0", id: 0, method: "surfnet_timeTravel", params }),
  });
  const { error } = (await response.json()) as { error?: { message: string } };
  if (error) throw new Error(`The localnet's clock did not move: ${error.message}`);
}
