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

export function DropHint({ onClick, children }: { onClick(): void; children: ReactNode }) {
  return (
    <button type="button" className="drop-hint" onClick={onClick}>
      <FileDown size={18} strokeWidth={1.6} aria-hidden />
      {children}
    </button>
  );
}
