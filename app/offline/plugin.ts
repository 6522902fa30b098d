// Builds the service worker, with the list of the files that it keeps.
import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Plugin } from "vite";

const FILE = "offline.js";

export function offline(): Plugin {
  return {
    name: "lastcall-offline",
    apply: "build",
    enforce: "post",
    buildStart() {
      this.emitFile({ type: "chunk", id: join(import.meta.dirname, "worker.ts"), fileName: FILE });
    },
    generateBundle(_, bundle) {
      const worker = bundle[FILE];
      if (worker?.type !== "chunk") throw new Error(`${FILE} was not built`);
      // Each of these has a hash of its content in its name.
      const files = Object.keys(bundle).filter((name) => name.startsWith("assets/"));
      const version = createHash("sha256").update(files.join()).digest("hex");
      worker.code = `const BUILD = ${JSON.stringify({ version, files })};\n${worker.code}`;
    },
  };
}
