// Completes the side chain of a body's residue, where a crystal did not show it all.
import { concatenate } from '../../maths/points';
import { distance, pointAt } from '../../maths/vectors';
import { findAtom, indicesOf, rangeAround } from '../structure/residues';
import type { Structure } from '../structure/structure';
import { SIDE_CHAINS } from './amino-acids';
import { placedOn } from './placements';

/** In Å. */
const SAME_ATOM = 0.7;

/** The same structure if it is whole, or lacks N, CA or C. The new atoms are in any rotamer, and have an occupancy of 0. */
export function withSideChain(structure: Structure, residue: number): Structure {
  const { atoms, xyz, trace } = structure;
  const range = rangeAround(structure, trace[residue]);
  const indexOf = (name: string): number => findAtom(atoms, range, name);
  const placements = SIDE_CHAINS.get(atoms[range.first].residueName) ?? [];
  if (['N', 'CA', 'C'].map(indexOf).includes(-1) || placements.every(({ name }) => indexOf(name) >= 0))
    return structure;
  const main = Object.fromEntries(['N', 'CA', 'C'].map((name) => [name, pointAt(xyz, indexOf(name))]));
  const lacking = placedOn(main, placements).filter(([name]) => indexOf(name) < 0);
  // Some files have the atom under another name.
  const named = atoms.slice();
  const added = lacking.filter(([name, at]) => {
    const same = indicesOf(range).find(
      (atom) => atoms[atom].element === name[0] && distance(pointAt(xyz, atom), at) < SAME_ATOM,
    );
    if (same !== undefined && !placements.some((one) => one.name === atoms[same].name))
      named[same] = { ...atoms[same], name };
    return !named.slice(range.first, range.end).some((atom) => atom.name === name);
  });
  return {
    atoms: named.toSpliced(
      range.end,
      0,
      ...added.map(([name]) => ({ ...atoms[range.first], name, element: name[0], occupancy: 0 })),
    ),
    xyz: concatenate([xyz.subarray(0, 3 * range.end), ...added.map(([, at]) => at), xyz.subarray(3 * range.end)]),
    trace: trace.map((atom) => (atom < range.end ? atom : atom + added.length)),
  };
}
