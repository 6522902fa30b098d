import { join } from "node:path";
import { defineConfig } from "vitest/config";

const ON_A_VALIDATOR = {
  globalSetup: ["sdk/tests/support/localnet.js", "app/tests/support/server.js"],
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
    maxWorkers: 3,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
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
          ...ON_A_VALIDATOR,
          name: "validator",
          include: ["sdk/tests/validator/*.test.js", "app/tests/browser/*.test.js"],
        },
      },
      {
        extends: true,
        test: { ...ON_A_VALIDATOR, name: "bench", include: ["app/tests/bench/*.js"], testTimeout: 3_600_000 },
      },
    ],
  },
});
