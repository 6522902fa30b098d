import type { ReactNode } from "react";
import { createStore, useStore } from "../lib/store";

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

export function Toasts(): ReactNode {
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
    </div>
  );
}
