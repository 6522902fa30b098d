import { type ReactNode, useEffect, useId, useRef } from "react";

type Props = { title: string; isOpen: boolean; onClose: () => void; children: ReactNode };

/** A modal dialog. Its children exist only while it is open, so each opening starts afresh. */
export function Dialog({ title, isOpen, onClose, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    if (isOpen) dialog.current?.showModal();
    else dialog.current?.close();
  }, [isOpen]);

  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={titleId}>
      <div className="stack">
        <div className="spread">
          <h2 id={titleId}>{title}</h2>
          <button className="icon-button" aria-label="Close" onClick={onClose}>
            ×
          </button>
        </div>
        {isOpen && children}
      </div>
    </dialog>
  );
}
