// The residues at one end of a restraint, each with its subunit.
import type { ResidueRange } from '../../core/model/conditions';
import type { Link } from '../../core/model/flexible/links';
import { residueAt } from '../../core/model/molecules/sites';
import { labelOfAtom } from '../../core/model/structure/residues';
import { SubunitTag } from '../ui/subunit-tag';
import type { LoadedSubunit } from '../workers/inputs-client';
import { rangeLabel } from './find-residue';

export interface LoadedParts {
  readonly subunits: readonly LoadedSubunit[];
  readonly links: readonly Link[];
}

function labelOf(parts: LoadedParts, { subunit, link, first, last }: ResidueRange): string {
  if (link === undefined) return rangeLabel(parts.subunits[subunit].structure, first, last);
  return [...new Set([first, last])]
    .map((residue) => labelOfAtom(residueAt(parts, { subunit, link, residue })))
    .join(' to ');
}

export function RangeEnds({ ranges, parts }: { ranges: readonly ResidueRange[]; parts: LoadedParts }) {
  return ranges.map((range, i) => {
    const { name } = parts.subunits[range.subunit];
    return (
      <div key={i} title={name}>
        <SubunitTag index={range.subunit}>
          <span className="muted" aria-hidden>
            {range.subunit + 1}
          </span>
          <span className="unseen">{name}</span>
          {labelOf(parts, range)}
          {range.link !== undefined && <span className="muted">flexible</span>}
          {range.mate > 0 && <span className="muted">mate {range.mate + 1}</span>}
        </SubunitTag>
      </div>
    );
  });
}
