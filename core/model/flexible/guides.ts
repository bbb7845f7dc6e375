// Traces for links that are restrained: their CA atoms are drawn toward the bonds and contacts that they must make.
import { neighbourSearch, type NeighbourSearch } from '../../maths/neighbours';
import { pointGroup } from '../../maths/point-groups';
import { concatenate } from '../../maths/points';
import { place } from '../../maths/pose';
import { add, distance, pointAt, rotate, scale, subtract, type Vec3 } from '../../maths/vectors';
import type { State } from '../assembly';
import { hasFlexibleEnd, type Condition, type ResidueRange } from '../conditions';
import type { Inputs } from '../inputs';
import { BOND_SPAN } from '../molecules/covalent';
import { CA_STEP } from './links';

/** A link's CA atoms, with that of each anchor. */
export interface Trace {
  readonly points: Vec3[];
  /** How many at its start and at its end the anchors fix. */
  readonly held: readonly [number, number];
}

/** In Å: between the CA atoms of next neighbours, of any others, and from a CA to any atom of a body. */
const [BEND, APART, CLEAR] = [[5.5, 7], 4.8, 4.2] as const;
/** In Å: the longest pull in one sweep, and how far within its limit a contact is aimed, since atoms follow a guide only roughly. */
const [PULL, MARGIN] = [0.5, 1.5];
const [ROUNDS, SWEEPS] = [12, 25];

/** The conditions and bonds that end on a flexible residue. */
export function flexibleConditions({ conditions, bonds }: Pick<Inputs, 'conditions' | 'bonds'>): Condition[] {
  const ofBonds = bonds.flatMap(({ kind, sites: [a, b], mate }): Condition[] => {
    if (!a || !b) return [];
    const [one, other] = [a, b].map(({ residue, ...site }, k) => ({
      ...site,
      mate: k * mate,
      first: residue,
      last: residue,
    }));
    return [{ limit: BOND_SPAN[kind], alternatives: [[one, other]] }];
  });
  return [...conditions, ...ofBonds].filter(hasFlexibleEnd);
}

/** Moves the points of `traces`, which has an entry for each link that a condition names. */
export function drawTogether(
  inputs: Inputs,
  poses: State,
  traces: ReadonlyMap<number, Trace>,
  obstacles: { xyz: Float64Array; near: NeighbourSearch },
): void {
  const { operations, inverse } = pointGroup(inputs.project.symmetry);
  const indexOf = ({ link, first }: ResidueRange): number => first + Number(!!inputs.links[link!].from);
  function pointOf(end: ResidueRange): Vec3 {
    const { structure, centre } = inputs.subunits[end.subunit];
    const own =
      end.link === undefined
        ? place(poses[end.subunit], subtract(pointAt(structure.xyz, structure.trace[end.first]), centre))
        : traces.get(end.link)!.points[indexOf(end)];
    return rotate(operations[end.mate], own);
  }
  /** Moves one point by a share of what brings its distance from another within bounds. */
  function adjust({ points, held }: Trace, i: number, other: Vec3, least: number, most: number, share: number): void {
    const apart = distance(points[i], other) || 1e-6;
    const change = apart < least ? least - apart : apart > most ? Math.max(most - apart, -2 * PULL) : 0;
    if (change !== 0 && i >= held[0] && i < points.length - held[1])
      points[i] = add(points[i], scale(subtract(points[i], other), (share * change) / apart));
  }
  const residuesOf = (range: ResidueRange): ResidueRange[] =>
    Array.from({ length: range.last - range.first + 1 }, (_, k) => ({ ...range, first: range.first + k }));
  const gapOf = ([a, b]: readonly ResidueRange[]): number => distance(pointOf(a), pointOf(b));
  const closest = ({ alternatives }: Condition): readonly ResidueRange[] =>
    alternatives
      .flatMap(([a, b]) => residuesOf(a).flatMap((one) => residuesOf(b).map((other) => [one, other])))
      .reduce((best, pair) => (gapOf(pair) < gapOf(best) ? pair : best));

  const beads = [...traces.values()].flatMap((trace) => trace.points.map((_, i) => ({ trace, i })));
  let conditions = flexibleConditions(inputs);
  for (let round = 0; round < ROUNDS; round++) {
    const pulls = conditions.map((condition) => ({ ...condition, pair: closest(condition) }));
    // A cross-link that is still out of reach may be false.
    if (round === ROUNDS / 2)
      conditions = pulls.filter(({ doubtful, limit, pair }) => !doubtful || gapOf(pair) < limit + MARGIN);
    if (round > 0 && pulls.every(({ limit, pair }) => gapOf(pair) <= limit) && isWhole(traces)) return;
    const near = neighbourSearch(concatenate(beads.map(({ trace, i }) => trace.points[i])), 2 * APART);
    const neighbours = beads.map(({ trace, i }) => {
      const found: typeof beads = [];
      near(
        trace.points[i],
        (k) => ((beads[k].trace !== trace || Math.abs(beads[k].i - i) > 2) && found.push(beads[k]), false),
      );
      return found;
    });
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const { limit, pair } of sweep < SWEEPS - 3 ? pulls : [])
        pair.forEach((end, side) => {
          const partner = rotate(operations[inverse[end.mate]], pointOf(pair[1 - side]));
          if (end.link !== undefined)
            adjust(traces.get(end.link)!, indexOf(end), partner, 0, Math.max(APART + 0.5, limit - MARGIN), 0.5);
        });
      beads.forEach(({ trace, i }, k) => {
        for (const other of neighbours[k]) adjust(trace, i, other.trace.points[other.i], APART, Infinity, 0.5);
        obstacles.near(
          trace.points[i],
          (atom) => (adjust(trace, i, pointAt(obstacles.xyz, atom), CLEAR, Infinity, 0.3), false),
        );
      });
      for (const { trace, i } of sweep % 2 ? beads : beads.toReversed())
        for (const step of [-2, 2, -1, 1]) {
          const [other, [least, most]] = [trace.points[i + step], step % 2 ? [CA_STEP, CA_STEP] : BEND];
          if (other) adjust(trace, i, other, least, most, 0.6);
        }
    }
  }
}

const isWhole = (traces: ReadonlyMap<number, Trace>): boolean =>
  [...traces.values()].every(({ points }) => points.slice(1).every((at, i) => distance(at, points[i]) < CA_STEP + 0.3));
