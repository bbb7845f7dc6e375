// Shows the short messages.
import { X } from 'lucide-react';
import { dismiss, useToasts } from '../state/toasts';
import { Button, IconButton } from '../ui/button';
import { Notice } from '../ui/feedback';

export function Toasts() {
  const toasts = useToasts((state) => state.toasts);
  return (
    <div className="toasts" role="status">
      {toasts.map(({ id, tone, text, action }) => {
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
