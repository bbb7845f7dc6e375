// A glycan as rigid sugars that turn about their linkages and about the side chain that carries them. The basins follow from the
// exo-anomeric effect and from a linkage's hydrogens being nearly eclipsed, and agree with the means of crystals (Petrescu et al., 1999, 2004).
import { torsionOf } from '../../maths/internal-coordinates';
import { centroid } from '../../maths/points';
import { distance, pointAt, type Vec3 } from '../../maths/vectors';
import { coordinatesOf, findAtom, heavyAtomsOf, rangeAround } from '../structure/residues';
import type { Structure } from '../structure/structure';
import type { Sugar } from '../structure/sugars';
import type { Basins, Extent } from './polymer';
import type { TorsionTree, TreeTorsion } from './torsion-tree';

/** Where a back end has a bead and a sphere: a sugar's ring, or its acetyl group. */
export interface GlycanUnit {
  readonly at: Vec3;
  readonly carrier: number;
  readonly isRing: boolean;
}

/** Its points are the stem's atoms, and then those of the sugars. */
export interface GlycanShape extends TorsionTree {
  /** Of the residue that carries it: N, CA, C, CB, and then the rest of its side chain, which turns with the glycan. */
  readonly stem: readonly string[];
  /** The heavy atoms of each sugar. */
  readonly atomNames: readonly (readonly string[])[];
  /** For each point, those within three bonds. */
  readonly bonded: readonly (readonly number[])[];
  /** For each sugar, the points of its glycosidic bond: the acceptor, and its own anomeric carbon. */
  readonly linkages: readonly (readonly [number, number])[];
  readonly units: readonly GlycanUnit[];
  /** For each atom of the sugars. */
  readonly unitOf: readonly number[];
}

export interface Glycan extends GlycanShape {
  /** As a `Site` has it. */
  readonly host: { readonly subunit: number; readonly link?: number; readonly residue: number };
  /** For each atom of the stem, its index in the host's structure, or among the built atoms of its link. */
  readonly hostAtoms: readonly number[];
  /** The subunits that a particle must hold to have it. */
  readonly bodies: readonly { readonly subunit: number }[];
}

/** The atoms of the stem that never turn. */
export const FRAME = ['N', 'CA', 'C', 'CB'];

/** A branched chain: ten sugars reach about 25 Å. */
export const GLYCAN_EXTENT: Extent = {
  ...{ residueMass: 175, residueAtoms: 12, stride: Infinity, leastDiameter: 5.2 },
  endToEnd: (steps) => 5.2 * steps ** 0.55,
  contourLength: (residues) => 5 + 6.5 * Math.sqrt(residues),
};

type Rotamers = readonly (readonly [degrees: number, weight: number])[];

const CHI1: Rotamers = [[-165, 0.45], [-70, 0.37], [65, 0.18]]; // prettier-ignore
/** Of asparagine, to its ND2, and from there to the ring's oxygen. */
const CHI2: Rotamers = [[180, 0.4], [145, 0.22], [-145, 0.22], [110, 0.08], [-110, 0.08]]; // prettier-ignore
const ON_AMIDE: Rotamers = [[-95, 0.6], [-125, 0.25], [-70, 0.15]]; // prettier-ignore
/** Of a linkage to a CH₂ group: ψ, and ω as O6–C6–C5–C4. */
const ANTI: Rotamers = [[180, 0.6], [150, 0.13], [-150, 0.13], [100, 0.07], [-100, 0.07]]; // prettier-ignore
const OMEGA: Rotamers = [[60, 0.5], [180, 0.45], [-60, 0.05]]; // prettier-ignore
/** In degrees: φ, and how far ψ lies to either side of eclipsed. */
const [EXO_ANOMERIC, BESIDE_ECLIPSED] = [73, 14];
/** In Å. */
const BOND = 1.85;

const productOf = (first: Rotamers, second: Rotamers): Basins =>
  first.flatMap(([a, p]) => second.map(([b, q]) => [a, b, p * q]));
const wrapped = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

/** Undefined unless the first sugar hangs on a whole asparagine, serine or threonine. */
export function shapeOf(structure: Structure, tree: readonly Sugar[]): GlycanShape | undefined {
  const { atoms, xyz } = structure;
  const rest = { ND2: ['CG', 'OD1', 'ND2'], OG: ['OG'], OG1: ['OG1', 'CG2'] }[atoms[tree[0].acceptor ?? -1]?.name];
  if (!rest) return undefined;
  const stem = [...FRAME, ...rest];
  const members = [
    stem.map((name) => findAtom(atoms, rangeAround(structure, tree[0].acceptor!), name)),
    ...tree.map((sugar) => heavyAtomsOf(structure, sugar)),
  ];
  const all = members.flat();
  if (all.includes(-1)) return undefined;
  const points = all.map((atom) => pointAt(xyz, atom));
  const linkages = tree.map(({ acceptor, ring }) => [all.indexOf(acceptor!), all.indexOf(ring[0])] as const);
  const residueOf = members.flatMap((own, k) => own.map(() => k));
  const neighbours = points.map((at, a) =>
    [...points.keys()].filter((b) =>
      residueOf[a] === residueOf[b]
        ? a !== b && distance(at, points[b]) < BOND
        : linkages.some((pair) => pair.includes(a) && pair.includes(b)),
    ),
  );
  const torsionAt = (...[a, b, c, d]: number[]): number => torsionOf(points[a], points[b], points[c], points[d]);
  const carbonsBeside = (atom: number, ...others: number[]): number[] =>
    neighbours[atom].filter((other) => !others.includes(other) && atoms[all[other]].element === 'C');

  const [torsions, carriers] = [new Array<TreeTorsion>(), points.map(() => -1)];
  /** Of the window's two torsions, those that have rotamers turn. */
  function addTorsions(window: number[], first: Rotamers | undefined, second: Rotamers): void {
    const basins = productOf(first ?? [[torsionAt(...window), 1]], second);
    for (const k of first ? [1, 2] : [2]) {
      const [axis, beyond] = [[window[k], window[k + 1]] as const, new Set([window[k], window[k + 1]])];
      for (const atom of beyond) if (atom !== axis[0]) neighbours[atom].forEach((other) => beyond.add(other));
      torsions.push({ axis, parent: carriers[window[k + 2]], window, basins });
      for (const atom of beyond) if (!axis.includes(atom)) carriers[atom] = torsions.length - 1;
    }
  }
  const [N, CA, C, CB, gamma] = stem.keys();
  tree.forEach(({ ring }, k) => {
    const [[acceptor, anomeric], oxygen, next] = [linkages[k], all.indexOf(ring[5]), all.indexOf(ring[1])];
    const [carbon] = carbonsBeside(acceptor, anomeric);
    const [one, other] = carbonsBeside(carbon);
    const window = [one, carbon, acceptor, anomeric, oxygen];
    if (stem[acceptor] === 'ND2') {
      addTorsions([N, CA, CB, gamma, acceptor], CHI1, CHI2);
      return addTorsions(window, undefined, ON_AMIDE);
    }
    if (k === 0) addTorsions([C, N, CA, CB, gamma], undefined, CHI1);
    else if (other === undefined) {
      const [before] = carbonsBeside(one, carbon);
      addTorsions([carbonsBeside(before, one)[0], before, one, carbon, acceptor], undefined, OMEGA);
    }
    const side = wrapped(torsionAt(carbon, acceptor, anomeric, next) - torsionAt(carbon, acceptor, anomeric, oxygen));
    const eclipsed =
      other === undefined ? 0 : 180 - wrapped(torsionAt(other, ...window.slice(1)) - torsionAt(...window)) / 2;
    const psi: Rotamers =
      other === undefined ? ANTI : [-1, 1].map((sign) => [wrapped(eclipsed + sign * BESIDE_ECLIPSED), 0.5]);
    addTorsions(window, psi, [[Math.sign(side) * EXO_ANOMERIC, 1]]);
  });

  const units: GlycanUnit[] = [];
  const unitOf = tree.flatMap(({ ring }, k) => {
    const isAcetyl = (atom: number): boolean =>
      /^(?:N[25]|C7|O7|C8)$/.test(atoms[atom].name) && atoms[ring[0]].name === 'C1';
    const [first, carrier] = [units.length, carriers[all.indexOf(ring[1])]];
    for (const isRing of [true, false]) {
      const own = members[k + 1].filter((atom) => isAcetyl(atom) !== isRing);
      // Against water, its oxygens and nitrogens make most of its contrast.
      const weights = own.map((atom) => (atoms[atom].element === 'C' ? 0.1 : 1));
      if (own.length > 0) units.push({ at: centroid(coordinatesOf(structure, own), weights), carrier, isRing });
    }
    return members[k + 1].map((atom) => first + Number(isAcetyl(atom)));
  });
  const further = (known: readonly number[]): number[] => [...new Set(known.flatMap((b) => [b, ...neighbours[b]]))];
  return {
    ...{ stem, points, carriers, torsions, linkages, units, unitOf },
    atomNames: members.slice(1).map((own) => own.map((atom) => atoms[atom].name)),
    bonded: neighbours.map((own) => further(further(own))),
  };
}
