// A double click, or an Enter that is held down, acts once.

const CONTROLS = 'button, a[href]';
/** For a control such as Undo, which people press several times on purpose. */
const REPEATS = '[data-repeats]';

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * For the whole window rather than each button, since the second click lands on whatever the first has brought under the pointer:
 * the next row's button, the link beneath a menu, or another screen.
 */
export function ignoreDoubleClicks(): void {
  let pressed: Element | null = null;
  const onClick = (event: MouseEvent): void => {
    const control = (event.target as Element).closest(CONTROLS);
    // `detail` counts the clicks at one spot, by the system's own limit of time.
    if (event.detail <= 1) pressed = control;
    else if ((control || pressed) && !(control === pressed && control?.matches(REPEATS))) swallow(event);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.repeat && event.key === 'Enter' && !(event.target as Element).matches(`textarea, ${REPEATS}`))
      swallow(event);
  };
  addEventListener('click', onClick, { capture: true });
  addEventListener('keydown', onKey, { capture: true });
}
