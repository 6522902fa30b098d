// Runs an empty Surfpool, which is a library for Node.js, until this process is killed.
//
//   surfpool.ts FAUCET   gives SOL to that address, and prints where Surfpool listens
//   surfpool.ts          only checks that Surfpool loads on this machine
import { createRequire } from "node:module";

type Settings = { offline: boolean; blockProductionMode: "clock"; slotTimeMs: number };
type Event = { kind: string; message?: string };
type Surfnet = {
  rpcUrl: string;
  wsUrl: string;
  fundSol: (address: string, lamports: number) => void;
  drainEvents: () => Event[];
};

/** A send takes two slots here, so they are half as long as a cluster's. A blockhash then lasts 30 s. */
const SETTINGS: Settings = { offline: true, blockProductionMode: "clock", slotTimeMs: 200 };
/** A million SOL. Surfpool takes a number, which holds this one exactly. */
const FAUCET_LAMPORTS = 1e15;
const DRAIN_EVERY_MS = 200;

const build = `${process.platform}-${process.arch}${process.platform === "linux" ? "-gnu" : ""}`;
const { Surfnet } = createRequire(import.meta.url)(`@solana/surfpool-${build}`) as {
  Surfnet: { startWithConfig: (settings: Settings) => Surfnet };
};

const faucet = process.argv[2];
if (faucet) {
  const surfnet = Surfnet.startWithConfig(SETTINGS);
  surfnet.fundSol(faucet, FAUCET_LAMPORTS);
  console.log(`listening ${new URL(surfnet.rpcUrl).host} ${new URL(surfnet.wsUrl).host}`);
  // Surfpool keeps each event until it is read.
  setInterval(() => {
    for (const { kind, message } of surfnet.drainEvents()) {
      if (/error|warn|abort/i.test(kind)) console.log(kind, message);
    }
  }, DRAIN_EVERY_MS);
}
