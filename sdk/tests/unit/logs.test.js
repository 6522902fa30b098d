import { createClient, fetchHistory } from "@lastcall/sdk";
import { expect, test } from "vitest";
import {
  EVENTS,
  getExitWithdrawnEncoder,
  getFeesEarnedEncoder,
  getFilledEncoder,
} from "@lastcall/sdk/generated";

const PROGRAM = "LastcaLL11111111111111111111111111111111111";
const OTHER = "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA";
const MARKET = "SysvarRent111111111111111111111111111111111";

function event(sequence, market = MARKET) {
  const stamp = { market, sequence, time: 7n, spot: { whole: 49n, fraction: 2n ** 64n - 1n } };
  return line("ExitWithdrawn", getExitWithdrawnEncoder().encode({ stamp, owner: OTHER }));
}

const line = (name, body) =>
  `Program data: ${Buffer.from([...EVENTS[name].discriminator, ...body]).toString("base64")}`;

const call = (program, ...lines) => [`Program ${program} invoke [1]`, ...lines, `Program ${program} success`];

/** Reads from a node that has these transactions and, like a real one, refuses versions above the one asked for. */
function historyOf(...transactions) {
  const transport = async ({ payload: { method, params } }) => {
    if (method === "getSignaturesForAddress") {
      return {
        result: transactions.map(({ err = null }, index) => ({ signature: String(index), err })).reverse(),
      };
    }
    const { logs, version = 0 } = transactions[params[0]];
    if (!(params[1].maxSupportedTransactionVersion >= version))
      return { error: { code: -32015, message: "" } };
    return { result: logs ? { version, meta: { logMessages: logs }, transaction: ["?", "base64"] } : null };
  };
  return fetchHistory(
    createClient({ url: "http://127.0.0.1:1", programAddress: PROGRAM, transport }),
    MARKET,
  );
}

const sequences = ({ events }) => events.map(({ sequence }) => sequence);

test("history reads every transaction version that the node offers", async () => {
  const history = await historyOf(
    ...[0, 1, 2, 127].map((version) => ({ version, logs: call(PROGRAM, event(version)) })),
  );
  expect(sequences(history)).toEqual([0n, 1n, 2n, 127n]);
  expect(history.events[0]).toMatchObject({ name: "ExitWithdrawn", time: 7n, spot: 50n });
});

test("history takes no event from another program, another market or a failed transaction", async () => {
  const history = await historyOf(
    { logs: call(OTHER, event(90), ...call(PROGRAM, event(1)), event(91)) },
    { logs: call(PROGRAM, ...call(OTHER, event(92)), event(2)) },
    { logs: call(OTHER, `Program log: Program ${PROGRAM} invoke [2]`, event(93)) },
    { logs: call(PROGRAM, event(94, OTHER)) },
    { logs: call(PROGRAM, event(95)), err: "AccountInUse" },
  );
  expect(sequences(history)).toEqual([1n, 2n]);
  expect(history.missing).toBe(0n);
});

test("history counts the events lost to cut logs and to transactions that the node lacks", async () => {
  const history = await historyOf(
    { logs: call(PROGRAM, event(1)) },
    { logs: [`Program ${PROGRAM} invoke [1]`, "Log truncated", event(2)] },
    { logs: null },
    { logs: call(PROGRAM, "Program data: AAAAAAAAAAAA", event(4)) },
  );
  expect(sequences(history)).toEqual([1n, 4n]);
  expect(history.missing).toBe(2n);
});

test("history leaves out the details that follow an event, which have no number of their own", async () => {
  const filled = getFilledEncoder().encode({ market: MARKET, sequence: 1, following: 0, entries: [] });
  const fees = getFeesEarnedEncoder().encode({ market: MARKET, owner: OTHER, fees: 5 });
  const history = await historyOf(
    { logs: call(PROGRAM, event(1), line("Filled", filled)) },
    { logs: call(PROGRAM, event(2), line("FeesEarned", fees)) },
  );
  expect(history.events.map(({ name }) => name)).toEqual(["ExitWithdrawn", "ExitWithdrawn"]);
  expect(history.missing).toBe(0n);
});
