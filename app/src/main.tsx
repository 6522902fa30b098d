import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/market.css";
import "./styles/organiser.css";
import "./styles/door.css";
import "./styles/links.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App";
import { queryClient } from "./hooks/queryClient";
import { prepareCryptography } from "./lib/cryptography";
import { settings } from "./settings";
import { Blank } from "./ui/Blank";
import { discoverWallets } from "./wallet/connection";

// A build replaces `import.meta.env.DEV` with false, and so drops the test wallet altogether.
if (import.meta.env.DEV && settings.hasFaucet) {
  (await import("./localnet/testWallet")).registerTestWallet();
}

const root = createRoot(document.getElementById("root") ?? document.body);

function start(): void {
  discoverWallets();
  root.render(
    <StrictMode>
      <QueryClientProvider client={queryClient}>
        <App />
      </QueryClientProvider>
    </StrictMode>,
  );
}

function refuse(error: unknown): void {
  root.render(
    <main className="page stack">
      <Blank title="Lastcall cannot run here" action={null}>
        {(error as Error).message}
      </Blank>
    </main>,
  );
}

// A build's lazy files can import from this one, so an `await` of them here might never end.
prepareCryptography().then(start, refuse);
