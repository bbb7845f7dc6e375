// Where bodies are wedged into each other, the residues that still clash give way by a few tenths of an ångström. Their CA or P
// atoms stay, so peptides tilt and side chains bend, with their bonds and angles held.
import { add, distance, pointAt, rotate, scale, subtract } from '../../maths/vectors';
import { indicesOf } from '../structure/residues';
import { closePairs, imageOf, type AtomPair, type PlacedAtoms } from './placed-atoms';

/** In Å: atoms this near are bonded or make an angle. Those of one side chain keep their distances up to the second, and so stay flat. */
const [ANGLE, RING] = [2.6, 3.8];
/** In Å: no atom moves farther. */
const FARTHEST = 0.7;
const SWEEPS = 150;
const BACKBONE = /^(?:N|CA|C|O|OXT)$/;

function shapeOf(placed: PlacedAtoms, free: ReadonlySet<number>): AtomPair[] {
  const { atoms, xyz, residues, residueOf } = placed;
  const own = [...new Set([...free].map((atom) => residueOf[atom]))];
  return own.flatMap((residue) => {
    const beside = [...residues.keys()].filter((other) => other === residue || placed.areNeighbours(residue, other));
    return indicesOf(residues[residue]).flatMap((a) =>
      beside
        .flatMap((other) => indicesOf(residues[other]))
        .flatMap((b) => {
          const length = distance(pointAt(xyz, a), pointAt(xyz, b));
          const names = [atoms[a].name, atoms[b].name];
          const isSide = residueOf[b] === residue && !names.some((name) => BACKBONE.test(name));
          const isPeptide = residueOf[b] !== residue && `${names.toSorted()}` === 'CA,O' && length < 3;
          return free.has(a) && a !== b && (isPeptide || length < (isSide ? RING : ANGLE))
            ? { a, b, mate: 0, length }
            : [];
        }),
    );
  });
}

/** Until no atoms of the pairs that clash are nearer than `room`, as far as that can be. */
export function giveWay(placed: PlacedAtoms, clashes: readonly AtomPair[], room: number): void {
  const { atoms, xyz, residues, residueOf, bridged, bonds, group, parts, partOf } = placed;
  const bonded = new Set([
    ...bridged,
    ...bonds.flatMap(({ pairs }) => pairs.flatMap(({ a, b }) => [residueOf[a], residueOf[b]])),
  ]);
  const yielding = clashes
    .flatMap(({ a }) =>
      [residueOf[a] - 1, residueOf[a], residueOf[a] + 1].filter(
        (residue) => residues[residue] && partOf[residues[residue].first] === partOf[a],
      ),
    )
    .filter((residue) => residues[residue].polymer && residues[residue].end - residues[residue].first > 3);
  const isFree = (atom: number): boolean =>
    atom !== residues[residueOf[atom]].traceAtom + parts[partOf[atom]].first &&
    (!bonded.has(residueOf[atom]) || /^[NCO]$/.test(atoms[atom].name));
  const free = new Set(yielding.flatMap((residue) => indicesOf(residues[residue])).filter(isFree));
  const [shape, start] = [shapeOf(placed, free), xyz.slice()];
  const near = closePairs(placed, room + 2 * FARTHEST)
    .filter(({ a }) => free.has(a))
    .map((pair) => ({ ...pair, length: pair.given ? Math.min(room, pair.length) : room }));
  function adjust({ a, b, mate, length }: AtomPair, repels: boolean, share: number): void {
    const apart = subtract(pointAt(xyz, a), imageOf(placed, b, mate));
    const now = Math.hypot(...apart) || 1e-6;
    if (repels && now >= length) return;
    const step = scale(apart, (share * (length - now)) / now / (free.has(b) ? 2 : 1));
    xyz.set(add(pointAt(xyz, a), step), 3 * a);
    if (free.has(b)) xyz.set(subtract(pointAt(xyz, b), rotate(group.operations[group.inverse[mate]], step)), 3 * b);
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const isNear = ({ a }: AtomPair): boolean => distance(pointAt(xyz, a), pointAt(start, a)) < FARTHEST;
    for (const pair of near) if (isNear(pair)) adjust(pair, true, 0.3);
    for (const pair of shape) adjust(pair, false, 0.7);
  }
  for (const atom of free) if (distance(pointAt(xyz, atom), pointAt(start, atom)) > 1e-4) placed.moved[atom] = 1;
}
