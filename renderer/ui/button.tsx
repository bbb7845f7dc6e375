// Buttons. One whose `onClick` returns a promise takes no further press until that has settled.
import type { LucideIcon } from 'lucide-react';
import { useRef, useState, type ComponentProps, type MouseEvent } from 'react';

interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  icon?: LucideIcon;
  look?: 'primary' | 'plain' | 'quiet' | 'danger' | 'link';
  onClick?(event: MouseEvent<HTMLButtonElement>): unknown;
}

export function Button({ icon: Icon, look = 'plain', className = '', onClick, children, ...rest }: ButtonProps) {
  const work = useRef<unknown>(undefined);
  const [busy, setBusy] = useState(false);
  const press = (event: MouseEvent<HTMLButtonElement>): void => {
    if (work.current instanceof Promise) return;
    work.current = onClick?.(event);
    if (!(work.current instanceof Promise)) return;
    setBusy(true);
    void work.current.finally(() => ((work.current = undefined), setBusy(false)));
  };
  // A disabled button would lose the focus.
  return (
    <button
      type="button"
      className={`${look === 'link' ? '' : 'button'} ${look} ${className}`}
      aria-disabled={busy || undefined}
      onClick={press}
      {...rest}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { icon: LucideIcon; label: string }) {
  return <Button look="quiet" className="square" aria-label={label} title={label} {...rest} />;
}
