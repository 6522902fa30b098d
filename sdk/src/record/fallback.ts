// Chooses who answers a question about one market: the server if it is sound and up to date, and otherwise the node.
import { isLastcallError } from "../errors.js";
import { believing } from "../server/asking.js";
import { fetchListing } from "../server/lists.js";
import { ensure } from "../server/wire.js";
import { sleep } from "../transport/sleep.js";
import type { Extent } from "./gathering.js";
import type { Reading } from "./reading.js";
import { fetchSequence } from "./stored.js";

export type Sourced<Answer> = Answer & { source: "server" | "node" };

/** A server learns of a transaction a moment after the node, and waiting is far quicker than reading the node. */
const LOOKS = 7;

/** `fromServer` gets the `sequence` that its answer must reach. */
export async function fromEither<Answer extends Pick<Extent, "market" | "sequence">>(
  reading: Reading,
  fromServer: (needed: bigint) => Promise<Answer>,
  fromNode: () => Promise<Answer>,
): Promise<Sourced<Answer>> {
  const { client, market, signal } = reading;
  const served = await tryServer(reading, async () => {
    const stored = reading.atLeast ?? (await fetchSequence(reading));
    for (let look = 0; look < LOOKS; look++) {
      if (look > 0) await sleep(client.confirmIntervalMs, signal);
      const needed = stored ?? (await askClosing(reading));
      if (needed === null) continue;
      const answer = await fromServer(needed);
      ensure(answer.market.address === market, "market");
      if (answer.sequence >= needed) return answer;
    }
    client.server?.fail("is behind the chain");
    return undefined;
  });
  return served ? { ...served, source: "server" } : { ...(await fromNode()), source: "node" };
}

/** The number of the market's last event, or null if the server has yet to see it close. */
async function askClosing({ client, market, signal }: Reading): Promise<bigint | null> {
  const { stage, sequence } = await fetchListing(client, market, { signal });
  return stage === "closed" ? sequence : null;
}

/** Undefined if there is no server, or it fails or lacks the market. */
export async function tryServer<Answer>(
  { client }: Reading,
  ask: () => Promise<Answer>,
): Promise<Answer | undefined> {
  if (!client.server || client.server.trouble) return undefined;
  try {
    return await believing(client, ask);
  } catch (error) {
    if (isLastcallError(error, "ServerUnavailable", "NoRecord")) return undefined;
    throw error;
  }
}
