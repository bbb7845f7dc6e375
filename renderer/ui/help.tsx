// A small mark that explains its neighbour, on hover or on focus.
import { CircleHelp } from 'lucide-react';
import { useId, useRef, type ReactNode, type SyntheticEvent } from 'react';
import { showBeside } from './popover';

export function Help({ about, children }: { about: string; children: ReactNode }) {
  const tip = useRef<HTMLSpanElement>(null);
  const id = useId();
  const show = (event: SyntheticEvent<HTMLElement>): void => showBeside(tip.current!, event.currentTarget, 'left');
  const hide = (): void => void tip.current!.togglePopover(false);
  return (
    <>
      <button
        type="button"
        className="help"
        aria-label={`About ${about}`}
        aria-describedby={id}
        onPointerEnter={show}
        onFocus={show}
        onClick={show}
        onPointerLeave={hide}
        onBlur={hide}
      >
        <CircleHelp size={13} aria-hidden />
      </button>
      <span ref={tip} id={id} className="tip" popover="auto" role="tooltip">
        {children}
      </span>
    </>
  );
}

/** A heading with its explanation. */
export const explained = (title: string, help: string) => (
  <>
    {title}
    <Help about={title}>{help}</Help>
  </>
);
