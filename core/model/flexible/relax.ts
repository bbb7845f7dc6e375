// Relaxes built atoms: each distance that chemistry fixes is restored in turn, and atoms that clash are pushed apart.
import { neighbourSearch, type NeighbourSearch } from '../../maths/neighbours';
import { cross, dot, normalise, pointAt, subtract } from '../../maths/vectors';

export interface Restraint {
  readonly a: number;
  readonly b: number;
  readonly length: number;
}

export interface Relaxation {
  /** It is changed in place. */
  readonly xyz: Float64Array;
  readonly fixed: readonly boolean[];
  readonly restraints: readonly Restraint[];
  /** Each chiral atom and three of its neighbours, which run anticlockwise as seen from it. Distances alone would let it invert. */
  readonly chiral: readonly (readonly number[])[];
  /** For each atom, those within three bonds of it, which do not repel it. */
  readonly bonded: readonly ReadonlySet<number>[];
  readonly obstacles: { readonly xyz: Float64Array; readonly near: NeighbourSearch };
}

/** In Å: the closest that two atoms are let come, which a hydrogen bond reaches. Lists of neighbours reach out to the second. */
export const [CONTACT, NEIGHBOURHOOD] = [2.95, 4.2];
/** An atom that is bonded to an anchor is this near the anchor's own neighbours. */
const BESIDE_ANCHOR = 2.3;
const [ROUNDS, SWEEPS] = [8, 24];
/** A round that leaves this share of the strain is the last: the chain is caught on something. */
const STALLED = 0.9;
/** In Å. A clash counts for this share of a stretched bond: 0.4 Å of it as much as 0.08 Å of a bond. */
export const CLASH_SHARE = 0.2;
export const SOUND = 0.08;
/** A chain with this many times as much would not pass for a real one. */
export const STRAINED = 1.5;

/** `b` indexes `others`, which are the atoms themselves or the obstacles. */
interface Repulsion extends Restraint {
  readonly others: Float64Array;
}

function repulsionsIn({ xyz, fixed, bonded, restraints, obstacles }: Relaxation): Repulsion[] {
  const own = neighbourSearch(xyz, NEIGHBOURHOOD);
  const beside = new Set(
    restraints.flatMap(({ a, b, length }) => (length < 1.6 && fixed[a] !== fixed[b] ? [a, b] : [])),
  );
  const found: Repulsion[] = [];
  fixed.forEach((stays, a) => {
    if (stays) return;
    const length = beside.has(a) ? BESIDE_ANCHOR : CONTACT;
    obstacles.near(pointAt(xyz, a), (b) => (found.push({ a, b, length, others: obstacles.xyz }), false));
    own(pointAt(xyz, a), (b) => {
      if ((b < a || fixed[b]) && !bonded[a].has(b)) found.push({ a, b, length: CONTACT, others: xyz });
      return false;
    });
  });
  return found;
}

/** In Å: a tetrahedral atom lies about 0.5 above the plane of three of its neighbours. */
const LEAST_HEIGHT = 0.3;

/** How far the first atom lies above the plane of the others, and the normal of that. */
export function heightOf(xyz: Float64Array, atoms: readonly number[]): { height: number; normal: readonly number[] } {
  const [centre, a, b, c] = atoms.map((atom) => pointAt(xyz, atom));
  const normal = normalise(cross(subtract(b, a), subtract(c, a)));
  return { height: dot(normal, subtract(centre, a)), normal };
}

function keepHands({ xyz, chiral }: Relaxation): void {
  for (const atoms of chiral) {
    const { height, normal } = heightOf(xyz, atoms);
    if (height < LEAST_HEIGHT)
      normal.forEach((part, axis) => (xyz[3 * atoms[0] + axis] += (LEAST_HEIGHT - height) * part));
  }
}

/** Gives the strain that is left: the worst departure from a restraint, or share of a clash, in Å. */
export function relax(relaxation: Relaxation): number {
  const { xyz, fixed, restraints } = relaxation;
  /** Gives how much too short the distance was. With `step` 0 it only measures. */
  function adjust({ a, b, length }: Restraint, others: Float64Array, repels: boolean, step: number): number {
    const x = xyz[3 * a] - others[3 * b];
    const y = xyz[3 * a + 1] - others[3 * b + 1];
    const z = xyz[3 * a + 2] - others[3 * b + 2];
    const apart = Math.sqrt(x * x + y * y + z * z) || 1e-6;
    if (repels && apart >= length) return 0;
    const movesA = fixed[a] ? 0 : 1;
    const movesB = others === xyz && !fixed[b] ? 1 : 0;
    const factor = (step * (length - apart)) / apart / (movesA + movesB || 1);
    xyz[3 * a] += movesA * factor * x;
    xyz[3 * a + 1] += movesA * factor * y;
    xyz[3 * a + 2] += movesA * factor * z;
    if (movesB) {
      xyz[3 * b] -= factor * x;
      xyz[3 * b + 1] -= factor * y;
      xyz[3 * b + 2] -= factor * z;
    }
    return length - apart;
  }
  function sweep(repulsions: readonly Repulsion[], push: number, restore: number): number {
    let strain = 0;
    for (const one of repulsions) strain = Math.max(strain, CLASH_SHARE * adjust(one, one.others, true, push));
    for (const one of restraints) strain = Math.max(strain, Math.abs(adjust(one, xyz, false, restore)));
    return strain;
  }
  for (let round = 0, before = Infinity; ; round++) {
    const repulsions = repulsionsIn(relaxation);
    const strain = sweep(repulsions, 0, 0);
    if (strain < 0.75 * SOUND || strain > STALLED * before || round === ROUNDS) return strain;
    before = strain;
    for (let k = 0; k < SWEEPS; k++) {
      if (k % 4 === 0) keepHands(relaxation);
      sweep(repulsions, k < SWEEPS - 3 ? 0.4 : 0, 1);
    }
  }
}
