// A Wallet Standard wallet, as a browser extension would inject one. Its key stays in the test.
import { getTransactionCodec, partiallySignTransaction } from "@solana/kit";

export const WALLET_NAME = "Outside wallet";

/** Set the result's `beforeSigning` to hold a signature up or, by throwing, to decline it. */
export async function installWallet(context, signer) {
  const wallet = { beforeSigning: undefined, signings: 0 };
  await context.exposeFunction("signInTest", async (bytes) => {
    await wallet.beforeSigning?.();
    wallet.signings++;
    const codec = getTransactionCodec();
    return [
      ...codec.encode(await partiallySignTransaction([signer.keyPair], codec.decode(new Uint8Array(bytes)))),
    ];
  });
  await context.addInitScript(inject, { name: WALLET_NAME, address: signer.address });
  return wallet;
}

function inject({ name, address }) {
  const chains = ["solana:localnet"];
  const accounts = [{ address, chains, publicKey: new Uint8Array(32), features: [] }];
  const sign = async ({ transaction }) => ({
    signedTransaction: new Uint8Array(await window.signInTest([...transaction])),
  });
  const features = {
    "standard:connect": { version: "1.0.0", connect: async () => ({ accounts }) },
    "solana:signTransaction": {
      version: "1.0.0",
      supportedTransactionVersions: ["legacy", 0],
      signTransaction: (...inputs) => Promise.all(inputs.map(sign)),
    },
  };
  const icon = `data:image/svg+xml;base64,${btoa('<svg xmlns="http://www.w3.org/2000/svg"/>')}`;
  window.addEventListener("wallet-standard:app-ready", ({ detail }) =>
    detail.register({ version: "1.0.0", name, icon, chains, accounts, features }),
  );
}
