import { lazy, type ReactNode, Suspense, useState } from "react";
import { explain } from "../lib/explain";
import { useStore } from "../lib/store";
import { settings } from "../settings";
import { AddressText } from "../ui/AddressText";
import { Dialog } from "../ui/Dialog";
import { Notice } from "../ui/Notice";
import { connect, connection, disconnect, isDialogOpen, type SolanaWallet, wallets } from "./connection";

const Faucet = import.meta.env.DEV && settings.hasFaucet ? lazy(() => import("../localnet/Faucet")) : null;

function close(): void {
  isDialogOpen.set(false);
}

export function ConnectDialog(): ReactNode {
  const isOpen = useStore(isDialogOpen);
  const connected = useStore(connection);
  return (
    <Dialog title={connected ? connected.wallet.name : "Connect a wallet"} isOpen={isOpen} onClose={close}>
      {connected ? (
        <>
          <AddressText address={connected.signer.address} label="your address" />
          <Suspense>{Faucet && <Faucet owner={connected.signer.address} />}</Suspense>
          <button className="button" onClick={disconnect}>
            Disconnect
          </button>
        </>
      ) : (
        <WalletList />
      )}
    </Dialog>
  );
}

function WalletList(): ReactNode {
  const found = useStore(wallets);
  const [waitingFor, setWaitingFor] = useState<SolanaWallet | null>(null);
  const [problem, setProblem] = useState<string | null>(null);

  function choose(wallet: SolanaWallet): void {
    if (wallet === waitingFor) return;
    setProblem(null);
    setWaitingFor(wallet);
    connect(wallet).then(close, (error: unknown) => {
      setProblem(explain(error).text);
      setWaitingFor(null);
    });
  }

  return (
    <>
      <p className="muted">
        {found.length > 0
          ? "Your wallet holds your money and your tickets. Nothing leaves it unless you approve."
          : "This browser has no Solana wallet. Install one, or open this page in your wallet app's browser."}
      </p>
      {found.map((wallet) => (
        <button key={wallet.name} className="button wallet-choice" onClick={() => choose(wallet)}>
          <img src={wallet.icon} alt="" width="28" height="28" />
          {wallet.name}
          {wallet === waitingFor && <span className="muted">Connecting…</span>}
        </button>
      ))}
      {problem && (
        <Notice tone="error" title="Not connected">
          {problem}
        </Notice>
      )}
    </>
  );
}
