import type { Assets } from "@lastcall/sdk";
import { isObstacle } from "./explain";

/** Pays both assets. One blocked account must not hold up the other asset, though its error is still thrown. */
export async function payAroundObstacles(pay: (assets: Assets) => Promise<unknown>): Promise<void> {
  try {
    await pay("both");
  } catch (error) {
    if (!isObstacle(error)) throw error;
    for (const assets of ["cash", "tokens"] as const) await pay(assets).catch(() => undefined);
    throw error;
  }
}
