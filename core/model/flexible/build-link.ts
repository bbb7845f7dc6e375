// Builds all the heavy atoms of one link.
import { nextAtom } from '../../maths/internal-coordinates';
import { concatenate } from '../../maths/points';
import { pick } from '../../maths/random';
import { distance, type Vec3 } from '../../maths/vectors';
import { SIDE_CHAINS } from './amino-acids';
import { closeBackbone, faultOf, growBackbone, regrowBackbone, torsionsOf, type Growth } from './backbone';
import { CONTACT, heightOf, relax, type Relaxation, type Restraint } from './relax';

export interface BuiltLink {
  /** Of each residue, in the order of `atomNamesOf`. */
  readonly xyz: Float64Array;
  /** In Å: see `relax`. Up to SOUND, the geometry is good. */
  readonly strain: number;
  /** The part of that which is for touching its own mates. Turning side chains may mend it. */
  readonly crowding?: number;
  /** Of the backbone before it was relaxed, from which it can be built again on bodies that have moved. */
  readonly torsions: readonly number[];
}

interface BuiltAtom {
  /** Counted from 0 at the first anchor. */
  readonly residue: number;
  readonly name: string;
  readonly at: Vec3;
}

/** Torsions with their weights: about the bond from CA to CB, and farther out. */
const ROTAMERS = [[[-62, 0.55], [180, 0.35], [62, 0.1]], [[180, 0.75], [-65, 0.15], [65, 0.1]]]; // prettier-ignore
const ROTAMER_DRAWS = 4;
const BACKBONE = ['N', 'CA', 'C', 'O'];

function sideChainOn(backbone: Record<string, Vec3>, residue: string, random: () => number): [string, Vec3][] {
  const placed = { ...backbone };
  let last = 0;
  return SIDE_CHAINS.get(residue)!.map(({ name, from: [a, b, c], length, angle, torsion }) => {
    if (torsion === 'staggered') [last] = pick(ROTAMERS[a === 'N' ? 0 : 1], ([, weight]) => weight, random());
    const turn = typeof torsion === 'number' ? torsion : last + (torsion === 'staggered' ? 0 : torsion.branch);
    return [name, (placed[name] = nextAtom(placed[a], placed[b], placed[c], length, angle, turn))];
  });
}

/** The anchors' backbones too, where the grown chain has them. Each side chain takes the freest of a few rotamers. */
function atomsAlong(points: readonly Vec3[], { residues, from, to, obstacles, random }: Growth): BuiltAtom[] {
  const backboneAt = (k: number): Record<string, Vec3> => ({
    N: points[3 * k],
    CA: points[3 * k + 1],
    C: points[3 * k + 2],
  });
  const named = (residue: number, atoms: [string, Vec3][]): BuiltAtom[] =>
    atoms.map(([name, at]) => ({ residue, name, at }));
  const atoms = from ? named(0, Object.entries({ ...backboneAt(0), O: from.O })) : [];
  residues.forEach((name, k) => {
    const own = backboneAt(k + 1);
    const others = [
      ...points.slice(Math.max(0, 3 * k - 6), 3 * k + 3),
      ...points.slice(3 * k + 6, 3 * k + 15),
      ...atoms.slice(-30).map(({ at }) => at),
    ];
    const clashOf = (side: [string, Vec3][]): number => {
      let depth = 0;
      for (const [, at] of side.slice(1)) {
        obstacles(at, (_, apart) => ((depth += Math.max(0, CONTACT + 0.4 - apart)), false));
        for (const other of others) depth += Math.max(0, CONTACT + 0.4 - distance(at, other));
      }
      return depth;
    };
    const sides = Array.from({ length: ROTAMER_DRAWS }, () => sideChainOn(own, name, random));
    const clashes = sides.map(clashOf);
    const O = nextAtom(points[3 * k + 6], own.CA, own.C, 1.231, 120.5, 180);
    atoms.push(...named(k + 1, [...Object.entries({ ...own, O }), ...sides[clashes.indexOf(Math.min(...clashes))]]));
  });
  return to ? [...atoms, ...named(residues.length + 1, Object.entries(backboneAt(residues.length + 1)))] : atoms;
}

/** Bonds, angles, flat peptides and stiff side chains, as the atoms have them while their geometry is still ideal. */
function chemistryOf(atoms: readonly BuiltAtom[]): Pick<Relaxation, 'restraints' | 'bonded'> {
  const members: number[][] = [];
  atoms.forEach(({ residue }, a) => (members[residue] ??= []).push(a));
  const around = members.map((own, residue) => [
    ...(members[residue - 1] ?? []),
    ...own,
    ...(members[residue + 1] ?? []),
  ]);
  const nearby = (a: number): number[] => around[atoms[a].residue].filter((b) => b !== a);
  const acrossPeptide = (a: BuiltAtom, b: BuiltAtom, before: string[], after: string[]): boolean =>
    a.residue < b.residue
      ? before.includes(a.name) && after.includes(b.name)
      : a.residue > b.residue && acrossPeptide(b, a, before, after);
  const bonds = atoms.map((atom, a) =>
    nearby(a).filter((b) =>
      atoms[b].residue === atom.residue
        ? distance(atom.at, atoms[b].at) < 1.9
        : acrossPeptide(atom, atoms[b], ['C'], ['N']),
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
        const inSideChain =
          atoms[b].residue === atom.residue && ![atom, atoms[b]].some(({ name }) => BACKBONE.includes(name));
        const flat = bonded[a].has(b) && acrossPeptide(atom, atoms[b], ['CA', 'O'], ['CA', 'CD']);
        return withinTwo[a].includes(b) || inSideChain || flat;
      })
      .map((b) => ({ a, b, length: distance(atom.at, atoms[b].at) })),
  );
  for (const { a, b } of restraints) for (const [one, other] of [[a, b], [b, a]]) bonded[one].add(other); // prettier-ignore
  return { restraints, bonded };
}

function chiralAtomsOf(atoms: readonly BuiltAtom[]): number[][] {
  const [xyz, indices] = [
    concatenate(atoms.map(({ at }) => at)),
    new Map(atoms.map(({ residue, name }, a) => [`${residue} ${name}`, a])),
  ];
  const centres = [['CA', 'N', 'C', 'CB'], ['CB', 'CA', 'CG1', 'CG2'], ['CB', 'CA', 'OG1', 'CG2']]; // prettier-ignore
  return atoms.flatMap(({ residue, name }) =>
    centres.flatMap((names) => {
      const [centre, a, b, c] = names[0] === name ? names.map((one) => indices.get(`${residue} ${one}`) ?? -1) : [-1];
      if ([centre, a, b, c].includes(-1)) return [];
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
  const stub = growBackbone({ ...growth, from: undefined, residues: residues.slice(-STUB) }).slice(3);
  const [[N, CA, C], rest] = [stub, residues.slice(0, -STUB)];
  const meeting = { name: residues.at(-STUB)!, N, CA, C, O: C };
  const closed = closeBackbone(growBackbone({ ...growth, residues: rest, to: meeting }), rest, meeting);
  return regrowBackbone(
    growth,
    [closed, stub].flatMap((points) => torsionsOf(points, growth)),
  );
}

/** The first that can be mended, or the least faulty of several. A short linker has few ways to close, and each is cheap to try. */
function backboneFor(growth: Growth, like?: readonly number[]): Vec3[] {
  const { residues, from, to } = growth;
  let best = { points: [] as Vec3[], fault: Infinity };
  for (let trial = 0; trial < 4 + 60 / (residues.length + 2) && best.fault > MENDABLE; trial++) {
    const grown = like && trial === 0 ? regrowBackbone(growth, like) : freshBackbone(growth);
    const points = from && to ? closeBackbone(grown, residues, to) : grown;
    const fault = faultOf(points, growth);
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
  const xyz = concatenate(
    atoms.map(({ residue, name, at }) => (residue > residues.length ? to![name as 'N' | 'CA' | 'C'] : at)),
  );
  const { restraints, bonded } = chemistryOf(atoms);
  const relaxation = {
    xyz,
    fixed,
    chiral: chiralAtomsOf(atoms),
    bonded,
    restraints: restraints.filter(({ a, b }) => !fixed[a] || atoms[a].residue !== atoms[b].residue),
    obstacles: { xyz: obstacleXyz, near: growth.obstacles },
  };
  const strain = relax(relaxation);
  return { xyz: freeAtomsOf(relaxation), strain, torsions: torsionsOf(backbone, growth), relaxation };
}
