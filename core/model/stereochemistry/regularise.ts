// Takes a structure's atoms toward given places, and keeps its chemistry: bonds, angles, flat groups and hands stay as they were,
// and atoms keep out of each other's way. Distances are restored one by one, in many sweeps.
import { neighbourSearch } from '../../maths/neighbours';
import { cross, distance, dot, normalise, pointAt, subtract } from '../../maths/vectors';
import { bondsBetweenResidues } from '../molecules/covalent';
import { bondFinder } from '../structure/bonds';
import { indicesOf, residuesOf } from '../structure/residues';
import type { Structure } from '../structure/structure';

/** Pairs of atoms in a row, with a distance for each. */
interface Distances {
  readonly pairs: Int32Array;
  readonly lengths: Float64Array;
}

export interface Chemistry {
  readonly structure: Structure;
  readonly kept: Distances;
  /** A centre and three neighbours, with the height of the centre above those. */
  readonly hands: readonly { readonly atoms: readonly number[]; readonly height: number }[];
  /** For each atom, those within three bonds. */
  readonly bonded: readonly ReadonlySet<number>[];
}

/** In Å: the closest that unbonded atoms are let come, and how far their neighbours are listed. */
const [CONTACT, LISTED] = [2.75, 3.9];
/** In Å: a centre that is lower than this above its neighbours is flat. */
const FLAT = 0.2;

const distancesOf = (all: readonly (readonly number[])[]): Distances => ({
  pairs: Int32Array.from(all.flatMap(([a, b]) => [a, b])),
  lengths: Float64Array.from(all, ([, , length]) => length),
});

function heightOf(xyz: Float64Array, atoms: readonly number[]) {
  const [centre, a, b, c] = atoms.map((atom) => pointAt(xyz, atom));
  const normal = normalise(cross(subtract(b, a), subtract(c, a)));
  return { normal, height: dot(normal, subtract(centre, a)) };
}

export function chemistryOf(structure: Structure): Chemistry {
  const { atoms, xyz, trace } = structure;
  const [finder, residues] = [bondFinder(structure), residuesOf(structure)];
  const residueOf = new Int32Array(atoms.length);
  residues.forEach(({ first, end }, k) => residueOf.fill(k, first, end));
  const bonds = atoms.map(({ element }, a) =>
    element === 'H' ? [] : finder(a).heavy.flatMap(({ atom }) => (residueOf[atom] === residueOf[a] ? [atom] : [])),
  );
  const join = (a: number, b: number): unknown => [bonds[a].push(b), bonds[b].push(a)];
  const apart = (a: number, b: number): number => distance(pointAt(xyz, a), pointAt(xyz, b));
  for (const { atoms: [a, b] } of bondsBetweenResidues(structure)) join(a, b); // prettier-ignore
  // A residue that has only its CA or P is held by that.
  trace.forEach(
    (a, k) =>
      k > 0 &&
      bonds[a].length <= 1 &&
      !bonds[a].some((b) => residueOf[b] === residueOf[a]) &&
      apart(a, trace[k - 1]) < 7.5 &&
      join(a, trace[k - 1]),
  );
  const hands = bonds.flatMap((own, a) =>
    own.length >= 3 ? { atoms: [a, ...own.slice(0, 3)], height: heightOf(xyz, [a, ...own]).height } : [],
  );
  const flat = new Set(hands.filter(({ height }) => Math.abs(height) < FLAT).map(({ atoms: [centre] }) => centre));
  const isInRing = (a: number, b: number): boolean =>
    bonds[a].some(
      (c) =>
        c !== b &&
        bonds[c].some(
          (d) =>
            d !== a &&
            bonds[d].some(
              (e) =>
                e !== c &&
                (bonds[b].includes(e) || bonds[e].some((f) => f !== d && f !== a && bonds[b].includes(f))) &&
                e !== a,
            ),
        ),
    );
  const isStiff = (a: number, b: number): boolean =>
    isInRing(a, b) || (flat.has(a) && atoms[b].element === 'N') || (flat.has(b) && atoms[a].element === 'N');
  const [kept, bonded] = [new Map<number, number[]>(), atoms.map(() => new Set<number>())];
  function note(a: number, b: number, isKept: boolean): void {
    bonded[a].add(b);
    if (isKept && a < b) kept.set(a * atoms.length + b, [a, b, apart(a, b)]);
  }
  bonds.forEach((own, b) =>
    own.forEach((c) => {
      note(b, c, true);
      const stiff = isStiff(b, c);
      for (const a of own.filter((one) => one !== c))
        for (const d of bonds[c]) note(a, d === b ? c : d, d === b || stiff);
      for (const a of own) if (a !== c) note(a, c, true);
    }),
  );
  // A hydrogen rides on its three nearest heavy atoms.
  for (const residue of residues)
    for (const h of indicesOf(residue).filter((atom) => atoms[atom].element === 'H'))
      for (const other of indicesOf(residue)
        .filter((atom) => atoms[atom].element !== 'H')
        .sort((a, b) => apart(h, a) - apart(h, b))
        .slice(0, 3))
        note(Math.min(h, other), Math.max(h, other), true);
  return {
    structure,
    bonded,
    kept: distancesOf([...kept.values()]),
    hands: hands.filter(({ height }) => Math.abs(height) >= FLAT),
  };
}

function sweep(xyz: Float64Array, { pairs, lengths }: Distances, share: number, repels: boolean): number {
  let worst = 0;
  for (let k = 0; k < lengths.length; k++) {
    const a = 3 * pairs[2 * k], b = 3 * pairs[2 * k + 1]; // prettier-ignore
    const x = xyz[a] - xyz[b], y = xyz[a + 1] - xyz[b + 1], z = xyz[a + 2] - xyz[b + 2]; // prettier-ignore
    const now = Math.sqrt(x * x + y * y + z * z) + 1e-9;
    if (repels && now >= lengths[k]) continue;
    const step = (share * (lengths[k] - now)) / now / 2;
    xyz[a] += step * x;
    xyz[a + 1] += step * y;
    xyz[a + 2] += step * z;
    xyz[b] -= step * x;
    xyz[b + 1] -= step * y;
    xyz[b + 2] -= step * z;
    worst = Math.max(worst, Math.abs(lengths[k] - now));
  }
  return worst;
}

/** In Å: the worst departure from a kept distance, and from a contact, at which the work is done. */
const [SOUND_BOND, SOUND_CONTACT] = [0.06, 0.3];
/** The least share of its height that a centre keeps. */
const SOUND_HAND = 0.7;
const SWEEPS = 25;

/** Changes `xyz` in place, in at most so many rounds. Atoms that the structure itself has close may stay so, down to `closest`. With 0, no atoms repel. */
export function regularise(
  { structure, kept, hands, bonded }: Chemistry,
  xyz: Float64Array,
  rounds: number,
  closest = 2.45,
): void {
  const { atoms } = structure;
  for (let round = 0; round < rounds; round++) {
    const [near, close] = [neighbourSearch(xyz, LISTED), new Array<number[]>()];
    for (let a = 0; a < atoms.length && closest > 0; a++)
      if (atoms[a].element !== 'H')
        near(pointAt(xyz, a), (b) => {
          if (b > a && atoms[b].element !== 'H' && !bonded[a].has(b))
            close.push([
              a,
              b,
              Math.min(CONTACT, Math.max(closest, distance(pointAt(structure.xyz, a), pointAt(structure.xyz, b)))),
            ]);
          return false;
        });
    const contacts = distancesOf(close);
    const keepsHands = hands.every(({ atoms: own, height }) => heightOf(xyz, own).height / height > SOUND_HAND);
    if (keepsHands && sweep(xyz, kept, 0, false) < SOUND_BOND && sweep(xyz, contacts, 0, true) < SOUND_CONTACT) return;
    for (let k = 0; k < SWEEPS; k++) {
      if (k % 8 === 0)
        for (const { atoms: own, height: wanted } of hands) {
          const { height, normal } = heightOf(xyz, own);
          if (height / wanted < SOUND_HAND + 0.1)
            normal.forEach((part, axis) => (xyz[3 * own[0] + axis] += (wanted - height) * part));
        }
      if (k < SWEEPS - 3) sweep(xyz, contacts, 0.6, true);
      sweep(xyz, kept, 1, false);
    }
  }
}
