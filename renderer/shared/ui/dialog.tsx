import { X } from 'lucide-react';
import { type ReactElement, type ReactNode, useLayoutEffect, useRef } from 'react';
import { create } from 'zustand';
import { reportError } from '../../shell/app/errors';
import { IconButton } from './button';

export const useDialog = create<{ content?: ReactNode; count: number }>(() => ({ count: 0 }));

/** Shows a component that renders a `Dialog`, in place of any other. */
export function openDialog(content: ReactNode): void {
  useDialog.setState(({ count }) => ({ content, count: count + 1 }));
}

export function closeDialog(): void {
  useDialog.setState({ content: undefined });
}

interface ModalProps {
  title: string;
  /** On Escape and the close button. The default is `closeDialog`. */
  onClose?(): void;
  width?: number;
  /** It holds nothing that could be lost, so a click outside closes it. */
  light?: boolean;
  children: ReactNode;
}

/** A bare modal box. The browser keeps the focus inside it, and gives it back afterwards. */
export function Modal({ title, onClose = closeDialog, width = 460, light, children }: ModalProps): ReactElement {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input:enabled, select:enabled, textarea, [type=submit]:enabled')?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className="dialog"
      aria-label={title}
      style={{ width }}
      onClick={({ target, currentTarget }) => light && target === currentTarget && onClose()}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
    >
      {children}
    </dialog>
  );
}

interface DialogProps extends ModalProps {
  /** Buttons. One of `type="submit"` is pressed by Enter. */
  actions?: ReactNode;
  onSubmit?(): unknown;
}

export function Dialog({ actions, onSubmit, children, ...modal }: DialogProps): ReactElement {
  return (
    <Modal {...modal}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          Promise.resolve(onSubmit?.()).catch(reportError);
        }}
      >
        <div className="dialog-title">
          <h2 className="ellipsis">{modal.title}</h2>
          <IconButton icon={X} label="Close" onClick={() => (modal.onClose ?? closeDialog)()} />
        </div>
        <div className="dialog-body">{children}</div>
        {actions && <div className="dialog-actions">{actions}</div>}
      </form>
    </Modal>
  );
}
