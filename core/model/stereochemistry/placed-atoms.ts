// The atoms of a model's asymmetric unit in one list, and the pairs of them that come close, symmetry mates included.
import { neighbourSearch } from '../../maths/neighbours';
import { sum } from '../../maths/numbers';
import { meetings, pointGroup, type PointGroup } from '../../maths/point-groups';
import { boundingRadius, centroid, concatenate } from '../../maths/points';
import { placeAll } from '../../maths/pose';
import { distance, pointAt, rotate, type Vec3 } from '../../maths/vectors';
import { matesOf } from '../assembly';
import { bodiesOf, structureOfLink, type Conformation } from '../flexible/conformation';
import { ownerOf } from '../flexible/links';
import { isHeld } from '../freedom';
import type { Inputs } from '../inputs';
import { bondsBetweenResidues } from '../molecules/covalent';
import type { AtomDistance, AtomSite, Bond } from '../molecules/molecules';
import { coordinatesOf, residuesOf, type Residue } from '../structure/residues';
import type { Atom } from '../structure/structure';

/** Two atoms by their places in the list. The second is copied by an operation of the point group. */
export interface AtomPair {
  readonly a: number;
  readonly b: number;
  readonly mate: number;
  /** In Å: what it is, or what it should be. */
  readonly length: number;
}

/** The bodies, and then the links, are its parts. */
export interface PlacedAtoms {
  readonly group: PointGroup;
  readonly atoms: readonly Atom[];
  /** It is changed in place. */
  readonly xyz: Float64Array;
  /** Marks the atoms that are not where their body's file has them. */
  readonly moved: Uint8Array;
  readonly parts: readonly {
    readonly first: number;
    readonly end: number;
    readonly subunit: number;
    readonly mates: readonly number[];
    readonly held: boolean;
  }[];
  readonly partOf: Int32Array;
  readonly residues: readonly Residue[];
  readonly residueOf: Int32Array;
  /** The bonds between parts, each with its braces. */
  readonly bonds: readonly { readonly bond: Bond; readonly pairs: readonly AtomPair[] }[];
  /** The glycosidic bonds of the glycans that were built. */
  readonly linkages: readonly Omit<AtomPair, 'length'>[];
  /** Residues whose side chains are bonded within their body, or carry a glycan. */
  readonly bridged: ReadonlySet<number>;
  /** Whether two atoms are close by their chemistry: bonded, or bonded to one atom. */
  isBonded(a: number, b: number, mate: number): boolean;
  /** Whether two residues follow each other in a chain. */
  areNeighbours(a: number, b: number): boolean;
}

/** A conformation may lack its chains, and the list then has only the bodies. */
export function placedAtoms(inputs: Inputs, conformation: Conformation): PlacedAtoms {
  const { project, subunits, links } = inputs;
  const { poses, chains, turned } = conformation;
  const group = pointGroup(project.symmetry);
  const built = chains.map(({ xyz }, k) => structureOfLink(links[k], xyz));
  const structures = [...subunits.map(({ structure }) => structure), ...built];
  const starts = structures.map((_, p) => sum(structures.slice(0, p).map(({ atoms }) => atoms.length)));
  const parts = structures.map(({ atoms }, p) => {
    const subunit = p < subunits.length ? p : ownerOf(links[p - subunits.length]);
    const held = p < subunits.length && isHeld(project.subunits[p]);
    return { first: starts[p], end: starts[p] + atoms.length, subunit, mates: matesOf(group, subunits[subunit]), held };
  });
  const atoms = structures.flatMap((structure) => structure.atoms);
  const residues = structures.flatMap((structure, p) =>
    residuesOf(structure).map((one) => ({ ...one, first: starts[p] + one.first, end: starts[p] + one.end })),
  );
  const [partOf, residueOf, moved] = [
    new Int32Array(atoms.length),
    new Int32Array(atoms.length),
    new Uint8Array(atoms.length),
  ];
  parts.forEach(({ first, end }, p) => partOf.fill(p, first, end));
  residues.forEach(({ first, end }, k) => residueOf.fill(k, first, end));
  moved.fill(1, starts[subunits.length] ?? atoms.length);
  turned?.forEach((own, i) => own.atoms.forEach((atom) => (moved[starts[i] + atom] = 1)));

  const indexOf = ({ subunit, link, atom }: AtomSite): number =>
    starts[link === undefined ? subunit : subunits.length + link] + atom;
  const bonds = inputs.bonds
    .filter(({ ends }) => ends.every(({ link }) => link === undefined || link < chains.length))
    .map((bond) => {
      const pairOf = ({ ends: [a, b], length }: AtomDistance): AtomPair => ({
        a: indexOf(a),
        b: indexOf(b),
        mate: bond.mate,
        length,
      });
      return { bond, pairs: [bond, ...bond.braces].map(pairOf) };
    });
  const bridges = subunits.flatMap(({ structure }, i) =>
    bondsBetweenResidues(structure).flatMap(({ kind, atoms: [a, b] }) =>
      kind === 'backbone' ? [] : { a: starts[i] + a, b: starts[i] + b, mate: 0 },
    ),
  );
  const keyOf = (a: number, b: number, mate: number): number => (mate * atoms.length + a) * atoms.length + b;
  const bonded = new Set(
    [...bridges, ...bonds.flatMap(({ pairs }) => pairs)].flatMap(({ a, b, mate }) => [
      keyOf(a, b, mate),
      keyOf(b, a, group.inverse[mate]),
    ]),
  );
  const linkages = links.slice(0, chains.length).flatMap(({ glycan }, k) => {
    if (!glycan) return [];
    const { host, hostAtoms, linkages: own } = glycan;
    const atomAt = (point: number): number =>
      point < hostAtoms.length
        ? indexOf({ ...host, atom: hostAtoms[point] })
        : starts[subunits.length + k] + point - hostAtoms.length;
    return own.map(([a, b]) => ({ a: atomAt(a), b: atomAt(b), mate: 0 }));
  });
  const junctions = [
    ...linkages.map(({ a, b }) => [a, b]),
    ...bonds.flatMap(({ bond, pairs: [{ a, b }] }) => (bond.kind === 'backbone' ? [[a, b]] : [])),
    ...links.slice(0, chains.length).flatMap(({ from, to }, k) => {
      const { first, end } = parts[subunits.length + k];
      const [before, after] = [from, to].map(
        (one) => one && starts[one.subunit] + subunits[one.subunit].structure.trace[one.residue],
      );
      return (
        end > first
          ? [
              [before, first],
              [end - 1, after],
            ]
          : [[before, after]]
      ).filter((pair) => !pair.includes(undefined)) as number[][];
    }),
  ];
  const joined = new Set(
    junctions.flatMap(([a, b]) => [keyOf(residueOf[a], residueOf[b], 0), keyOf(residueOf[b], residueOf[a], 0)]),
  );
  return {
    ...{ group, atoms, moved, parts, partOf, residues, residueOf, bonds, linkages },
    xyz: concatenate([
      ...bodiesOf(subunits, conformation).map(({ structure, centre }, i) => placeAll(poses[i], structure.xyz, centre)),
      ...chains.map(({ xyz }) => xyz),
    ]),
    bridged: new Set([...bridges, ...linkages].flatMap(({ a, b }) => [residueOf[a], residueOf[b]])),
    isBonded: (a, b, mate) => bonded.has(keyOf(a, b, mate)),
    areNeighbours: (a, b) =>
      (Math.abs(a - b) === 1 && partOf[residues[a].first] === partOf[residues[b].first]) || joined.has(keyOf(a, b, 0)),
  };
}

/** Where an operation puts an atom. */
export const imageOf = ({ xyz, group }: PlacedAtoms, atom: number, mate: number): Vec3 =>
  mate === 0 ? pointAt(xyz, atom) : rotate(group.operations[mate], pointAt(xyz, atom));

export const lengthOf = (placed: PlacedAtoms, { a, b, mate }: Omit<AtomPair, 'length'>): number =>
  distance(pointAt(placed.xyz, a), imageOf(placed, b, mate));

/** How often the whole particle has the meeting of one atom's part with that mate of the other's. */
export function multiplicityOf(
  { parts, partOf, group }: PlacedAtoms,
  { a, b, mate }: Omit<AtomPair, 'length'>,
): number {
  return meetings(group, parts[partOf[a]].mates, parts[partOf[b]].mates, mate);
}

/** Visits the heavy atoms that lie within a radius of a point, where they were when the search was made. */
export type Surroundings = (point: Vec3, visit: (atom: number, mate: number, apart: number) => void) => void;

export function surroundingsOf({ atoms, xyz, group }: PlacedAtoms, radius: number): Surroundings {
  const heavy = [...atoms.keys()].filter((atom) => atoms[atom].element !== 'H');
  const points = coordinatesOf({ xyz }, heavy);
  const [near, centre] = [neighbourSearch(points, radius), centroid(points)];
  const reach = boundingRadius(points, centre) + radius;
  const mates = group.operations
    .map((operation, mate) => ({
      mate,
      centre: rotate(operation, centre),
      back: group.operations[group.inverse[mate]],
    }))
    .filter((mate) => distance(mate.centre, centre) < 2 * reach);
  return (point, visit) => {
    for (const { mate, centre: middle, back } of mates)
      if (distance(point, middle) < reach)
        near(mate === 0 ? point : rotate(back, point), (k, apart) => (visit(heavy[k], mate, apart), false));
  };
}

/** Each pair of unbonded heavy atoms of different residues, from both sides. Those that one file puts so close are `given`. */
export function closePairs(placed: PlacedAtoms, radius: number): (AtomPair & { given: boolean })[] {
  const { atoms, xyz, parts, partOf, residueOf, moved } = placed;
  const around = surroundingsOf(placed, radius);
  const pairs: ReturnType<typeof closePairs> = [];
  for (let a = 0; a < atoms.length; a++) {
    if (atoms[a].element === 'H') continue;
    around(pointAt(xyz, a), (b, mate, length) => {
      if (mate === 0 && (residueOf[a] === residueOf[b] || placed.areNeighbours(residueOf[a], residueOf[b]))) return;
      if (placed.isBonded(a, b, mate) || multiplicityOf(placed, { a, b, mate }) === 0) return;
      const isRigid = (mate === 0 && partOf[a] === partOf[b]) || (parts[partOf[a]].held && parts[partOf[b]].held);
      pairs.push({ a, b, mate, length, given: isRigid && !moved[a] && !moved[b] });
    });
  }
  return pairs;
}
