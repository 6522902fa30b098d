import { type ReactNode, useState } from "react";

/** In full, because a shortened address is easy to imitate. */
export function AddressText({ address, label }: { address: string; label: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(address);
    setCopied(true);
    setTimeout(setCopied, 2_000, false);
  }

  return (
    <span className="address">
      <code>{address}</code>
      <button className="link" onClick={() => void copy().catch(() => undefined)}>
        {isCopied ? "Copied" : "Copy"}
        <span className="hidden"> {label}</span>
      </button>
    </span>
  );
}
