import { Check, CircleAlert, X } from 'lucide-react';
import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { create } from 'zustand';
import { IconButton } from './button';

interface Toast {
  message: string;
  kind: 'done' | 'error';
}

const SHOWN_MS = { done: 4000, error: 15_000 };
const MOST = 4;

const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

function dismiss(gone: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== gone) }));
}

export function toast(message: string, kind: Toast['kind'] = 'done'): void {
  const added = { message, kind };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message), added].slice(-MOST),
  }));
  setTimeout(() => dismiss(added), SHOWN_MS[kind]);
}

export function Toasts(): ReactElement {
  const { toasts } = useToasts();
  const ref = useRef<HTMLDivElement>(null);
  // The popover that was shown last is drawn over a modal dialog.
  useLayoutEffect(() => {
    const box = ref.current;
    box?.showPopover();
    return () => box?.hidePopover();
  }, [toasts]);
  return (
    <div ref={ref} className="toasts" popover="manual" aria-live="polite">
      {toasts.map((shown) => (
        <div key={shown.message} className={`toast ${shown.kind}`} role={shown.kind === 'error' ? 'alert' : 'status'}>
          {shown.kind === 'error' ? <CircleAlert aria-hidden /> : <Check aria-hidden />}
          <span>{shown.message}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
        </div>
      ))}
    </div>
  );
}
