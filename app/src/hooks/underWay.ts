// The transactions that are under way. They are kept outside their forms, which a change of tab or page removes.
import type { Fee, Progress } from "@lastcall/sdk";
import { createStore, useStore } from "../lib/store";

export const STEPS = {
  preparing: "Checking…",
  signing: "Approve in your wallet…",
  confirming: "Confirming…",
};

export type UnderWay = {
  /** Identifies the form that began it. */
  form: string;
  /** The text of the button that was pressed. */
  label: string;
  step: Progress | "preparing";
  /** Known from before the wallet is asked. */
  fee?: Fee;
  isFormShown: boolean;
};

const transactions = createStore<UnderWay[]>([]);

export function useUnderWay(): UnderWay[] {
  return useStore(transactions);
}

export function underWayFrom(form: string): UnderWay | undefined {
  return transactions.get().find((it) => it.form === form);
}

export function begin(form: string, label: string): void {
  transactions.set([...transactions.get(), { form, label, step: "preparing", isFormShown: true }]);
}

/** Does nothing if the form has no transaction under way. */
export function update(form: string, change: Partial<UnderWay>): void {
  if (!underWayFrom(form)) return;
  transactions.set(transactions.get().map((it) => (it.form === form ? { ...it, ...change } : it)));
}

export function finish(form: string): void {
  transactions.set(transactions.get().filter((it) => it.form !== form));
}
