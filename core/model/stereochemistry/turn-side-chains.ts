// Turns a side chain about its own bonds until it has room, and makes its bonds to other parts. Lengths and angles stay as given.
import { torsionOf } from '../../maths/internal-coordinates';
import {
  distance,
  normalise,
  pointAt,
  RADIANS_PER_DEGREE,
  rotate,
  rotationAbout,
  rotationMatrix,
  subtract,
} from '../../maths/vectors';
import { letterOf } from '../flexible/amino-acids';
import { coordinatesOf, findAtom, indicesOf } from '../structure/residues';
import { imageOf, multiplicityOf, type AtomPair, type PlacedAtoms, type Surroundings } from './placed-atoms';

/** For each torsion from χ1 on: between two tetrahedral atoms, to a ring, or to another flat group. */
// prettier-ignore
const TORSIONS: Record<string, string> = {
  R: 'tttf', K: 'tttt', M: 'ttt', E: 'ttf', Q: 'ttf', D: 'tf', N: 'tf', F: 'tr', Y: 'tr', W: 'tr', H: 'tr', L: 'tt', I: 'tt',
  S: 't', C: 't', T: 't', V: 't',
};
/** In degrees: the rotamers of each kind, and the period of the cost of leaving them. */
const KINDS: Record<string, { rotamers: number[]; cost: (degrees: number) => number }> = {
  t: { rotamers: [-60, 180, 60], cost: (degrees) => 1 + Math.cos(3 * degrees * RADIANS_PER_DEGREE) },
  r: { rotamers: [-90, 90], cost: (degrees) => (1 + Math.cos(2 * degrees * RADIANS_PER_DEGREE)) / 2 },
  f: { rotamers: [-90, 0, 90, 180], cost: () => 0 },
};
const PATH = [/^N$/, /^CA$/, /^CB$/, /^[COS]G1?$/, /^(?:[CNOS]D1?|SE)$/, /^[CNO]E1?$/, /^[CN]Z$/];

/** In Å: how near a side chain would like to stay to others, where one is carbon and where neither is. */
const ROOM = { apolar: 3.2, polar: 2.7 };
/** Nearer than this, an overlap costs several times as much. */
const TIGHT = 2.45;
/** The cost is in Å² of overlap. These are by judgement. */
const COSTS = { tight: 12, torsion: 0.08, change: 0.03, bond: 6 };
/** In Å, from CB: all that the longest side chain can touch. */
export const SIDE_CHAIN_REACH = 9.5;
const LONGEST_BOND = 2;
const REFINED_ROTAMERS = 3;
const STEPS = [24, 12, 6, 3];

interface Torsion {
  /** Its four atoms, and those that it moves, by their places in the residue. */
  readonly path: readonly number[];
  readonly moving: readonly number[];
  readonly kind: (typeof KINDS)[string];
}

/** None for a side chain that is a ring with the backbone, or is bonded within its body. */
export function torsionsIn({ atoms, xyz, residues, bridged }: PlacedAtoms, residue: number): Torsion[] {
  const { first, polymer } = residues[residue];
  const own = indicesOf(residues[residue]);
  const kinds = polymer && !bridged.has(residue) ? [...(TORSIONS[letterOf(atoms[first].residueName)] ?? '')] : [];
  const path = PATH.map((name) => own.findIndex((atom) => name.test(atoms[atom].name)));
  const isBond = (a: number, b: number): boolean =>
    distance(pointAt(xyz, own[a]), pointAt(xyz, own[b])) <
    ([a, b].some((k) => atoms[own[k]].element === 'H') ? 1.4 : LONGEST_BOND);
  return kinds.flatMap((kind, k) => {
    if (path.slice(0, k + 4).includes(-1)) return [];
    const reached = [path[k + 2]];
    for (const a of reached)
      reached.push(...[...own.keys()].filter((b) => b !== path[k + 1] && !reached.includes(b) && isBond(a, b)));
    return reached.includes(path[k]) ? [] : { path: path.slice(k, k + 4), moving: reached.slice(1), kind: KINDS[kind] };
  });
}

function turnAbout(xyz: Float64Array, { path, moving }: Torsion, degrees: number): void {
  const [x, y, z] = pointAt(xyz, path[2]);
  const [a, b, c] = rotationMatrix(
    rotationAbout(normalise(subtract([x, y, z], pointAt(xyz, path[1]))), degrees * RADIANS_PER_DEGREE),
  );
  for (const atom of moving) {
    const dx = xyz[3 * atom] - x, dy = xyz[3 * atom + 1] - y, dz = xyz[3 * atom + 2] - z; // prettier-ignore
    xyz[3 * atom] = x + a[0] * dx + a[1] * dy + a[2] * dz;
    xyz[3 * atom + 1] = y + b[0] * dx + b[1] * dy + b[2] * dz;
    xyz[3 * atom + 2] = z + c[0] * dx + c[1] * dy + c[2] * dz;
  }
}

/** The cost of the residue's own coordinates, from overlaps and bonds. */
function costIn(
  placed: PlacedAtoms,
  residue: number,
  moving: readonly number[],
  around: Surroundings,
): (own: Float64Array) => number {
  const { atoms, xyz, residues, residueOf, group } = placed;
  const { first } = residues[residue];
  const heavy = moving.filter((k) => atoms[first + k].element !== 'H');
  const beta = pointAt(xyz, findAtom(atoms, residues[residue], 'CB'));
  const reach = Math.min(SIDE_CHAIN_REACH, ROOM.apolar + 1.3 * Math.min(heavy.length, 5) + 0.6);
  const others: { atom: number; mate: number }[] = [];
  around(beta, (atom, mate, apart) => {
    if (
      apart < reach &&
      (mate > 0 || residueOf[atom] !== residue || atoms[atom].name === 'O') &&
      multiplicityOf(placed, { a: first, b: atom, mate }) > 0
    )
      others.push({ atom, mate });
  });
  // Its own mates move with it, and so do not count as they lie now.
  const isOwn = ({ atom }: { atom: number }): boolean => moving.includes(atom - first);
  const fixed = others.filter((other) => !isOwn(other));
  const points = Float64Array.from(fixed.flatMap(({ atom, mate }) => imageOf(placed, atom, mate)));
  const roomOf = (k: number, atom: number, mate: number): number =>
    placed.isBonded(first + k, atom, mate)
      ? 0
      : [first + k, atom].some((one) => atoms[one].element === 'C')
        ? ROOM.apolar
        : ROOM.polar;
  const rooms = heavy.map((k) => Float64Array.from(fixed, ({ atom, mate }) => roomOf(k, atom, mate)));
  const ownMates = [
    ...new Set(others.filter(({ atom, mate }) => mate > 0 && residueOf[atom] === residue).map(({ mate }) => mate)),
  ];
  const bonds = placed.bonds
    .flatMap(({ pairs }) => pairs)
    .flatMap((pair): AtomPair[] => [
      pair,
      { a: pair.b, b: pair.a, mate: group.inverse[pair.mate], length: pair.length },
    ])
    .filter(({ a }) => moving.includes(a - first));
  const overlap = (apart: number, room: number): number =>
    apart < room ? (room - apart) ** 2 + COSTS.tight * Math.max(0, TIGHT - apart) ** 2 : 0;
  return (own) => {
    let cost = 0;
    heavy.forEach((k, i) => {
      const x = own[3 * k], y = own[3 * k + 1], z = own[3 * k + 2], room = rooms[i]; // prettier-ignore
      for (let j = 0; j < room.length; j++) {
        const square = (points[3 * j] - x) ** 2 + (points[3 * j + 1] - y) ** 2 + (points[3 * j + 2] - z) ** 2;
        if (square < room[j] * room[j]) cost += overlap(Math.sqrt(square), room[j]);
      }
      for (const mate of ownMates)
        for (const other of heavy)
          cost +=
            overlap(
              distance([x, y, z], rotate(group.operations[mate], pointAt(own, other))),
              roomOf(k, first + other, mate),
            ) / 2;
    });
    for (const { a, b, mate, length } of bonds) {
      const partner =
        residueOf[b] === residue ? rotate(group.operations[mate], pointAt(own, b - first)) : imageOf(placed, b, mate);
      cost += COSTS.bond * (distance(pointAt(own, a - first), partner) - length) ** 2;
    }
    return cost;
  };
}

/** Tries every rotamer, and refines the best few and the present one. `around` must reach SIDE_CHAIN_REACH. Gives whether it turned. */
export function turnSideChain(
  placed: PlacedAtoms,
  residue: number,
  torsions: readonly Torsion[],
  around: Surroundings,
): boolean {
  const { first } = placed.residues[residue];
  const given = coordinatesOf(placed, indicesOf(placed.residues[residue]));
  const present = torsions.map(({ path: [a, b, c, d] }) =>
    torsionOf(pointAt(given, a), pointAt(given, b), pointAt(given, c), pointAt(given, d)),
  );
  const overlapOf = costIn(placed, residue, torsions[0].moving, around);
  const own = given.slice();
  function judged(angles: readonly number[]): { angles: readonly number[]; cost: number } {
    own.set(given);
    let cost = 0;
    torsions.forEach((torsion, k) => {
      turnAbout(own, torsion, angles[k] - present[k]);
      cost +=
        COSTS.torsion * torsion.kind.cost(angles[k]) +
        COSTS.change * (1 - Math.cos((angles[k] - present[k]) * RADIANS_PER_DEGREE));
    });
    return { angles, cost: cost + overlapOf(own) };
  }
  function refined(start: ReturnType<typeof judged>): ReturnType<typeof judged> {
    let best = start;
    for (const step of STEPS.flatMap((size) => [size, size]))
      for (const k of torsions.keys())
        for (const turn of [step, -step]) {
          const next = judged(best.angles.with(k, best.angles[k] + turn));
          if (next.cost < best.cost) best = next;
        }
    return best;
  }
  const rotamers = torsions.reduce<number[][]>(
    (all, { kind }) => all.flatMap((some) => kind.rotamers.map((one) => [...some, one])),
    [[]],
  );
  const byCost = (a: { cost: number }, b: { cost: number }): number => a.cost - b.cost;
  const before = judged(present);
  const [best] = [before, ...rotamers.map(judged).sort(byCost).slice(0, REFINED_ROTAMERS)].map(refined).sort(byCost);
  if (best.cost > before.cost - COSTS.change) return false;
  judged(best.angles);
  placed.xyz.set(own, 3 * first);
  for (const k of torsions[0].moving) placed.moved[first + k] = 1;
  return true;
}
