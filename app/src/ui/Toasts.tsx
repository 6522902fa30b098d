import type { ReactNode } from "react";
import { STEPS, useUnderWay } from "../hooks/underWay";
import { createStore, useStore } from "../lib/store";
import { PriorityNote } from "./PriorityNote";

type Toast = { tone: "success" | "error"; title: string; text?: string };

const SUCCESS_SHOWN_MS = 8_000;
const toasts = createStore<(Toast & { id: number })[]>([]);
let lastId = 0;

function dismiss(id: number): void {
  toasts.set(toasts.get().filter((toast) => toast.id !== id));
}

/** A success replaces the one before it and leaves by itself. An error stays until it is dismissed. */
export function showToast(toast: Toast): void {
  const id = ++lastId;
  toasts.set([...toasts.get().filter(({ tone }) => tone === "error"), { ...toast, id }]);
  if (toast.tone === "success") setTimeout(dismiss, SUCCESS_SHOWN_MS, id);
}

/** Outcomes, and the progress of any transaction whose form is no longer there to show it. */
export function Toasts(): ReactNode {
  const formless = useUnderWay().filter(({ isFormShown }) => !isFormShown);
  return (
    <div className="toasts" role="log" aria-label="Results">
      {useStore(toasts).map(({ id, tone, title, text }) => (
        <div key={id} className={`notice toast ${tone}`}>
          <div>
            <strong>{title}</strong>
            {text && <p>{text}</p>}
          </div>
          <button className="icon-button" aria-label="Dismiss" onClick={() => dismiss(id)}>
            ×
          </button>
        </div>
      ))}
      {formless.map(({ form, label, step, fee }) => (
        <div key={form} className="notice toast info under-way">
          <div>
            <strong>In progress: {label}</strong>
            <p>{STEPS[step]}</p>
            {fee && <PriorityNote fee={fee} />}
          </div>
        </div>
      ))}
    </div>
  );
}
