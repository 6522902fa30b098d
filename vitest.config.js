import { join } from "node:path";
import { defineConfig } from "vitest/config";

const BUNDLES = "app/tests/support/bundles.js";
/** These need what only a real validator has, such as finalized state that lags, or show that the app works on one. */
const BROWSER_ON_AGAVE = ["app/tests/browser/{public-node,build}.test.js"];

const ON_A_LOCALNET = {
  globalSetup: ["sdk/tests/support/localnet.js", BUNDLES],
  sequence: { groupOrder: 1 },
  // Tests wait for conditions, so these limits matter only when something is wrong.
  testTimeout: 300_000,
  hookTimeout: 300_000,
  expect: { poll: { timeout: 60_000, interval: 250 } },
};

export default defineConfig({
  resolve: { alias: { "@lastcall/sdk": join(import.meta.dirname, "sdk/src") } },
  test: {
    // Most tests wait for the chain, so more of them run at once than there are cores.
    maxWorkers: 4,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          testTimeout: 60_000,
          include: ["{sdk,app}/tests/unit/*.test.js", "sdk/tests/fuzz/*.test.js"],
          env: {
            VITE_RPC_URL: "http://127.0.0.1:8899",
            VITE_PROGRAM_ADDRESS: "11111111111111111111111111111111",
            VITE_CASH_MINT: "dollars",
            VITE_CASH_SYMBOL: "$",
          },
        },
      },
      {
        extends: true,
        test: { name: "vm", include: ["sdk/tests/vm/*.test.js"], testTimeout: 300_000 },
      },
      {
        extends: true,
        test: {
          ...ON_A_LOCALNET,
          name: "validator",
          include: ["sdk/tests/validator/*.test.js", ...BROWSER_ON_AGAVE],
        },
      },
      {
        extends: true,
        test: {
          ...ON_A_LOCALNET,
          name: "surfpool",
          globalSetup: ["sdk/tests/support/surfpool.js", BUNDLES],
          include: ["sdk/tests/surfpool/*.test.js", "app/tests/browser/*.test.js"],
          exclude: BROWSER_ON_AGAVE,
        },
      },
      {
        extends: true,
        test: {
          ...ON_A_LOCALNET,
          name: "bench",
          include: ["app/tests/bench/door.js"],
          testTimeout: 3_600_000,
        },
      },
      {
        extends: true,
        test: {
          ...ON_A_LOCALNET,
          name: "bench-app",
          globalSetup: ["sdk/tests/support/surfpool.js", BUNDLES],
          include: ["app/tests/bench/pages.js"],
          testTimeout: 3_600_000,
        },
      },
    ],
  },
});
