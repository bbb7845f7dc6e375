// Short messages at the foot of the window. An error stays until it is dismissed.
import { create } from 'zustand';
import { messageOf } from '../../core/errors';
import type { Tone } from '../ui/feedback';

export interface Toast {
  readonly tone: Tone;
  readonly text: string;
  /** Until it is dismissed, as an error does. */
  readonly stays?: boolean;
  readonly action?: { label: string; run(): void };
}

const SHOWN_MS = 9000;
const MOST_SHOWN = 3;

/** While a dialog is open, `beforeDialog` is the id of the last toast before it. */
export const useToasts = create<{ toasts: (Toast & { id: number })[]; beforeDialog?: number }>(() => ({ toasts: [] }));

let made = 0;

/** A dialog would hide a new error, and so shows it itself until the returned function is called. */
export function takeErrors(): () => void {
  useToasts.setState({ beforeDialog: made });
  return () => useToasts.setState({ beforeDialog: undefined });
}

export function dismiss(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((toast) => toast.id !== id) }));
}

export function notify(toast: Toast): number {
  const id = ++made;
  const others = useToasts.getState().toasts.filter(({ text }) => text !== toast.text);
  // The oldest makes room, and an error only if there is nothing else.
  if (others.length >= MOST_SHOWN)
    others.splice(
      Math.max(
        0,
        others.findIndex(({ tone }) => tone !== 'error'),
      ),
      1,
    );
  useToasts.setState({ toasts: [...others, { ...toast, id }] });
  if (toast.tone !== 'error' && !toast.stays) setTimeout(() => dismiss(id), SHOWN_MS);
  return id;
}

/** Does something that the user asked for, and tells them if it fails. */
export async function attempt(task: () => Promise<unknown>): Promise<void> {
  try {
    await task();
  } catch (error) {
    notify({ tone: 'error', text: messageOf(error) });
  }
}
