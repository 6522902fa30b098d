import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { queryClient } from "../hooks/queryClient";
import { Notice } from "../ui/Notice";
import { type Gift, requestGift } from "./requestGift";

const GIFTS: [Gift, string][] = [
  ["cash", "$10,000"],
  ["tickets", "100 tickets"],
];

export default function Faucet({ owner }: { owner: string }): ReactNode {
  const { mutate, isPending, isSuccess, error } = useMutation({
    mutationFn: (gift: Gift) => requestGift(owner, gift),
    onSuccess: () => void queryClient.invalidateQueries(),
    networkMode: "always",
  });
  return (
    <>
      <p className="muted">This network runs on your own computer, so money and tickets are free.</p>
      <div className="pair">
        {GIFTS.map(([gift, amount]) => (
          <button
            key={gift}
            className="button"
            aria-disabled={isPending}
            onClick={() => {
              if (!isPending) mutate(gift);
            }}
          >
            Get {amount}
          </button>
        ))}
      </div>
      {isSuccess && <Notice tone="success" title="Added to your wallet" />}
      {error && <Notice tone="error" title={error.message} />}
    </>
  );
}
