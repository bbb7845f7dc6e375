// A button that opens a list of actions.
import { ChevronDown, Ellipsis, type LucideIcon } from 'lucide-react';
import { useId, useRef, useState, type KeyboardEvent } from 'react';
import { Button, IconButton } from './button';
import { showBeside } from './popover';

interface MenuItem {
  label: string;
  icon: LucideIcon;
  run(): unknown;
  disabled?: boolean;
}

interface MenuProps {
  label: string;
  /** With `icon` the label shows beside it. Otherwise the button holds only `square`. */
  icon?: LucideIcon;
  square?: LucideIcon;
  items: (MenuItem | false | undefined)[];
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('button:enabled')];
  const at = items.indexOf(document.activeElement as HTMLElement);
  const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (event.key === 'Tab') event.currentTarget.hidePopover();
  if (next === undefined) return;
  event.preventDefault();
  items.at(next % items.length)?.focus();
}

export function Menu({ label, icon, square = Ellipsis, items }: MenuProps) {
  const [list, button] = [useRef<HTMLDivElement>(null), useRef<HTMLButtonElement>(null)];
  const [open, setOpen] = useState(false);
  const id = useId();
  const trigger = {
    ref: button,
    popoverTarget: id,
    'aria-haspopup': 'menu',
    'aria-expanded': open,
    onClick(event: { preventDefault(): void }) {
      if (open) return;
      event.preventDefault();
      showBeside(list.current!, button.current!, 'right');
      list.current!.querySelector<HTMLElement>('button:enabled')?.focus();
    },
  } as const;
  return (
    <>
      {icon ? (
        <Button icon={icon} {...trigger}>
          {label}
          <ChevronDown size={14} aria-hidden />
        </Button>
      ) : (
        <IconButton icon={square} label={label} {...trigger} />
      )}
      <div
        ref={list}
        id={id}
        className="menu"
        popover="auto"
        role="menu"
        aria-label={label}
        onKeyDown={moveFocus}
        onToggle={(event) => setOpen(event.newState === 'open')}
      >
        {items.map(
          (item) =>
            item && (
              <Button
                key={item.label}
                role="menuitem"
                look="quiet"
                icon={item.icon}
                disabled={item.disabled}
                onClick={() => {
                  list.current!.hidePopover();
                  return item.run();
                }}
              >
                {item.label}
              </Button>
            ),
        )}
      </div>
    </>
  );
}
