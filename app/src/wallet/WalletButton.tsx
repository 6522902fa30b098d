import type { ReactNode } from "react";
import { shorten } from "../lib/format";
import { askToConnect, useWallet } from "./connection";

export function WalletButton(): ReactNode {
  const address = useWallet()?.address;
  return (
    <button className="button wallet-button" onClick={askToConnect} aria-haspopup="dialog">
      {address ? (
        <>
          <span className="dot" aria-hidden />
          <span className="hidden">Your wallet, </span>
          <bdi>{shorten(address)}</bdi>
        </>
      ) : (
        "Connect wallet"
      )}
    </button>
  );
}
