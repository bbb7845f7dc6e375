// A modal dialog. It is open for as long as it is rendered.
import { X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { takeErrors } from '../state/toasts';
import { Button, IconButton } from './button';
import { DropOverlay, type DropProps } from './drop-overlay';
import { Toasts } from './toasts';

interface Action {
  label: string;
  run(): unknown;
  disabled?: boolean;
  danger?: boolean;
}

interface DialogProps {
  title: string;
  onClose(): void;
  /** The main button, which Enter also presses. */
  action?: Action;
  /** A second way to go on, beside the main button. */
  alternative?: Action;
  size?: 'wide' | 'widest';
  /** Without it, no file can be dropped while the dialog is open. */
  drop?: DropProps;
  children: ReactNode;
}

export function Dialog({ title, onClose, action, alternative, size, drop, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current!;
    element.showModal();
    const first = element.querySelector<HTMLElement>(
      '.dialog-body :is(input, select):enabled, [type=submit]:not(.danger)',
    );
    first?.focus();
    if (first instanceof HTMLInputElement && first.type === 'text') first.select();
    // Closing gives the focus back to what opened it.
    return () => element.close();
  }, []);
  useLayoutEffect(() => takeErrors(), []);
  return (
    <dialog ref={dialog} className={size} aria-labelledby={id} onCancel={onClose}>
      <form onSubmit={(event) => event.preventDefault()}>
        <div className="dialog-head">
          <h2 id={id}>{title}</h2>
          <IconButton icon={X} label="Close" onClick={onClose} />
        </div>
        <div className="dialog-body">{children}</div>
        <Toasts inDialog />
        {action && (
          <div className="dialog-foot">
            <Button onClick={onClose}>Cancel</Button>
            {alternative && (
              <Button disabled={alternative.disabled} onClick={() => alternative.run()}>
                {alternative.label}
              </Button>
            )}
            <Button
              type="submit"
              look={action.danger ? 'danger' : 'primary'}
              disabled={action.disabled}
              onClick={(event) => (event.preventDefault(), action.run())}
            >
              {action.label}
            </Button>
          </div>
        )}
      </form>
      {drop && <DropOverlay {...drop} />}
    </dialog>
  );
}
