// The sugars of a structure and their glycosidic bonds. They are known by their atoms, since files name them in many ways.
import { neighbourSearch } from '../../maths/neighbours';
import { centroid } from '../../maths/points';
import { distance, pointAt, type Vec3 } from '../../maths/vectors';
import { coordinatesOf, findAtom, residuesOf, type Residue } from './residues';
import type { Atom, Structure } from './structure';

/** The atoms of a pyranose ring, from its anomeric carbon to its oxygen: of an aldose, and of a sialic acid. */
const RINGS = [
  ['C1', 'C2', 'C3', 'C4', 'C5', 'O5'],
  ['C2', 'C3', 'C4', 'C5', 'C6', 'O6'],
];
/** In Å. */
const [SHORTEST, LONGEST] = [1.15, 1.8];

export interface Sugar extends Residue {
  readonly ring: readonly number[];
  /** The oxygen or nitrogen of another residue to which its anomeric carbon is bonded. */
  readonly acceptor?: number;
}

const known = new WeakMap<Structure, Sugar[]>();

export const sugarsIn = (structure: Structure): Sugar[] =>
  known.get(structure) ?? known.set(structure, findSugars(structure)).get(structure)!;

function findSugars(structure: Structure): Sugar[] {
  const { atoms, xyz } = structure;
  if (!atoms.some(({ name }) => name === 'O5' || name === 'O1A')) return [];
  const near = neighbourSearch(xyz, LONGEST);
  const bondedTo = (atom: number): number[] => {
    const found: [number, number][] = [];
    near(pointAt(xyz, atom), (other, apart) => (apart > SHORTEST && found.push([other, apart]), false));
    return found.sort((a, b) => Math.abs(a[1] - 1.43) - Math.abs(b[1] - 1.43)).map(([other]) => other);
  };
  return residuesOf(structure).flatMap((residue) => {
    const ring = (residue.traceAtom < 0 ? RINGS : [])
      .map((names) => names.map((name) => findAtom(atoms, residue, name)))
      .find((own) => own.every((atom, k) => atom >= 0 && bondedTo(atom).includes(own[(k + 1) % 6])));
    if (!ring) return [];
    const acceptor = bondedTo(ring[0]).find(
      (atom) => (atom < residue.first || atom >= residue.end) && 'NO'.includes(atoms[atom].element),
    );
    return { ...residue, ring, acceptor };
  });
}

export const holds = ({ first, end }: Pick<Residue, 'first' | 'end'>, atom = -1): boolean =>
  first <= atom && atom < end;

/** The sugars that are joined to each other, each tree from its reducing end, with every sugar after its parent. */
export function treesAmong(sugars: readonly Sugar[]): Sugar[][] {
  const treeOf = (root: Sugar): Sugar[] => [root, ...sugars.filter((one) => holds(root, one.acceptor)).flatMap(treeOf)];
  return sugars.filter(({ acceptor }) => !sugars.some((one) => holds(one, acceptor))).map(treeOf);
}

/** For each tree, a line through the middles of its rings, out and back along every branch. It begins at what it hangs on, or else at `root`. */
export function toursOf(structure: Structure, root?: Vec3): Vec3[][] {
  const sugars = sugarsIn(structure);
  function tourOf(sugar: Sugar): Vec3[] {
    const middle = centroid(coordinatesOf(structure, sugar.ring));
    return [
      middle,
      ...sugars.filter((one) => holds(sugar, one.acceptor)).flatMap((child) => [...tourOf(child), middle]),
    ];
  }
  return treesAmong(sugars).map(([first]) => {
    const start = first.acceptor === undefined ? root : pointAt(structure.xyz, first.acceptor);
    return [start ?? tourOf(first)[0], ...tourOf(first)];
  });
}

/** Those that hang on another kind of residue. */
export const attachedTrees = (structure: Structure): Sugar[][] =>
  treesAmong(sugarsIn(structure)).filter(([{ acceptor }]) => acceptor !== undefined);

/** The glycosidic bonds: each with its acceptor, its anomeric carbon, and its length in Å. */
export const linkagesIn = (structure: Structure): { atoms: Atom[]; length: number }[] =>
  sugarsIn(structure).flatMap(({ acceptor, ring: [carbon] }) =>
    acceptor === undefined
      ? []
      : {
          atoms: [structure.atoms[acceptor], structure.atoms[carbon]],
          length: distance(pointAt(structure.xyz, acceptor), pointAt(structure.xyz, carbon)),
        },
  );
