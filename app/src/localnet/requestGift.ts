export type Gift = "cash" | "tickets";

/** Asks the development server's faucet. */
export async function requestGift(owner: string, gift: Gift): Promise<void> {
  const response = await fetch(`/faucet?owner=${owner}&gift=${gift}`, { method: "POST" });
  if (!response.ok) throw new Error(await response.text());
}
