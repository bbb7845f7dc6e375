// Explicit chains for all the links of an arrangement.
import { nextAtom } from '../../maths/internal-coordinates';
import { neighbourSearch } from '../../maths/neighbours';
import { pointGroup } from '../../maths/point-groups';
import { concatenate } from '../../maths/points';
import { HOME, matePose, place, placeAll, type Pose } from '../../maths/pose';
import { keyFor, randomStream } from '../../maths/random';
import { add, distance, pointAt, subtract, type Vec3 } from '../../maths/vectors';
import { matesOf, type State } from '../assembly';
import type { Body } from '../body';
import type { Inputs } from '../inputs';
import { coordinatesOf, findAtom, makeStructure, sameResidue } from '../structure/residues';
import type { Atom, Structure } from '../structure/structure';
import { atomNamesOf } from './amino-acids';
import { growBackbone, regrowBackbone, type Anchor, type Growth } from './backbone';
import { buildLink, type BuiltLink, type Relaxed } from './build-link';
import { drawTogether, flexibleConditions, type Trace } from './guides';
import { ownerOf, type Link } from './links';
import { makeBonds } from './make-bonds';
import { NEIGHBOURHOOD, SOUND, STRAINED } from './relax';

/** Where everything in the asymmetric unit is. */
export interface Conformation {
  readonly poses: State;
  /** One for each link. */
  readonly chains: readonly BuiltLink[];
  /** For each subunit, the atoms that were moved, with their new places in the frame of its file. An alternative model brings the B factors of all. */
  readonly turned?: readonly {
    readonly atoms: readonly number[];
    readonly xyz: Float64Array;
    readonly bFactors?: Float64Array;
  }[];
}

/** With their side chains as they are in a conformation. */
export function bodiesOf(subunits: readonly Body[], { turned }: Pick<Conformation, 'turned'>): readonly Body[] {
  return subunits.map((body, i) => {
    if (!turned?.[i].atoms.length) return body;
    const { structure, scatterers } = body;
    const [all, heavy] = [structure.xyz.slice(), scatterers.xyz.slice()];
    const heavyIndex = new Map(
      [...structure.atoms.keys()].filter((atom) => structure.atoms[atom].element !== 'H').map((atom, k) => [atom, k]),
    );
    turned[i].atoms.forEach((atom, k) => {
      all.set(pointAt(turned[i].xyz, k), 3 * atom);
      if (heavyIndex.has(atom)) heavy.set(pointAt(turned[i].xyz, k), 3 * heavyIndex.get(atom)!);
    });
    const { bFactors } = turned[i];
    const atoms = bFactors ? structure.atoms.map((atom, k) => ({ ...atom, bFactor: bFactors[k] })) : structure.atoms;
    return { ...body, structure: { ...structure, atoms, xyz: all }, scatterers: { ...scatterers, xyz: heavy } };
  });
}

/** Where a residue has only its CA, its other backbone atoms are guessed from the course of the chain. */
export function anchorOf(
  { structure: { atoms, xyz, trace }, centre }: Body,
  residue: number,
  pose: Pose = HOME,
): Anchor {
  const alpha = trace[residue];
  let [first, end] = [alpha, alpha + 1];
  while (first > 0 && sameResidue(atoms[first - 1], atoms[alpha])) first--;
  while (end < atoms.length && sameResidue(atoms[end], atoms[alpha])) end++;
  const given = (name: string): Vec3 | undefined => {
    const atom = findAtom(atoms, { first, end }, name);
    return atom < 0 ? undefined : pointAt(xyz, atom);
  };
  const CA = pointAt(xyz, alpha);
  const [before, after] = [-1, 1].map((step) => {
    const at = trace[residue + step] === undefined ? undefined : pointAt(xyz, trace[residue + step]);
    return at && distance(at, CA) < 4.5 ? at : undefined;
  });
  const aside = add(centre, [0.3, 0.7, 1.1]);
  // A body of one atom has no direction of its own.
  const neighbour = before ?? after ?? (distance(centre, CA) > 0.1 ? centre : add(CA, [3.8, 0, 0]));
  const N = given('N') ?? nextAtom(aside, neighbour, CA, 1.458, before ? 15 : 125, 180);
  const C = given('C') ?? nextAtom(aside, N, CA, 1.525, 111, 180);
  const O = given('O') ?? nextAtom(N, CA, C, 1.231, 120.5, -35);
  const placed = (point: Vec3): Vec3 => place(pose, subtract(point, centre));
  return { name: atoms[alpha].residueName, N: placed(N), CA: placed(CA), C: placed(C), O: placed(O) };
}

/** The points that are not atoms of these anchors. */
export function besideAnchors(xyz: Float64Array, from?: Anchor, to?: Anchor): Float64Array {
  const own = [...(from ? [from.N, from.CA, from.C, from.O] : []), ...(to ? [to.N, to.CA, to.C] : [])];
  const kept = new Float64Array(xyz.length);
  let length = 0;
  for (let i = 0; i < xyz.length; i += 3) {
    if (own.some((at) => Math.abs(at[0] - xyz[i]) + Math.abs(at[1] - xyz[i + 1]) + Math.abs(at[2] - xyz[i + 2]) < 1e-3))
      continue;
    for (let axis = 0; axis < 3; axis++) kept[length++] = xyz[i + axis];
  }
  return kept.subarray(0, length);
}

const ATTEMPTS = 4;
/** In Å, between a chain and its own mates. */
const MATES_CLASH = 2.6;

/** For each link, the torsions that it keeps if it can. */
export type Templates = readonly (BuiltLink['torsions'] | undefined)[];

/** For each link, where its CA atoms should lie. */
type Guides = readonly (readonly Vec3[] | undefined)[];

/** In Å: a link whose restraints move it less than this keeps its torsions. */
const UNMOVED = 1.5;

/** For the links that have restraints, unless their templates meet those. */
function guidesFor(
  inputs: Inputs,
  poses: State,
  growths: readonly Omit<Growth, 'obstacles'>[],
  like: Templates,
  xyz: Float64Array,
): Guides {
  const restrained = new Set(
    flexibleConditions(inputs).flatMap(({ alternatives }) => alternatives.flat().flatMap(({ link }) => link ?? [])),
  );
  if (restrained.size === 0) return [];
  const near = neighbourSearch(xyz, NEIGHBOURHOOD);
  const traces = new Map<number, Trace>();
  const before = growths.map((one, k) => {
    if (!restrained.has(k)) return undefined;
    const [growth, { from, to }] = [{ ...one, obstacles: near }, one];
    const alphas = (like[k] ? regrowBackbone(growth, like[k]) : growBackbone(growth))
      .filter((_, i) => i % 3 === 1)
      .slice(1, -1);
    const last = from && to && growBackbone({ ...growth, from: undefined, residues: ['ALA'] })[4];
    const points = [...(from ? [from.CA] : []), ...(last ? alphas.with(-1, last) : alphas), ...(to ? [to.CA] : [])];
    traces.set(k, { points, held: [from ? 2 : 0, to ? 2 : 0] });
    return alphas;
  });
  drawTogether(inputs, poses, traces, { xyz, near }, growths[0].random);
  return before.map((alphas, k) => {
    const guide = alphas && traces.get(k)!.points.slice(growths[k].from ? 1 : 0, growths[k].to ? -1 : undefined);
    return like[k] && guide?.every((at, i) => distance(at, alphas![i]) < UNMOVED) ? undefined : guide;
  });
}

/** The same `draw` gives the same chains for the same poses. A link that `isKept` does not leave its template to find room. */
export function conformationOf(
  inputs: Inputs,
  poses: State,
  draw: number,
  like: Templates = [],
  isKept?: (link: Link) => boolean,
): Conformation {
  const { project, subunits, links } = inputs;
  if (links.length === 0) return { poses, chains: [] };
  const group = pointGroup(project.symmetry);
  const imagesOf = (subunit: number, xyz: Float64Array): Float64Array[] =>
    matesOf(group, subunits[subunit]).map((mate) => placeAll(matePose(group.operations[mate], HOME), xyz));
  const bodies = concatenate(
    subunits.flatMap(({ scatterers, centre }, i) => imagesOf(i, placeAll(poses[i], scatterers.xyz, centre))),
  );
  const randomFor = (...parts: number[]) => randomStream(keyFor(project.search.seed ?? 0, draw, ...parts));
  const growths = links.map((link, k) => {
    const [from, to] = [link.from, link.to].map(
      (end) => end && anchorOf(subunits[end.subunit], end.residue, poses[end.subunit]),
    );
    return { residues: link.residues, from, to, random: randomFor(k, ATTEMPTS) };
  });
  const guides = isKept ? [] : guidesFor(inputs, poses, growths, like, bodies);
  const placed = [bodies];
  const chains = new Array<Relaxed>(links.length);
  // Those with the least freedom come first.
  const freedom = (k: number): number =>
    links[k].residues.length + (links[k].from && links[k].to ? 0 : 1000) + (like[k] || guides[k] ? 0 : 2000);
  for (const index of [...links.keys()].sort((a, b) => freedom(a) - freedom(b))) {
    const [owner, growth, guide] = [ownerOf(links[index]), growths[index], guides[index]];
    const isExact = isKept?.(links[index]);
    const others = besideAnchors(concatenate(placed), growth.from, growth.to);
    const obstacles = neighbourSearch(others, NEIGHBOURHOOD);
    for (let attempt = 0; attempt < ATTEMPTS && !(chains[index]?.strain <= SOUND); attempt++) {
      const template = isExact || (attempt < 2 && !guide) ? like[index] : undefined;
      const built = buildLink(
        { ...growth, guide, isExact, obstacles, random: randomFor(index, attempt) },
        others,
        template,
      );
      const { xyz, strain: own } = built;
      const mates = neighbourSearch(concatenate(imagesOf(owner, xyz).slice(1)), MATES_CLASH);
      const meetsMate = Array.from({ length: xyz.length / 3 }).some((_, i) => mates(pointAt(xyz, i), () => true));
      const crowding = meetsMate ? 4 * SOUND : 0;
      const strain = own + crowding;
      if (!(chains[index]?.strain <= strain)) chains[index] = { ...built, strain, crowding };
    }
    placed.push(...imagesOf(owner, chains[index].xyz));
  }
  const bonded = makeBonds(
    inputs,
    poses,
    chains,
    (k, xyz) => imagesOf(ownerOf(links[k]), xyz),
    (k) => besideAnchors(bodies, growths[k].from, growths[k].to),
  );
  return { poses, chains: bonded.map(({ xyz, strain, crowding, torsions }) => ({ xyz, strain, crowding, torsions })) };
}

/** So that a conformation's chains are kept, but for the one that is `redrawn`. */
export const templatesOf = ({ chains }: Conformation, redrawn?: number): Templates =>
  chains.map(({ torsions }, k) => (k === redrawn ? undefined : torsions));

/** Of the chain that has most. */
export const strainOf = ({ chains = [] }: Partial<Conformation>): number =>
  Math.max(0, ...chains.map(({ strain }) => strain));

/** Whether one of its chains would not pass for a real one. */
export const isStrained = (conformation: Partial<Conformation>): boolean => strainOf(conformation) > STRAINED * SOUND;

/** Numbered from 1, and marked as built by an occupancy of 0. */
export function structureOfLink({ residues }: Link, xyz: Float64Array): Structure {
  const atoms = residues.flatMap((residueName, k) =>
    atomNamesOf(residueName).map((name): Atom => ({
      ...{ name, element: name[0], residueName, residueNumber: k + 1, insertionCode: '', chain: 'A' },
      ...{ hetero: false, occupancy: 0, bFactor: 0 },
    })),
  );
  return makeStructure(atoms, xyz);
}

/** The CA atoms of each link. */
export const tracesOf = (links: readonly Link[], { chains }: Pick<Conformation, 'chains'>): Float64Array[] =>
  chains.map(({ xyz }, k) => coordinatesOf({ xyz }, structureOfLink(links[k], xyz).trace));
