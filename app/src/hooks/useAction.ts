import type { Fee, OnProgress, Progress } from "@lastcall/sdk";
import type { TransactionSigner } from "@solana/kit";
import { useEffect, useRef, useState } from "react";
import { explain, type Explanation } from "../lib/explain";
import { showToast } from "../ui/Toasts";
import { useWallet } from "../wallet/connection";
import { queryClient } from "./queryClient";

export type Signing = { owner: TransactionSigner; onProgress: OnProgress };

/** Resolves to the sentence that tells the user what happened. */
export type Work = (signing: Signing) => Promise<string>;

export type Action = {
  step: Progress | "preparing" | null;
  /** Of the transaction under way, from before the wallet is asked. */
  fee: Fee | undefined;
  problem: Explanation | null;
  /** Does nothing without a wallet, or while a transaction is under way. */
  run: (work: Work) => void;
};

/** One transaction at a time, with its progress and its outcome. */
export function useAction(): Action {
  const owner = useWallet();
  const [step, setStep] = useState<Action["step"]>(null);
  const [fee, setFee] = useState<Fee>();
  const [problem, setProblem] = useState<Explanation | null>(null);
  const isRunning = useRef(false);
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => {
      isShown.current = false;
    };
  }, []);

  async function perform(work: Work, signer: TransactionSigner): Promise<void> {
    isRunning.current = true;
    setProblem(null);
    setStep("preparing");
    const onProgress: OnProgress = (progress, announced) => {
      setStep(progress);
      setFee(announced);
    };
    try {
      showToast({ tone: "success", title: await work({ owner: signer, onProgress }) });
    } catch (error) {
      // The user may have moved on, and must still hear of it.
      if (isShown.current) setProblem(explain(error));
      else showToast({ tone: "error", ...explain(error) });
    }
    void queryClient.invalidateQueries();
    isRunning.current = false;
    setStep(null);
    setFee(undefined);
  }

  return {
    step,
    fee,
    problem,
    run(work) {
      if (owner && !isRunning.current) void perform(work, owner);
    },
  };
}
