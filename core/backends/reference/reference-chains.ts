// What the kernels of chains must do, in f64 and without their short cuts.
import { torsionOf } from '../../maths/internal-coordinates';
import { sum } from '../../maths/numbers';
import { meetings } from '../../maths/point-groups';
import { HOME, place } from '../../maths/pose';
import { uniform, type RandomKey } from '../../maths/random';
import {
  add,
  distance,
  dot,
  normalise,
  pointAt,
  RADIANS_PER_DEGREE,
  rotate,
  rotationAbout,
  scale,
  subtract,
  type Vec3,
} from '../../maths/vectors';
import { FRAME_ARM, type Torsion } from '../../model/flexible/skeleton';
import { motionsOf } from '../../model/flexible/torsion-tree';
import { STEPS_PER_ANGSTROM } from '../../target/body-geometry';
import { DOUBT_WIDTH } from '../../target/constants';
import { joinedBent, SLOT, type Bent, type Bender, type Leg } from '../chains/chain-backend';
import type { ChainProblem } from '../chains/chain-problem';
import * as L from '../chains/layout';
import { binsPerAngstrom, CONCENTRATION, picksOf, radiusOf, transformAt, unitOf } from '../chains/pack-chains';

type Points = readonly Vec3[];

/** In kT. */
function torsionEnergy({ window, basins }: Torsion, points: Points): number {
  const [a, b, c, d, e] = window.map((point) => points[point]);
  const nearness = (degrees: number): number => CONCENTRATION * (Math.cos(degrees * RADIANS_PER_DEGREE) - 1);
  const [phi, psi] = [torsionOf(a, b, c, d), torsionOf(b, c, d, e)];
  return -Math.log(
    L.LEAST_DENSITY + sum(basins.map(([x, y, weight]) => weight * Math.exp(nearness(phi - x) + nearness(psi - y)))),
  );
}

/** In kT: of the firm conditions at their full stiffness, and of the doubtful ones. */
function conditionEnergies({ conditions, group }: ChainProblem, points: Points): [firm: number, doubtful: number] {
  const energies: [number, number] = [0, 0];
  for (const { pairs, limit, doubtful } of conditions) {
    const excess = Math.max(
      0,
      Math.min(...pairs.map(([a, b, mate]) => distance(points[a], rotate(group.operations[mate], points[b])))) - limit,
    );
    if (doubtful) energies[1] += L.DOUBT_ENERGY * Math.log(1 + (excess / DOUBT_WIDTH) ** 2);
    else energies[0] += L.STIFFNESS * (excess < 2 ? excess ** 2 : 4 * excess - 4);
  }
  return energies;
}

/** Between what a torsion turns and the rest, or without one between all parts. */
export function clashesIn(problem: ChainProblem, points: Points, torsion?: Torsion): number {
  const { group, skeleton, solids, clearances, kinds, kindOf, owners } = problem;
  const { spheres, bodies } = skeleton;
  const turns = (point: number): boolean => !torsion || (point >= torsion.first && point < torsion.end);
  const axesOf = (body: number): Vec3[] =>
    [1, 2, 3].map((k) => scale(subtract(points[bodies[body].frame + k], points[bodies[body].frame]), 1 / FRAME_ARM));
  function isWithin(body: number, point: Vec3, clearance: number): boolean {
    const { corner, size, cells } = solids[body].grid;
    const [x, y, z] = axesOf(body).map((axis, k) =>
      Math.round(dot(axis, subtract(point, points[bodies[body].frame])) - corner[k]),
    );
    return (
      [x, y, z].every((cell, k) => cell >= 0 && cell < size[k]) &&
      cells[(x * size[1] + y) * size[2] + z] < Math.round(STEPS_PER_ANGSTROM * clearance)
    );
  }
  /** The probes of the later body, in the grid of the earlier. */
  function overlapOf(a: number, b: number, mate: number): number {
    const [guest, host, operation] = a > b ? [a, b, group.inverse[mate]] : [b, a, mate];
    const [{ probes }, axes] = [solids[guest], axesOf(guest)];
    const placed = (i: number): Vec3 =>
      axes.reduce((at, axis, k) => add(at, scale(axis, pointAt(probes, i)[k])), points[bodies[guest].frame]);
    return sum(
      Array.from({ length: probes.length / 3 }, (_, i) =>
        Number(isWithin(host, rotate(group.operations[operation], placed(i)), L.PROBE_CLEARANCE)),
      ),
    );
  }
  let count = 0;
  for (const [mate, operation] of group.operations.entries()) {
    const meets = (a: number, b: number): boolean => meetings(group, kinds[kindOf[a]], kinds[kindOf[b]], mate) > 0;
    const counts = (point: number): boolean => mate > 0 || !torsion || !turns(point);
    for (const [i, { point: centre, link }] of spheres.entries()) {
      const seen = rotate(group.operations[group.inverse[mate]], points[centre]);
      for (const [j, other] of spheres.entries())
        if (
          turns(centre) &&
          counts(other.point) &&
          meets(owners[i], owners[j]) &&
          (mate > 0 || link !== other.link || Math.abs(i - j) > 2)
        )
          count += Number(
            distance(points[centre], rotate(operation, points[other.point])) <
              radiusOf(problem, i) + radiusOf(problem, j),
          );
      for (const [k, { frame, subunit }] of bodies.entries())
        if ((turns(centre) ? counts(frame) : turns(frame)) && meets(owners[i], subunit))
          count += Number(isWithin(k, seen, clearances[i]));
    }
    for (const [a, own] of bodies.entries())
      for (const [b, other] of bodies.entries()) {
        const isRigid = own.group === other.group && (mate === 0 || own.group === bodies[0].group);
        if (turns(own.frame) && counts(other.frame) && !isRigid && meets(own.subunit, other.subunit))
          count += overlapOf(a, b, mate);
      }
  }
  return count;
}

export function pointsOf({ skeleton }: ChainProblem, angles: ArrayLike<number>): Vec3[] {
  const motions = motionsOf(skeleton, angles);
  return skeleton.points.map((point, i) => place(motions[skeleton.carriers[i]] ?? HOME, point));
}

function walk(problem: ChainProblem, key: RandomKey, angles: number[], leg: Leg): void {
  const [
    picks,
    {
      mutations,
      successes,
      sizes,
      stiffness: [loosest, stiffest],
    },
  ] = [picksOf(problem), leg];
  let points = pointsOf(problem, angles);
  let accepted = 0;
  for (let counter = 0; counter < mutations && accepted < successes; counter++) {
    const random = (slot: number): number => uniform(key, counter, slot);
    const k = picks[Math.floor(random(SLOT.torsion) * picks.length)];
    const torsion = problem.skeleton.torsions[k];
    const angle = Math.PI * sizes[0] * (sizes[1] / sizes[0]) ** random(SLOT.size) * (2 * random(SLOT.angle) - 1);
    const [a, b] = torsion.axis.map((point) => points[point]);
    const turn = rotationAbout(normalise(subtract(b, a)), angle);
    const trial = points.map((point, i) =>
      i >= torsion.first && i < torsion.end ? add(b, rotate(turn, subtract(point, b))) : point,
    );
    const stiffness = loosest * (stiffest / loosest) ** (counter / mutations);
    function energyOf(some: Points): number {
      const [firm, doubtful] = conditionEnergies(problem, some);
      return torsionEnergy(torsion, some) + stiffness * (firm + doubtful);
    }
    if (energyOf(trial) - energyOf(points) > -Math.log(random(SLOT.threshold))) continue;
    const clashes = clashesIn(problem, trial, torsion);
    if (clashes > 0 && clashes > clashesIn(problem, points, torsion)) continue;
    points = trial;
    angles[k] += angle - 2 * Math.PI * Math.round((angles[k] + angle) / (2 * Math.PI));
    accepted++;
  }
}

function observe(problem: ChainProblem, angles: readonly number[], scatters: boolean): number[] {
  const { skeleton, group, beads, channels, qGrid, firstMobile } = problem;
  const [motions, points] = [motionsOf(skeleton, angles), pointsOf(problem, angles)];
  const placed = beads.map(({ carrier }, i) => place(motions[carrier] ?? HOME, problem.centres[i]));
  let farthest = 0;
  const curves = channels.flatMap((channel) => {
    const histogram = new Float64Array(L.BINS);
    for (const { mate, firsts, seconds } of scatters ? channel.passes : []) {
      const images = placed.map((point) => rotate(group.operations[mate], point));
      for (let i = firstMobile; i < beads.length; i++)
        for (let j = 0; j < (mate > 0 ? beads.length : beads[i].partners); j++)
          histogram[Math.min(L.BINS - 1, Math.floor(distance(placed[i], images[j]) * binsPerAngstrom(problem)))] +=
            firsts[i] * seconds[j];
    }
    farthest = Math.max(farthest, (histogram.findLastIndex(Boolean) + 1) / binsPerAngstrom(problem));
    return Array.from(
      qGrid.s,
      (s, k) =>
        (channel.baseline[k] + sum(histogram.map((value, bin) => value && value * transformAt(problem, bin, s)))) /
        unitOf(channel),
    );
  });
  const moments = [0, 1, 2, 3].map((axis) =>
    sum(placed.map((point, i) => beads[i].mass * (axis < 3 ? point[axis] : dot(point, point)))),
  );
  const centres = skeleton.bodies.flatMap(({ frame }) => [...points[frame], 0]);
  return [
    clashesIn(problem, points),
    ...conditionEnergies(problem, points),
    farthest,
    ...moments,
    ...centres,
    ...curves,
  ];
}

export const referenceChains = (problem: ChainProblem): Bender => ({
  async bend({ keys, angles }, leg) {
    const { length } = problem.skeleton.torsions;
    const bent = Array.from({ length: keys.length / 2 }, (_, i): Bent => {
      const own = [...angles.subarray(i * length, (i + 1) * length)];
      if (length > 0) walk(problem, [keys[2 * i], keys[2 * i + 1]], own, leg);
      return { angles: Float32Array.from(own), results: Float32Array.from(observe(problem, own, leg.scatters)) };
    });
    return joinedBent(bent);
  },
});
