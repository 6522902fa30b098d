import { createKeyPairSignerFromPrivateKeyBytes } from "@solana/kit";

/** Gives Web Crypto the Ed25519 that it lacks before Chrome 137, Safari 17 and Firefox 129. It throws the cause if it cannot. */
export async function prepareCryptography(): Promise<void> {
  if (!window.isSecureContext) {
    throw new Error(
      "This page came over plain http, where browsers turn off the cryptography that tickets, passes and doors need. Open it over https, or ask its host to serve it that way.",
    );
  }
  try {
    await createKeyPairSignerFromPrivateKeyBytes(new Uint8Array(32).fill(1));
  } catch {
    const polyfill = await import("@solana/webcrypto-ed25519-polyfill").catch((cause: unknown) => {
      const message =
        "This browser needs one more of the site's files, which did not load. Check the network, and reload.";
      throw new Error(message, { cause });
    });
    polyfill.install();
  }
}
