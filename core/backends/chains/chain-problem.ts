// A project with links, prepared for a back end: its skeleton, what takes up room, its restraints, and how it scatters.
import { neighbourSearch } from '../../maths/neighbours';
import { pointGroup, type PointGroup } from '../../maths/point-groups';
import { blockSpheres, boundingRadius, concatenate, inCompactBlocks } from '../../maths/points';
import { HOME, placeAll } from '../../maths/pose';
import { keyFor, randomStream } from '../../maths/random';
import { pointAt, subtract } from '../../maths/vectors';
import { matesOf, type State } from '../../model/assembly';
import type { Condition, ResidueRange } from '../../model/conditions';
import { growBackbone, torsionsOf } from '../../model/flexible/backbone';
import { anchorOf, without } from '../../model/flexible/anchors';
import { siteOnBody } from '../../model/flexible/attach-glycans';
import { FRAME } from '../../model/flexible/glycan';
import { conformationOf, type Templates } from '../../model/flexible/conformation';
import { rigidGroups } from '../../model/flexible/groups';
import { extentOf, ownerOf, polymerOf } from '../../model/flexible/links';
import type { Extent } from '../../model/flexible/polymer';
import { isFrozen, skeletonOf, type Mark, type Skeleton } from '../../model/flexible/skeleton';
import type { Inputs } from '../../model/inputs';
import { spanOf, type Bond } from '../../model/molecules/molecules';
import type { Planned } from '../../model/plan';
import { coordinatesOf, sameResidue } from '../../model/structure/residues';
import { aroundBeads, clearanceGrid, probeAtoms, type ClearanceGrid } from '../../target/body-geometry';
import { solvated, type Solvated } from './channels';
import { coarseModel, usualSolvent, type CoarseModel } from './coarse-model';
import * as L from './layout';

export interface PointCondition {
  /** Any of them may meet it. The second point is in a mate. */
  readonly pairs: readonly (readonly [a: number, b: number, mate: number])[];
  readonly limit: number;
  readonly doubtful?: boolean;
}

export interface Solid {
  readonly grid: ClearanceGrid;
  /** About its centre, in blocks of BLOCK_PROBES, and the centre and radius of each block. */
  readonly probes: Float64Array;
  readonly blocks: readonly (readonly number[])[];
  readonly reach: number;
}

export interface ChainProblem extends CoarseModel, Solvated {
  readonly group: PointGroup;
  readonly skeleton: Skeleton;
  /** In Å: of its spheres, unless their polymer has a larger one. */
  readonly diameter: number;
  /** For each of its spheres, in Å: how near it may come to a body's atom. */
  readonly clearances: readonly number[];
  readonly extents: readonly Pick<Extent, 'stride' | 'leastDiameter'>[];
  /** For each of them, the subunit whose mates it has. */
  readonly owners: readonly number[];
  /** For each of its bodies. */
  readonly solids: readonly Solid[];
  /** The different sets of mates, and that of each subunit. */
  readonly kinds: readonly (readonly number[])[];
  readonly kindOf: readonly number[];
  readonly conditions: readonly PointCondition[];
}

/** Where the molecules are docked. Each `core` stays there, and the links begin as in their `templates`. */
export interface Docked {
  readonly poses: State;
  readonly cores: readonly number[];
  readonly templates?: Templates;
}

/** In Å, by a residue's distance from its anchor. The anchor itself places the first. */
const CLEARANCES = [0, 2.8, 3.4];
/** In Å: of a sugar's ring and its acetyl group. */
const [RING_CLEARANCE, ACETYL_CLEARANCE] = [3.7, 3];
/** A range of residues is thinned to so many. */
const MOST_IN_RANGE = 24;
/** In Å: between the CB atoms of a disulfide, and between an anchor and its copy. */
const [DISULFIDE_SPAN, CLOSED] = [4, 0.2];

function solidOf({ subunits, links }: Inputs, subunit: number): Solid {
  const { structure, scatterers, centre } = subunits[subunit];
  const [all, given] = [structure.xyz, scatterers.xyz].map((xyz) => placeAll(HOME, xyz, centre));
  // The side chain that carries a glycan turns with it.
  const stems = links.flatMap(({ glycan }) =>
    glycan?.host.subunit === subunit && glycan.host.link === undefined
      ? siteOnBody(subunits, glycan).frame.slice(FRAME.length)
      : [],
  );
  const heavy = without(given, stems);
  // A short linker holds its anchors against each other.
  const anchors = links.flatMap(({ from, to }) =>
    [from, to].flatMap((end) =>
      from && to && end!.subunit === subunit ? structure.atoms[structure.trace[end!.residue]] : [],
    ),
  );
  const probing = probeAtoms(structure).filter(
    (atom) => !anchors.some((anchor) => sameResidue(anchor, structure.atoms[atom])),
  );
  const ordered = inCompactBlocks(all, probing, L.BLOCK_PROBES);
  const padded = Array.from(
    { length: L.BLOCK_PROBES * Math.ceil(ordered.length / L.BLOCK_PROBES) },
    (_, k) => ordered[Math.min(k, ordered.length - 1)],
  );
  const probes = coordinatesOf({ xyz: all }, padded);
  const grid = clearanceGrid(concatenate([heavy, aroundBeads(scatterers, given)]));
  return { grid, probes, blocks: blockSpheres(probes, L.BLOCK_PROBES), reach: boundingRadius(heavy) + 2 };
}

/** A loop that will not bend is built on its body. Any other link starts as a free chain. */
function templatesFor(inputs: Inputs, { poses, templates = [] }: Docked, groups: readonly number[]): Templates {
  const nothing = neighbourSearch(new Float64Array(), 1);
  return inputs.links.map((link, k) => {
    if (templates[k]) return templates[k];
    if (link.glycan) return link.glycan.torsions.map(() => 0);
    if (isFrozen(link, groups))
      return conformationOf({ ...inputs, links: [link], bonds: [], conditions: [] }, poses, 0).chains[0].torsions;
    const { subunit, residue } = (link.from ?? link.to)!;
    const growth = {
      [link.from ? 'from' : 'to']: anchorOf(inputs.subunits[subunit], residue),
      residues: link.residues,
    };
    return torsionsOf(growBackbone({ ...growth, obstacles: nothing, random: randomStream(keyFor(0, k)) }), link);
  });
}

/** Where an end of a restraint is: on a mark of a body, or on a residue's CA or P, or its CB. */
type End = { mate: number } & ({ mark: number } | { link: number; residue: number; atom: 'alpha' | 'beta' });

function restraintsOf(
  { project, subunits, links, conditions, bonds }: Inputs,
  marks: Mark[],
): { pairs: End[][]; limit: number; doubtful?: boolean }[] {
  const known = new Map<string, number>();
  function markAt(subunit: number, atom: number): number {
    const { structure, centre } = subunits[subunit];
    if (!known.has(`${subunit} ${atom}`))
      known.set(`${subunit} ${atom}`, marks.push({ subunit, at: subtract(pointAt(structure.xyz, atom), centre) }) - 1);
    return known.get(`${subunit} ${atom}`)!;
  }
  function endsIn({ subunit, link, mate, first, last }: ResidueRange): End[] {
    const count = Math.min(MOST_IN_RANGE, last - first + 1);
    return Array.from({ length: count }, (_, k) => first + Math.round((k * (last - first)) / (count - 1 || 1))).map(
      (residue) =>
        link === undefined
          ? { mate, mark: markAt(subunit, subunits[subunit].structure.trace[residue]) }
          : { mate, link, residue, atom: 'alpha' },
    );
  }
  const ofCondition = ({ alternatives, limit, doubtful }: Condition) => ({
    ...{ limit, doubtful },
    pairs: alternatives.flatMap(([a, b]) => endsIn(a).flatMap((one) => endsIn(b).map((other) => [one, other]))),
  });
  function ofBond(bond: Bond) {
    const { kind, ends, sites, braces, mate } = bond;
    const betas = kind === 'disulfide' ? braces.at(-1)?.ends : undefined;
    const pair = ends.map(({ subunit, link, atom }, k): End => {
      if (link !== undefined)
        return { mate: k * mate, link, residue: sites[k]!.residue, atom: betas ? 'beta' : 'alpha' };
      return {
        mate: k * mate,
        mark: markAt(
          subunit,
          betas?.[k].atom ?? (sites[k] ? subunits[subunit].structure.trace[sites[k].residue] : atom),
        ),
      };
    });
    return { pairs: [pair], limit: betas ? DISULFIDE_SPAN : spanOf(bond, links) };
  }
  return [
    ...(project.penalties.contacts > 0 ? conditions.map(ofCondition) : []),
    ...bonds.filter(({ ends }) => ends.some(({ link }) => link !== undefined)).map(ofBond),
  ];
}

export function prepareChains(inputs: Planned, docked: Docked): ChainProblem {
  const { project, subunits, links } = inputs;
  const group = pointGroup(project.symmetry);
  const [groups, marks] = [rigidGroups(inputs, docked.cores), new Array<Mark>()];
  const restraints = restraintsOf(inputs, marks);
  const templates = templatesFor(inputs, docked, groups);
  const skeleton = skeletonOf(inputs, { poses: docked.poses, groups, root: docked.cores[0], templates, marks });
  function pointOf(end: End): number {
    if ('mark' in end) return skeleton.marks[end.mark];
    if (end.atom === 'beta')
      return skeleton.beads.find(({ link, residue }) => link === end.link && residue === end.residue)!.point;
    const { backbone, trace } = polymerOf(links[end.link]);
    return skeleton.backbones[end.link][3 + backbone.length * end.residue + trace];
  }
  const isConstant = ([a, b, mate]: PointCondition['pairs'][number]): boolean =>
    skeleton.carriers[a] === skeleton.carriers[b] && (mate === 0 || skeleton.carriers[a] < 0);
  const conditions = restraints
    .map(({ pairs, ...rest }): PointCondition => ({
      ...rest,
      pairs: pairs.map(([a, b]) => [pointOf(a), pointOf(b), group.product[group.inverse[a.mate]][b.mate]]),
    }))
    .filter(({ pairs }) => !pairs.every(isConstant));
  const coarse = coarseModel(inputs, skeleton);
  const kinds = [...new Map(subunits.map((body) => [`${matesOf(group, body)}`, matesOf(group, body)])).values()];
  return {
    ...{ group, skeleton, kinds, diameter: inputs.parameters.chains.poolDiameter },
    kindOf: subunits.map((body) => kinds.findIndex((mates) => `${mates}` === `${matesOf(group, body)}`)),
    clearances: skeleton.spheres.map(({ link, residue }) => {
      const { from, to, glycan, residues: { length } } = links[link]; // prettier-ignore
      if (glycan) return glycan.units[residue].isRing ? RING_CLEARANCE : ACETYL_CLEARANCE;
      const steps = Math.min(from ? residue : Infinity, to ? length - 1 - residue : Infinity);
      return skeleton.frozen[link] ? 0 : CLEARANCES[Math.min(steps, CLEARANCES.length - 1)];
    }),
    extents: skeleton.spheres
      .map(({ link }) => extentOf(links[link]))
      .map(({ stride, leastDiameter }) => ({ stride, leastDiameter })),
    solids: skeleton.bodies.map(({ subunit }) => solidOf(inputs, subunit)),
    conditions: [
      ...conditions,
      ...skeleton.closures.map(([a, b]): PointCondition => ({ pairs: [[a, b, 0]], limit: CLOSED })),
    ],
    owners: skeleton.spheres.map(({ link }) => ownerOf(links[link])),
    ...coarse,
    ...solvated(
      { ...coarse, group },
      inputs.curves.map(() => usualSolvent(inputs)),
    ),
  };
}
