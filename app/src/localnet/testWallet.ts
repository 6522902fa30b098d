// A Wallet Standard wallet for the localnet. Its key is kept in the browser's storage, and it signs unasked.
import {
  createKeyPairSignerFromPrivateKeyBytes,
  getAddressEncoder,
  getBase58Codec,
  getTransactionCodec,
  type KeyPairSigner,
  partiallySignTransaction,
} from "@solana/kit";
import { SolanaSignTransaction } from "@solana/wallet-standard-features";
import { getWallets } from "@wallet-standard/app";
import type { WalletAccount } from "@wallet-standard/base";
import { StandardConnect } from "@wallet-standard/features";
import icon from "../icon.svg?raw";
import { tryStorage } from "../lib/storage";
import { client } from "../settings";
import type { SolanaWallet } from "../wallet/connection";
import { requestGift } from "./requestGift";

const SEED = "lastcall.testWalletSeed";
const CHAINS = ["solana:localnet"] as const;

const base58 = getBase58Codec();
/** It becomes the stored one, or lasts until a reload if the browser refuses storage. */
const newSeed = base58.decode(crypto.getRandomValues(new Uint8Array(32)));

function loadSigner(): Promise<KeyPairSigner> {
  const seed = tryStorage((storage) => storage.getItem(SEED)) ?? newSeed;
  tryStorage((storage) => storage.setItem(SEED, seed));
  return createKeyPairSignerFromPrivateKeyBytes(base58.encode(seed));
}

async function connect(): Promise<{ accounts: WalletAccount[] }> {
  const { address } = await loadSigner();
  if ((await client.rpc.getBalance(address).send()).value === 0n) await requestGift(address, "cash");
  const publicKey = new Uint8Array(getAddressEncoder().encode(address));
  return { accounts: [{ address, publicKey, chains: CHAINS, features: [SolanaSignTransaction] }] };
}

async function sign({
  transaction,
}: {
  transaction: Uint8Array;
}): Promise<{ signedTransaction: Uint8Array }> {
  const codec = getTransactionCodec();
  const signed = await partiallySignTransaction([(await loadSigner()).keyPair], codec.decode(transaction));
  return { signedTransaction: new Uint8Array(codec.encode(signed)) };
}

export function registerTestWallet(): void {
  const wallet: SolanaWallet = {
    version: "1.0.0",
    name: "Test wallet",
    icon: `data:image/svg+xml;base64,${btoa(icon)}`,
    chains: CHAINS,
    accounts: [],
    features: {
      [StandardConnect]: { version: "1.0.0", connect },
      [SolanaSignTransaction]: {
        version: "1.0.0",
        supportedTransactionVersions: ["legacy", 0],
        signTransaction: (...inputs) => Promise.all(inputs.map(sign)),
      },
    },
  };
  getWallets().register(wallet);
}
