// A subunit's name beside its colour, which is the same everywhere.
import type { ReactNode } from 'react';
import { subunitColour } from '../../core/report/colours';

/** `index` counts from 0. */
export function SubunitTag({ index, children }: { index: number; children?: ReactNode }) {
  return (
    <span className="subunit-tag">
      <span className="swatch" style={{ background: subunitColour(index) }} />
      {children}
    </span>
  );
}
