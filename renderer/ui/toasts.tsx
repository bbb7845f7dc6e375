// Shows the short messages: at the foot of the window, or the errors that arise while a dialog is open in that dialog.
import { X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { dismiss, useToasts } from '../state/toasts';
import { Button, IconButton } from './button';
import { Notice } from './feedback';

export function Toasts({ inDialog = false }: { inDialog?: boolean }) {
  const { toasts, beforeDialog = Infinity } = useToasts();
  const shown = toasts.filter(({ id, tone }) => (tone === 'error' && id > beforeDialog) === inDialog);
  // An error goes with the dialog that showed it. One that arose just as the dialog closed has not been seen, and stays.
  const seen = useRef(new Set<number>());
  useEffect(() => void (inDialog && shown.forEach(({ id }) => seen.current.add(id))));
  useEffect(() => () => seen.current.forEach((id) => dismiss(id)), []);
  return (
    <div className={inDialog ? 'dialog-errors' : 'toasts'} role="status">
      {shown.map(({ id, tone, text, action }) => {
        const act = (): void => {
          dismiss(id);
          action!.run();
        };
        const actions = (
          <>
            {action && <Button onClick={act}>{action.label}</Button>}
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
          </>
        );
        return (
          <Notice key={id} tone={tone} actions={actions}>
            {text}
          </Notice>
        );
      })}
    </div>
  );
}
