// Which Wallet Standard wallets there are, and which one is connected.
import type { TransactionSigner } from "@solana/kit";
import { SolanaSignTransaction, type SolanaSignTransactionFeature } from "@solana/wallet-standard-features";
import { getWallets } from "@wallet-standard/app";
import type { Wallet, WalletAccount, WalletWithFeatures } from "@wallet-standard/base";
import {
  StandardConnect,
  type StandardConnectFeature,
  StandardDisconnect,
  type StandardDisconnectFeature,
  StandardEvents,
  type StandardEventsFeature,
} from "@wallet-standard/features";
import { tryStorage } from "../lib/storage";
import { createStore, useStore } from "../lib/store";
import { signerOf } from "./signer";

export type SolanaWallet = WalletWithFeatures<
  StandardConnectFeature &
    SolanaSignTransactionFeature &
    Partial<StandardDisconnectFeature & StandardEventsFeature>
>;

const LAST_WALLET = "lastcall.wallet";

export const wallets = createStore<SolanaWallet[]>([]);
export const connection = createStore<{ wallet: SolanaWallet; signer: TransactionSigner } | null>(null);
export const isDialogOpen = createStore(false);
let stopListening: (() => void) | undefined;

export function useWallet(): TransactionSigner | undefined {
  return useStore(connection)?.signer;
}

export function askToConnect(): void {
  isDialogOpen.set(true);
}

/** Lists wallets as they appear, and reconnects to the one used last without a prompt. */
export function discoverWallets(): void {
  const registry = getWallets();
  const update = (): void => {
    wallets.set(registry.get().filter(canSign));
    const lastName = tryStorage((storage) => storage.getItem(LAST_WALLET));
    const last = wallets.get().find(({ name }) => name === lastName);
    if (last && !connection.get()) connect(last, { silent: true }).catch(() => undefined);
  };
  registry.on("register", update);
  registry.on("unregister", update);
  update();
}

export async function connect(wallet: SolanaWallet, { silent = false } = {}): Promise<void> {
  const { accounts } = await wallet.features[StandardConnect].connect({ silent });
  adopt(wallet, accounts);
  if (!connection.get()) throw new Error(`${wallet.name} shared no Solana account`);
  tryStorage((storage) => storage.setItem(LAST_WALLET, wallet.name));
  stopListening?.();
  stopListening = wallet.features[StandardEvents]?.on("change", (changed) => {
    if (changed.accounts) adopt(wallet, changed.accounts);
  });
}

export function disconnect(): void {
  const wallet = connection.get()?.wallet;
  stopListening?.();
  tryStorage((storage) => storage.removeItem(LAST_WALLET));
  connection.set(null);
  wallet?.features[StandardDisconnect]?.disconnect().catch(() => undefined);
}

function adopt(wallet: SolanaWallet, accounts: readonly WalletAccount[]): void {
  const account = accounts.find(({ chains }) => chains.some((chain) => chain.startsWith("solana:")));
  const feature = wallet.features[SolanaSignTransaction];
  connection.set(
    account ? { wallet, signer: signerOf(account, (...inputs) => feature.signTransaction(...inputs)) } : null,
  );
}

function canSign(wallet: Wallet): wallet is SolanaWallet {
  const signing = (wallet.features as Partial<SolanaSignTransactionFeature>)[SolanaSignTransaction];
  return StandardConnect in wallet.features && signing?.supportedTransactionVersions.includes(0) === true;
}
