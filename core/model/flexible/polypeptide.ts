// Polypeptide as a polymer: an ideal backbone, the basins of the Ramachandran plot, and side chains in their rotamers.
import { nextAtom, torsionOf } from '../../maths/internal-coordinates';
import { gaussianFrom, pick } from '../../maths/random';
import { add, distance, pointAt, type Vec3 } from '../../maths/vectors';
import { RESIDUE_NAMES, SIDE_CHAINS } from './amino-acids';
import { placedOn } from './placements';
import { type Anchor, type Atoms, type Basins, type Ends, type Polymer } from './polymer';

/** φ, ψ and a weight for each basin of the Ramachandran plot. The weights are for a coil, and were set by the Rg of disordered proteins. */
// prettier-ignore
const BASINS = {
  any: [[-70, 145, 0.36], [-120, 140, 0.2], [-70, -30, 0.24], [-95, 0, 0.13], [58, 38, 0.07]],
  glycine: [[80, 5, 0.35], [85, 175, 0.2], [-75, 160, 0.15], [-68, -30, 0.15], [180, 180, 0.15]],
  proline: [[-65, 145, 0.7], [-62, -28, 0.3]],
};
const BASIN_WIDTH = 11;
/** Torsions with their weights: about the bond from CA to CB, and farther out. */
const ROTAMERS = [[[-62, 0.55], [180, 0.35], [62, 0.1]], [[180, 0.75], [-65, 0.15], [65, 0.1]]]; // prettier-ignore
const MAIN = ['N', 'CA', 'C', 'O'];

function basinsOf(name: string, next?: string): Basins {
  const all = name === 'GLY' ? BASINS.glycine : name === 'PRO' ? BASINS.proline : BASINS.any;
  // A proline's ring keeps the residue before it extended.
  return next === 'PRO' && name !== 'GLY' ? all.filter(([, psi]) => psi > 90) : all;
}

function drawTorsions(name: string, next: string | undefined, random: () => number): [phi: number, psi: number] {
  const [phi, psi] = pick(basinsOf(name, next), ([, , weight]) => weight, random());
  return [phi + (name === 'PRO' ? 0 : BASIN_WIDTH * gaussianFrom(random)), psi + BASIN_WIDTH * gaussianFrom(random)];
}

const namesAlong = ({ residues, from, to }: Ends): string[] => [from?.name ?? 'ALA', ...residues, to?.name ?? 'ALA'];

export const betaOn = ({ N, CA, C }: Atoms, length = 1.53): Vec3 => nextAtom(N, C, CA, length, 110.1, 122.6);

export const POLYPEPTIDE: Polymer = {
  ...{ kind: 'peptide', names: RESIDUE_NAMES, plain: 'ALA', residueMass: 110, residueAtoms: 7.8 },
  ...{ backbone: ['N', 'CA', 'C'], trace: 1, leaving: MAIN, entering: ['N', 'CA', 'C'] },
  ...{ step: 3.8, slackStep: 2.9, bend: [5.5, 7.1], stride: 3.85, leastDiameter: 0, longestFrozen: 12 },
  bonds: [[1.329, 116.2], [1.458, 121.7], [1.525, 111]], // prettier-ignore
  centres: [['CA', 'N', 'C', 'CB'], ['CB', 'CA', 'CG1', 'CG2'], ['CB', 'CA', 'OG1', 'CG2']], // prettier-ignore
  // The power law of intrinsically disordered proteins, with a factor that matches the chains that are built here.
  endToEnd: (steps) => Math.min(3.8 * steps ** 0.85, 5.5 * steps ** 0.55),
  contourLength: (residues) => 3.9 + 3.6 * residues,

  /** Where a residue has only its CA, its other backbone atoms are guessed from the course of the chain. */
  anchorAtoms(given, { structure: { xyz, trace }, centre }, residue) {
    const CA = pointAt(xyz, trace[residue]);
    const [before, after] = [-1, 1].map((step) => {
      const at = trace[residue + step] === undefined ? undefined : pointAt(xyz, trace[residue + step]);
      return at && distance(at, CA) < 4.5 ? at : undefined;
    });
    const aside = add(centre, [0.3, 0.7, 1.1]);
    // A body of one atom has no direction of its own.
    const neighbour = before ?? after ?? (distance(centre, CA) > 0.1 ? centre : add(CA, [3.8, 0, 0]));
    const N = given('N') ?? nextAtom(aside, neighbour, CA, 1.458, before ? 15 : 125, 180);
    const C = given('C') ?? nextAtom(aside, N, CA, 1.525, 111, 180);
    return { N, CA, C, O: given('O') ?? nextAtom(N, CA, C, 1.231, 120.5, -35) };
  },

  courseOf({ residues, from, to }, random) {
    const phi = (): number[] => drawTorsions(to?.name ?? 'ALA', undefined, random).slice(0, 1);
    const steps = residues.map((name, k) => () => {
      const both = drawTorsions(name, residues[k + 1] ?? to?.name, random);
      return [...(from ? both : both.reverse()), 180];
    });
    if (!from) return { given: [], first: () => [...phi(), 180], steps: steps.reverse(), last: phi };
    const { N, CA, C, O } = from.atoms;
    return { given: [torsionOf(N, CA, C, O) + 180, 180], steps, last: phi };
  },

  hingesOf(ends) {
    const names = namesAlong(ends);
    return names.flatMap((name, k) => {
      const isOwn = k > 0 && k < names.length - 1;
      const turns = [name !== 'PRO' && (isOwn || (k > 0 && !!ends.to)), isOwn];
      const basins = basinsOf(name, names[k + 1]);
      return turns.flatMap((does, atom) => (does ? { bond: 3 * k + atom, window: 3 * k - 1, basins } : []));
    });
  },

  rangeOf({ residues, to }, point, torsion) {
    const [isPhi, name] = [point % 3 === 2, residues[Math.floor(point / 3) - 1] ?? to!.name];
    if (point < 5 || point % 3 === 1 || (isPhi && (name === 'PRO' || (name !== 'GLY' && torsion > 0))))
      return undefined;
    return isPhi && name !== 'GLY' ? [-165, -52] : [-Infinity, Infinity];
  },

  mainAtoms: (_, own, __, after) => Object.entries({ ...own, O: nextAtom(after, own.CA, own.C, 1.231, 120.5, 180) }),
  enteredAt: ([, N, CA, C]) => ({ N, CA, C }),
  sideAtoms: (name, main, random) =>
    placedOn(
      main,
      SIDE_CHAINS.get(name)!,
      ({ from }) => pick(ROTAMERS[from[0] === 'N' ? 0 : 1], ([, weight]) => weight, random())[0],
    ),
  atomNamesOf: (name) => [...MAIN, ...SIDE_CHAINS.get(name)!.map((atom) => atom.name)],
  isStiff: (a, b) => !MAIN.includes(a) && !MAIN.includes(b),
  isFlat: (a, b) => ['CA', 'O'].includes(a) && ['CA', 'CD'].includes(b),
  outriggersOf: (name, own) => [
    { atom: 1, role: 'sphere' },
    { atom: 1, role: 'bead', at: betaOn(own, name === 'GLY' ? 0.3 : 1.53) },
  ],
  beadOf: () => 0,
};

/** For a chain that hangs on nothing. */
export const ANY_ANCHOR: Anchor = {
  name: 'ALA',
  polymer: POLYPEPTIDE,
  atoms: { N: [0, 0, 0], CA: [1.46, 0, 0], C: [2.01, 1.42, 0], O: [1.25, 2.39, 0] },
};
