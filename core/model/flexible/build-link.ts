// Builds all the heavy atoms of one chain.
import { concatenate } from '../../maths/points';
import { distance, type Vec3 } from '../../maths/vectors';
import { closeBackbone, faultOf, growBackbone, regrowBackbone, torsionsOf, type Growth } from './backbone';
import { polymerAt, residueIn, type Polymer } from './polymer';
import { CONTACT, heightOf, relax, type Relaxation, type Restraint } from './relax';

export interface BuiltLink {
  /** Of each residue, in the order of `atomNamesIn`. */
  readonly xyz: Float64Array;
  /** In Å: see `relax`. Up to SOUND, the geometry is good. */
  readonly strain: number;
  /** The part of that which is for touching its own mates. Turning side chains may mend it. */
  readonly crowding?: number;
  /** Of a backbone before it was relaxed, or a glycan's turns, from which it can be built again on bodies that have moved. */
  readonly torsions: readonly number[];
}

interface BuiltAtom {
  /** Counted from 0 at the first anchor. */
  readonly residue: number;
  readonly name: string;
  readonly at: Vec3;
}

const ROTAMER_DRAWS = 4;

/** The anchors' atoms too, where the grown chain has them. Each side chain or base takes the freest of a few rotamers. */
function atomsAlong(points: readonly Vec3[], growth: Growth): BuiltAtom[] {
  const { residues, from, to, obstacles, random } = growth;
  const polymer = polymerAt(growth);
  const period = polymer.backbone.length;
  const named = (residue: number, atoms: [string, Vec3][]): BuiltAtom[] =>
    atoms.map(([name, at]) => ({ residue, name, at }));
  const atoms = from
    ? named(
        0,
        polymer.leaving.map((name) => [name, from.atoms[name]]),
      )
    : [];
  residues.forEach((name, k) => {
    const [first, end] = [3 + period * k, 3 + period * (k + 1)];
    const main = polymer.mainAtoms(name, residueIn(polymer, points, k), points[first - 1], points[end]);
    const others = [
      ...points.slice(Math.max(0, first - 3 * period), first),
      ...points.slice(end, end + 3 * period),
      ...atoms.slice(-10 * period).map(({ at }) => at),
    ];
    const clashOf = (side: [string, Vec3][]): number => {
      let depth = 0;
      for (const [, at] of side.slice(1)) {
        obstacles(at, (_, apart) => ((depth += Math.max(0, CONTACT + 0.4 - apart)), false));
        for (const other of others) depth += Math.max(0, CONTACT + 0.4 - distance(at, other));
      }
      return depth;
    };
    const sides = Array.from({ length: ROTAMER_DRAWS }, () =>
      polymer.sideAtoms(name, Object.fromEntries(main), random),
    );
    const clashes = sides.map(clashOf);
    atoms.push(...named(k + 1, [...main, ...sides[clashes.indexOf(Math.min(...clashes))]]));
  });
  if (!to) return atoms;
  const ghost = polymer.enteredAt(points.slice(-4));
  return [
    ...atoms,
    ...named(
      residues.length + 1,
      Object.entries(ghost).filter(([name]) => to.atoms[name]),
    ),
  ];
}

/** Bonds, angles, flat peptides and stiff side chains, as the atoms have them while their geometry is still ideal. */
function chemistryOf(
  { backbone, isStiff, isFlat }: Polymer,
  atoms: readonly BuiltAtom[],
): Pick<Relaxation, 'restraints' | 'bonded'> {
  const members: number[][] = [];
  atoms.forEach(({ residue }, a) => (members[residue] ??= []).push(a));
  const around = members.map((own, residue) => [
    ...(members[residue - 1] ?? []),
    ...own,
    ...(members[residue + 1] ?? []),
  ]);
  const nearby = (a: number): number[] => around[atoms[a].residue].filter((b) => b !== a);
  const across = (a: BuiltAtom, b: BuiltAtom, test: (before: string, after: string) => boolean): boolean =>
    a.residue < b.residue ? test(a.name, b.name) : a.residue > b.residue && test(b.name, a.name);
  const bonds = atoms.map((atom, a) =>
    nearby(a).filter((b) =>
      atoms[b].residue === atom.residue
        ? distance(atom.at, atoms[b].at) < 1.9
        : across(atom, atoms[b], (before, after) => before === backbone.at(-1) && after === backbone[0]),
    ),
  );
  function further(known: readonly number[]): number[] {
    const all = [...known];
    for (const b of known) for (const c of bonds[b]) if (!all.includes(c)) all.push(c);
    return all;
  }
  const withinTwo = bonds.map(further);
  const bonded = withinTwo.map((known) => new Set(further(known)));
  const restraints = atoms.flatMap((atom, a): Restraint[] =>
    nearby(a)
      .filter((b) => {
        if (b > a) return false;
        const stiff = atoms[b].residue === atom.residue && isStiff(atom.name, atoms[b].name);
        return withinTwo[a].includes(b) || stiff || (bonded[a].has(b) && across(atom, atoms[b], isFlat));
      })
      .map((b) => ({ a, b, length: distance(atom.at, atoms[b].at) })),
  );
  for (const { a, b } of restraints) for (const [one, other] of [[a, b], [b, a]]) bonded[one].add(other); // prettier-ignore
  return { restraints, bonded };
}

function chiralAtomsOf({ centres }: Polymer, atoms: readonly BuiltAtom[]): number[][] {
  const [xyz, indices] = [
    concatenate(atoms.map(({ at }) => at)),
    new Map(atoms.map(({ residue, name }, a) => [`${residue} ${name}`, a])),
  ];
  return atoms.flatMap(({ residue, name }) =>
    centres.flatMap((names) => {
      const [centre, a, b, c] = names[0] === name ? names.map((one) => indices.get(`${residue} ${one}`) ?? -1) : [-1];
      // A purine has an N1 too, which is no neighbour of its sugar.
      if ([centre, a, b, c].includes(-1) || distance(atoms[centre].at, atoms[c].at) > 2) return [];
      return [heightOf(xyz, [centre, a, b, c]).height > 0 ? [centre, a, b, c] : [centre, b, a, c]];
    }),
  );
}

/** In Å: relaxation can mend a backbone with this much fault. */
const MENDABLE = 0.8;

/** So many residues of a long linker are grown back from its second anchor, so that it closes in the open. */
const STUB = 4;

function freshBackbone(growth: Growth): Vec3[] {
  const { residues, from, to } = growth;
  if (!from || !to || growth.guide || residues.length < 2 * STUB) return growBackbone(growth);
  const stub = growBackbone({ ...growth, from: undefined, residues: residues.slice(-STUB) });
  const [rest, { polymer }] = [residues.slice(0, -STUB), to];
  const meeting = { name: residues.at(-STUB)!, polymer, atoms: polymer.enteredAt(stub.slice(2, 6)) };
  const closed = closeBackbone(growBackbone({ ...growth, residues: rest, to: meeting }), rest, meeting);
  return regrowBackbone(
    growth,
    [closed, stub.slice(3)].flatMap((points) => torsionsOf(points, growth)),
  );
}

/** The first that can be mended, or the least faulty of several. A short linker has few ways to close, and each is cheap to try. */
function backboneFor(growth: Growth, like?: readonly number[]): Vec3[] {
  const { residues, from, to } = growth;
  let best = { points: [] as Vec3[], fault: Infinity };
  for (let trial = 0; trial < 4 + 60 / (residues.length + 2) && best.fault > MENDABLE; trial++) {
    const grown = like && trial === 0 ? regrowBackbone(growth, like) : freshBackbone(growth);
    const points = from && to ? closeBackbone(grown, residues, to) : grown;
    const fault = faultOf(polymerAt(growth), points, growth);
    if (!(fault >= best.fault)) best = { points, fault };
    if (like && growth.isExact) break;
  }
  return best.points;
}

/** With the anchors' atoms, which are fixed, so that it can be relaxed further. */
export interface Relaxed extends BuiltLink {
  readonly relaxation: Relaxation;
}

export const freeAtomsOf = ({ xyz, fixed }: Relaxation): Float64Array =>
  xyz.filter((_, i) => !fixed[Math.floor(i / 3)]);

/** One attempt, with the torsions `like` if they still fit. The obstacles must leave out the anchors' own backbones. */
export function buildLink(growth: Growth, obstacleXyz: Float64Array, like?: readonly number[]): Relaxed {
  const { residues, to } = growth;
  const backbone = backboneFor(growth, like);
  const atoms = atomsAlong(backbone, growth);
  const fixed = atoms.map(({ residue }) => residue === 0 || residue > residues.length);
  const xyz = concatenate(atoms.map(({ residue, name, at }) => (residue > residues.length ? to!.atoms[name] : at)));
  const { restraints, bonded } = chemistryOf(polymerAt(growth), atoms);
  const relaxation = {
    xyz,
    fixed,
    chiral: chiralAtomsOf(polymerAt(growth), atoms),
    bonded,
    restraints: restraints.filter(({ a, b }) => !fixed[a] || atoms[a].residue !== atoms[b].residue),
    obstacles: { xyz: obstacleXyz, near: growth.obstacles },
  };
  const strain = relax(relaxation);
  return { xyz: freeAtomsOf(relaxation), strain, torsions: torsionsOf(backbone, growth), relaxation };
}
