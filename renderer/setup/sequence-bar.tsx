// The residues of a structure from first to last, coloured by the part that each goes to.
import { runsOf } from '../../core/model/structure/residues';
import type { Structure } from '../../core/model/structure/structure';
import { subunitColour } from '../../core/report/colours';
import type { Cut } from '../workers/cut-structure';
import { rangeLabel } from './find-residue';

/** The unbroken stretches of each chain that go to one part, or to none. Their ends are ordinals, both included. */
export function stretchesOf({ atoms, trace }: Structure, cut?: Cut): { first: number; last: number; part?: number }[] {
  const residues = Array.from(trace, (atom, i) => ({ chain: atoms[atom].chain, part: cut?.owners[i] }));
  const runs = runsOf(residues, (a, b) => a.chain === b.chain && a.part === b.part);
  return runs.map(({ first, end }) => ({ first, last: end - 1, part: residues[first].part }));
}

/** `index` is the subunit that the first part will be. */
export function SequenceBar({ structure, cut, index }: { structure: Structure; cut?: Cut; index: number }) {
  return (
    <div className="sequence-bar" aria-hidden>
      {stretchesOf(structure, cut).map(({ first, last, part }) => (
        <span
          key={first}
          title={`${part === undefined ? 'Left out' : `Part ${part + 1}`}: ${rangeLabel(structure, first, last)}`}
          style={{ flex: last - first + 1, background: part === undefined ? undefined : subunitColour(index + part) }}
        />
      ))}
    </div>
  );
}
