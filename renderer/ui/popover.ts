// Places a native popover beside the control that opened it, within the window.

const GAP = 6;

export function showBeside(popover: HTMLElement, anchor: HTMLElement, align: 'left' | 'right'): void {
  if (!popover.matches(':popover-open')) popover.showPopover();
  const [own, at] = [popover.getBoundingClientRect(), anchor.getBoundingClientRect()];
  const left = align === 'left' ? at.left : at.right - own.width;
  const fitsBelow = at.bottom + GAP + own.height < innerHeight;
  popover.style.left = `${Math.max(GAP, Math.min(left, innerWidth - own.width - GAP))}px`;
  popover.style.top = `${Math.max(GAP, fitsBelow ? at.bottom + GAP : at.top - GAP - own.height)}px`;
}
