import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/market.css";
import "./styles/organiser.css";
import "./styles/door.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App";
import { queryClient } from "./hooks/queryClient";
import { settings } from "./settings";
import { discoverWallets } from "./wallet/connection";

// A build replaces `import.meta.env.DEV` with false, and so drops the test wallet altogether.
if (import.meta.env.DEV && settings.hasFaucet) {
  (await import("./localnet/testWallet")).registerTestWallet();
}
discoverWallets();

createRoot(document.getElementById("root") ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
