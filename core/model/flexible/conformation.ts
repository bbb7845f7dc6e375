// Explicit chains for all the links of an arrangement.
import { neighbourSearch } from '../../maths/neighbours';
import { pointGroup } from '../../maths/point-groups';
import { concatenate } from '../../maths/points';
import { HOME, matePose, placeAll } from '../../maths/pose';
import { keyFor, randomStream } from '../../maths/random';
import { distance, pointAt, type Vec3 } from '../../maths/vectors';
import { matesOf, type State } from '../assembly';
import type { Body } from '../body';
import type { Inputs } from '../inputs';
import { coordinatesOf, makeStructure } from '../structure/residues';
import type { Atom, Structure } from '../structure/structure';
import { anchorOf, besideAnchors } from './anchors';
import { withGlycans } from './attach-glycans';
import { growBackbone, regrowBackbone, type Growth } from './backbone';
import { buildGlycan } from './build-glycan';
import { buildLink, type Relaxed } from './build-link';
import { type Conformation, type Templates } from './built';
import { drawTogether, flexibleConditions, type Trace } from './guides';
import { atomNamesIn, ownerOf, type Link } from './links';
import { makeBonds } from './make-bonds';
import { polymerAt, traceIn, traceOf } from './polymer';
import { NEIGHBOURHOOD, SOUND, STRAINED } from './relax';

export type { Conformation, Templates };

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

/** The atoms that either moved. The second decides. */
export const turnedByBoth = (first: Conformation, second: Conformation): Conformation['turned'] =>
  first.turned && second.turned
    ? first.turned.map(({ atoms, xyz }, i) => ({
        atoms: [...atoms, ...second.turned![i].atoms],
        xyz: concatenate([xyz, second.turned![i].xyz]),
      }))
    : (first.turned ?? second.turned);

const ATTEMPTS = 4;
/** In Å, between a chain and its own mates. */
const MATES_CLASH = 2.6;

/** For each link, where its CA or P atoms should lie. */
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
    const polymer = polymerAt(one);
    const alphas = traceIn(polymer, like[k] ? regrowBackbone(growth, like[k]) : growBackbone(growth));
    const [last] =
      from && to ? traceIn(polymer, growBackbone({ ...growth, from: undefined, residues: [polymer.plain] })) : [];
    const points = [
      ...(from ? [traceOf(from)] : []),
      ...(last ? alphas.with(-1, last) : alphas),
      ...(to ? [traceOf(to)] : []),
    ];
    traces.set(k, { polymer, points, held: [from ? 2 : 0, to ? 2 : 0] });
    return alphas;
  });
  drawTogether(inputs, poses, traces, { xyz, near }, growths[0].random);
  return before.map((alphas, k) => {
    const guide = alphas && traces.get(k)!.points.slice(growths[k].from ? 1 : 0, growths[k].to ? -1 : undefined);
    return like[k] && guide?.every((at, i) => distance(at, alphas![i]) < UNMOVED) ? undefined : guide;
  });
}

/** The same `draw` gives the same chains for the same poses. A link that `isKept` does not leave its template to find room. Where that is given, the others stay near theirs. */
export function conformationOf(
  inputs: Inputs,
  poses: State,
  draw: number,
  like: Templates = [],
  isKept?: (link: Link) => boolean,
): Conformation {
  const { project, subunits } = inputs;
  if (inputs.links.length === 0) return { poses, chains: [] };
  const links = inputs.links.filter(({ glycan }) => !glycan);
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
  const courseOf = (k: number): Vec3[] | undefined =>
    like[k] && traceIn(polymerAt(growths[k]), regrowBackbone(growths[k], like[k]));
  const guides = isKept
    ? links.map((link, k) => (isKept(link) ? undefined : courseOf(k)))
    : guidesFor(inputs, poses, growths, like, bodies);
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
      const template = isExact || (attempt < 2 && (isKept || !guide)) ? like[index] : undefined;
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
  const built = bonded.map(({ xyz, strain, crowding, torsions }) => ({ xyz, strain, crowding, torsions }));
  return withGlycans(inputs, { poses, chains: built }, like, {
    xyz: concatenate([bodies, ...built.flatMap(({ xyz }, k) => imagesOf(ownerOf(links[k]), xyz))]),
    imagesOf: (k, xyz) => imagesOf(ownerOf(inputs.links[k]), xyz),
    randomFor,
  });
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
export function structureOfLink(link: Link, xyz: Float64Array): Structure {
  const atoms = atomNamesIn(link).flatMap((names, k) =>
    names.map((name): Atom => ({
      ...{ name, element: name[0], residueName: link.residues[k], residueNumber: k + 1, insertionCode: '', chain: 'A' },
      ...{ hetero: !!link.glycan, occupancy: 0, bFactor: 0 },
    })),
  );
  return makeStructure(atoms, xyz);
}

/** A link with nothing in its way. */
export function freeLink(subunits: readonly Body[], link: Link): Structure {
  const [{ glycan, residues }, nothing] = [link, new Float64Array()];
  const growth = { obstacles: neighbourSearch(nothing, 1), random: randomStream(keyFor(0)) };
  if (glycan) {
    const { points } = buildGlycan({ ...growth, shape: glycan, frame: glycan.points });
    return structureOfLink(link, concatenate(points.slice(glycan.stem.length)));
  }
  const { subunit, residue } = (link.from ?? link.to)!;
  const anchor = anchorOf(subunits[subunit], residue);
  // A nucleotide at the start of a body may lack the atoms that lead on from it.
  const end = anchor.polymer.leaving.every((name) => anchor.atoms[name]) ? { from: anchor } : { to: anchor };
  return structureOfLink(link, buildLink({ ...growth, ...end, residues }, nothing).xyz);
}

/** The CA or P atoms of each link. */
export const tracesOf = (links: readonly Link[], { chains }: Pick<Conformation, 'chains'>): Float64Array[] =>
  chains.map(({ xyz }, k) => coordinatesOf({ xyz }, structureOfLink(links[k], xyz).trace));
