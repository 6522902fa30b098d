import { join } from "node:path";
import react from "@vitejs/plugin-react";
import { defineConfig, loadEnv } from "vite";
import { localnet } from "./localnet/plugin.ts";
import { offline } from "./offline/plugin.ts";

const REQUIRED_SETTINGS = ["VITE_RPC_URL", "VITE_PROGRAM_ADDRESS", "VITE_CHAIN"];

export default defineConfig(({ command, mode }) => {
  const settings = loadEnv(mode, import.meta.dirname);
  const usesLocalnet = command === "serve" && mode === "development" && !settings.VITE_RPC_URL;
  const missing = REQUIRED_SETTINGS.filter((name) => !settings[name]);
  if (missing.length > 0 && !usesLocalnet) {
    throw new Error(`Set ${missing.join(", ")} in the environment or in app/.env.local. See docs/app.md`);
  }
  return {
    base: "./",
    clearScreen: false,
    plugins: [react(), offline(), usesLocalnet && localnet()],
    resolve: { alias: { "@lastcall/sdk": join(import.meta.dirname, "../sdk/src") } },
    server: {
      host: "127.0.0.1",
      // By default the whole checkout is served, and the localnet keeps its keys in target/.
      fs: { allow: [".", "../sdk/src", "../node_modules"] },
    },
  };
});
