import type { Progress } from "@lastcall/sdk";
import type { TransactionSigner } from "@solana/kit";
import { useEffect, useRef, useState } from "react";
import { explain, type Explanation } from "../lib/explain";
import { showToast } from "../ui/Toasts";
import { useWallet } from "../wallet/connection";
import { queryClient } from "./queries";

export type Signing = { owner: TransactionSigner; onProgress: (progress: Progress) => void };

/** Resolves to the sentence that tells the user what happened. */
export type Work = (signing: Signing) => Promise<string>;

export type Action = {
  step: Progress | "preparing" | null;
  problem: Explanation | null;
  /** Does nothing without a wallet, or while a transaction is under way. */
  run: (work: Work) => void;
};

/** One transaction at a time, with its progress and its outcome. */
export function useAction(): Action {
  const owner = useWallet();
  const [step, setStep] = useState<Action["step"]>(null);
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
    try {
      showToast({ tone: "success", title: await work({ owner: signer, onProgress: setStep }) });
    } catch (error) {
      // The user may have moved on, and must still hear of it.
      if (isShown.current) setProblem(explain(error));
      else showToast({ tone: "error", ...explain(error) });
    }
    void queryClient.invalidateQueries();
    isRunning.current = false;
    setStep(null);
  }

  return {
    step,
    problem,
    run(work) {
      if (owner && !isRunning.current) void perform(work, owner);
    },
  };
}
