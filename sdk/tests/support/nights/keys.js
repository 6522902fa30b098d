// With random keys, one seed sometimes plays a different night, and its failure does not repeat.
import { createHash, createPrivateKey, createPublicKey } from "node:crypto";
import { onTestFinished } from "vitest";

const PKCS8_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");
const importKey = crypto.subtle.importKey.bind(crypto.subtle);

/** Makes Web Crypto derive every new key from the seed, until the test ends. */
export function seedKeys(seed) {
  let count = 0;
  crypto.subtle.generateKey = async (_, isExtractable) => {
    const key = Buffer.concat([PKCS8_PREFIX, createHash("sha256").update(`${seed} ${count++}`).digest()]);
    const secret = createPrivateKey({ key, format: "der", type: "pkcs8" });
    const spki = createPublicKey(secret).export({ format: "der", type: "spki" });
    return {
      privateKey: await importKey("pkcs8", key, "Ed25519", isExtractable, ["sign"]),
      publicKey: await importKey("spki", spki, "Ed25519", true, ["verify"]),
    };
  };
  onTestFinished(() => delete crypto.subtle.generateKey);
}
