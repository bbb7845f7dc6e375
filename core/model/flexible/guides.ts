// Traces for links that are restrained: their CA or P atoms are drawn toward the bonds and contacts that they must make.
import { neighbourSearch, type NeighbourSearch } from '../../maths/neighbours';
import { sum } from '../../maths/numbers';
import { pointGroup } from '../../maths/point-groups';
import { concatenate } from '../../maths/points';
import { place } from '../../maths/pose';
import {
  add,
  distance,
  normalise,
  pointAt,
  rotate,
  rotationAbout,
  scale,
  subtract,
  type Vec3,
} from '../../maths/vectors';
import type { State } from '../assembly';
import { hasFlexibleEnd, type Condition, type ResidueRange } from '../conditions';
import type { Inputs } from '../inputs';
import { spanOf } from '../molecules/molecules';
import type { Polymer } from './polymer';

/** A link's CA or P atoms, with that of each anchor. */
export interface Trace {
  readonly polymer: Polymer;
  readonly points: Vec3[];
  /** How many at its start and at its end the anchors fix. */
  readonly held: readonly [number, number];
}

/** In Å: between the points of residues that are no neighbours, and from one to any atom of a body. */
const [APART, CLEAR] = [4.8, 4.2];
/** In Å: the longest pull in one sweep, and how far within its limit a contact is aimed, since atoms follow a guide only roughly. */
const [PULL, MARGIN] = [0.5, 1.5];
const [ROUNDS, SWEEPS] = [12, 25];

/** The conditions and bonds that end on a flexible residue. */
export function flexibleConditions({
  conditions,
  bonds,
  links,
}: Pick<Inputs, 'conditions' | 'bonds' | 'links'>): Condition[] {
  const ofBonds = bonds.flatMap((bond): Condition[] => {
    const { sites: [a, b], mate } = bond; // prettier-ignore
    if (!a || !b) return [];
    const [one, other] = [a, b].map(({ residue, ...site }, k) => ({
      ...site,
      mate: k * mate,
      first: residue,
      last: residue,
    }));
    return [{ limit: spanOf(bond, links), alternatives: [[one, other]] }];
  });
  return [...conditions, ...ofBonds].filter(hasFlexibleEnd);
}

/** Each of the two ranges has one residue. */
export function closestPair(
  { alternatives }: Condition,
  gapOf: (pair: readonly ResidueRange[]) => number,
): ResidueRange[] {
  const residuesOf = (range: ResidueRange): ResidueRange[] =>
    Array.from({ length: range.last - range.first + 1 }, (_, k) => ({ ...range, first: range.first + k }));
  return alternatives
    .flatMap(([a, b]) => residuesOf(a).flatMap((one) => residuesOf(b).map((other) => [one, other])))
    .reduce((best, pair) => (gapOf(pair) < gapOf(best) ? pair : best));
}

/** So many turns a round are tried for each link. */
const TURNS = 150;

/** Pulling cannot lead a chain round a body, but turning a part of it can: a tail about one of its steps, or a stretch about its ends. */
function tryTurn(
  { points, held, polymer: { bend } }: Trace,
  excess: () => number,
  near: NeighbourSearch,
  random: () => number,
): void {
  const anyOf = (): number =>
    Math.max(0, held[0] - 1) +
    Math.floor(random() * (points.length - Math.max(0, held[0] - 1) - Math.max(0, held[1] - 1)));
  const [i, j] = [anyOf(), anyOf()].sort((a, b) => a - b);
  const isPivot = held.includes(0) && random() < 0.7;
  const [a, b, first, end] = !isPivot
    ? [i, j, i + 1, j]
    : held[1] === 0
      ? [i - 1, i, i + 1, points.length]
      : [j + 1, j, 0, j];
  if (end <= first || !points[a]) return;
  function cost(): number {
    let depth = 0;
    for (let k = first; k < end; k++) {
      near(points[k], (_, apart) => ((depth += CLEAR - Math.min(CLEAR, apart)), false));
      points.forEach((other, at) => {
        const apart = at < first || at >= end ? distance(points[k], other) : Infinity;
        if (Math.abs(at - k) === 2 && apart < Infinity) depth += Math.max(0, bend[0] - apart, apart - bend[1]);
        else if (Math.abs(at - k) > 2) depth += Math.max(0, APART - apart);
      });
    }
    return excess() + 3 * depth;
  }
  const [before, given] = [cost(), points.slice(first, end)];
  const turn = rotationAbout(normalise(subtract(points[b], points[a])), Math.PI * (2 * random() - 1) * random());
  given.forEach((point, k) => (points[first + k] = add(points[b], rotate(turn, subtract(point, points[b])))));
  if (cost() > before - Math.log(random())) points.splice(first, given.length, ...given);
}

/** Moves the points of `traces`, which has an entry for each link that a condition names. */
export function drawTogether(
  inputs: Inputs,
  poses: State,
  traces: ReadonlyMap<number, Trace>,
  obstacles: { xyz: Float64Array; near: NeighbourSearch },
  random: () => number,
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
  const gapOf = ([a, b]: readonly ResidueRange[]): number => distance(pointOf(a), pointOf(b));

  const beads = [...traces.values()].flatMap((trace) => trace.points.map((_, i) => ({ trace, i })));
  let conditions = flexibleConditions(inputs);
  for (let round = 0; round < ROUNDS; round++) {
    const pulls = conditions.map((condition) => ({ ...condition, pair: closestPair(condition, gapOf) }));
    const excess = (): number =>
      sum(pulls.map(({ limit, pair }) => Math.max(0, gapOf(pair) - Math.max(APART + 1, limit - MARGIN))));
    for (let turn = 0; round < ROUNDS / 2 && turn < TURNS * traces.size && excess() > MARGIN; turn++)
      tryTurn([...traces.values()][turn % traces.size], excess, obstacles.near, random);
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
          const [other, [least, most]] = [
            trace.points[i + step],
            step % 2 ? [trace.polymer.step, trace.polymer.step] : trace.polymer.bend,
          ];
          if (other) adjust(trace, i, other, least, most, 0.6);
        }
    }
  }
}

const isWhole = (traces: ReadonlyMap<number, Trace>): boolean =>
  [...traces.values()].every(({ points, polymer }) =>
    points.slice(1).every((at, i) => distance(at, points[i]) < 1.08 * polymer.step),
  );
