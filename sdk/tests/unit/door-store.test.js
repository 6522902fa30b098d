// What a door's phone has stored still opens. tests/fixtures/README.md says how each file was recorded.
import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { createNoopSigner } from "@solana/kit";
import { expect, onTestFinished, test, vi } from "vitest";

async function reopen(name) {
  const file = new URL(`../../../tests/fixtures/door-store-format-1/${name}.json`, import.meta.url);
  const saved = JSON.parse(readFileSync(file, "utf8"), (_, it) => (it?.bigint ? BigInt(it.bigint) : it));
  const now = vi.spyOn(Date, "now").mockReturnValue(saved.deviceTime);
  const transport = () => new Promise(() => undefined);
  const client = sdk.createClient({ url: "http://127.0.0.1", programAddress: saved.entrance, transport });
  const queue = await sdk.openScanQueue(client, {
    ...{ entrance: saved.entrance, key: createNoopSigner(saved.key), onChange: () => undefined },
    store: { read: async () => saved.entries, write: async () => undefined },
  });
  onTestFinished(() => (queue.stop(), now.mockRestore()));
  queue.keeper.noteNetwork(false);
  return { ...saved, queue };
}

test("release 2's list, clock and unsent admission open with no network", async () => {
  const { queue, codes, entries } = await reopen("Offline");
  expect(queue.screen).toMatchObject({ closure: undefined, unsent: 1, scan: undefined });
  expect(queue.keeper.handover.admissions).toEqual([entries.find(([key]) => key.startsWith("unsent"))[1]]);
  expect(await queue.keeper.scan(codes.admitted)).toMatchObject({ kind: "alreadyAdmitted" });
  expect(await queue.keeper.scan(codes.waiting)).toMatchObject({ kind: "valid" });
});

test("a stored scan is finished under its own id", async () => {
  const { queue, entries } = await reopen("Checking");
  await expect.poll(() => queue.screen.scan.step.kind, { timeout: 60_000 }).toBe("admitted");
  const [{ request }] = new Map(entries).get("scans").queue;
  expect(queue.keeper.handover.admissions.map(({ id }) => id)).toContain(request.id);
});
