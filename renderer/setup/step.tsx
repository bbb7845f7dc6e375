// What the cards of the set-up have in common.
import { FileDown } from 'lucide-react';
import type { ReactNode } from 'react';

export function Step({ number, optional, children }: { number: number; optional?: boolean; children: string }) {
  return (
    <>
      <span className="step-number" aria-hidden>
        {number}
      </span>
      {children}
      {optional && <span className="muted small optional">optional</span>}
    </>
  );
}

export function DropHint({ children }: { children: ReactNode }) {
  return (
    <p className="drop-hint">
      <FileDown size={18} strokeWidth={1.6} aria-hidden />
      {children}
    </p>
  );
}
