import { isLastcallError, type OnProgress } from "@lastcall/sdk";
import type { TransactionSigner } from "@solana/kit";
import { useEffect, useId, useState } from "react";
import { explain, type Explanation } from "../lib/explain";
import { showToast } from "../ui/Toasts";
import { useWallet } from "../wallet/connection";
import { queryClient } from "./queryClient";
import { describeSolNeeded } from "./rent";
import { begin, finish, type UnderWay, underWayFrom, update, useUnderWay } from "./underWay";

export type Signing = { owner: TransactionSigner; onProgress: OnProgress };

/** Resolves to the sentence that tells the user what happened. */
export type Work = (signing: Signing) => Promise<string>;

export type Action = {
  underWay: UnderWay | undefined;
  /** This form's transaction is under way, or that of a form which has gone, and which this one might repeat. */
  mustWait: boolean;
  problem: Explanation | null;
  /** Does nothing without a wallet, or while this form's transaction is under way. */
  run: (work: Work, label: string) => void;
};

async function explainInFull(error: unknown): Promise<Explanation> {
  const { title, text } = explain(error);
  const needed = isLastcallError(error, "InsufficientSol") && (await describeSolNeeded().catch(() => null));
  return { title, text: needed ? `${text} ${needed}` : text };
}

/** A form's transaction, with its progress and its outcome. */
export function useAction(): Action {
  const owner = useWallet();
  const form = useId();
  const transactions = useUnderWay();
  const [problem, setProblem] = useState<Explanation | null>(null);
  useEffect(() => {
    update(form, { isFormShown: true });
    return () => update(form, { isFormShown: false });
  }, [form]);

  async function perform(work: Work, signer: TransactionSigner): Promise<void> {
    setProblem(null);
    const onProgress: OnProgress = (step, fee) => update(form, { step, fee });
    try {
      showToast({ tone: "success", title: await work({ owner: signer, onProgress }) });
    } catch (error) {
      const explanation = await explainInFull(error);
      // The user may have moved on, and must still hear of it.
      if (underWayFrom(form)?.isFormShown) setProblem(explanation);
      else showToast({ tone: "error", ...explanation });
    }
    void queryClient.invalidateQueries();
    finish(form);
  }

  return {
    underWay: transactions.find((it) => it.form === form),
    mustWait: transactions.some((it) => it.form === form || !it.isFormShown),
    problem,
    run(work, label) {
      if (!owner || underWayFrom(form)) return;
      begin(form, label);
      void perform(work, owner);
    },
  };
}
