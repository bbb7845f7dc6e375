// Grows a chain's backbone from a given residue, avoiding itself and what is in the way, and closes it on another.
// Closure is by cyclic coordinate descent (Canutescu and Dunbrack, 2003).
import { angleOf, nextAtom, torsionOf } from '../../maths/internal-coordinates';
import type { NeighbourSearch } from '../../maths/neighbours';
import { clamp, sum } from '../../maths/numbers';
import { concatenate } from '../../maths/points';
import { pick } from '../../maths/random';
import { distance, RADIANS_PER_DEGREE, type Vec3 } from '../../maths/vectors';
import { headOf, polymerAt, residueIn, tailOf, traceOf, type Anchor, type Ends, type Polymer } from './polymer';
import { CONTACT } from './relax';

export interface Growth extends Ends {
  readonly obstacles: NeighbourSearch;
  readonly random: () => number;
  /** It keeps the torsions that it is given, whatever is in their way. */
  readonly isExact?: boolean;
  /** Where the CA or P of each residue should lie. */
  readonly guide?: readonly Vec3[];
}

/** Each residue takes one of this many sets of torsions. */
const DRAWS = 10;
/** In Å: how near a CA or P may come to another atom, and to another CA or P. */
const [CLEAR, APART] = [4.2, 5.2];

/** In Å: the same for the middle of a base, which may stack on another. */
const BULK_CLEAR = 3.3;

type Bonds = readonly (readonly number[])[];

/** The length of the bond to each point and the angle before it, by the point's place in the order of growth. They repeat. */
function bondsOf({ bonds }: Polymer, isForward: boolean): Bonds {
  const at = (atom: number): readonly number[] => bonds.at(atom % bonds.length)!;
  return bonds.map((_, point) => (isForward ? at(point - 3) : [at(3 - point)[0], at(4 - point)[1]]));
}

/** Appends an atom for each torsion. The first `skipped` points of the backbone are not in the list. */
function extend(points: Vec3[], bonds: Bonds, torsions: readonly number[], skipped = 0): Vec3[] {
  for (const torsion of torsions) {
    const n = points.length;
    const [length, angle] = bonds[(n + skipped) % bonds.length];
    points.push(nextAtom(points[n - 3], points[n - 2], points[n - 1], length, angle, torsion));
  }
  return points;
}

/** Of a residue: the spheres that lie off its backbone, as a base does. */
const bulkOf = (polymer: Polymer, name: string, points: readonly Vec3[], residue: number): Vec3[] =>
  polymer
    .outriggersOf(name, residueIn(polymer, points, residue))
    .flatMap(({ role, at }) => (role === 'sphere' && at ? [at] : []));

/** In kT, for the last of the points, which is a CA or P. */
function crowdingAt(points: readonly Vec3[], obstacles: NeighbourSearch, period: number): number {
  const last = points[points.length - 1];
  let cost = 0;
  obstacles(last, (_, apart) => ((cost += 3 * Math.max(0, CLEAR - apart) ** 2), false));
  for (let k = points.length - 10; k > 0; k -= 3) cost += 3 * Math.max(0, APART - distance(last, points[k])) ** 2;
  // A longer step has an atom in its middle that could lie in something.
  if (period > 3 && points.length > 6)
    obstacles(points.at(-4)!, (_, apart) => ((cost += 3 * Math.max(0, CLEAR - apart) ** 2), false));
  return cost;
}

/** In kT: of a Gaussian chain that has so many steps left to cover a distance, and steeply where it no longer can. */
function pullOf({ endToEnd, contourLength }: Polymer, apart: number, steps: number): number {
  if (steps === 0) return apart ** 2;
  return 1.5 * (apart / endToEnd(steps)) ** 2 + Math.max(0, apart - 0.85 * contourLength(steps - 1)) ** 2;
}

/** With a guide, so many chains grow side by side, and those that follow it best go on. A CA may stray by so many Å for 1 kT. */
const [BEAM, STRAY] = [12, 0.7];

interface Branch {
  readonly before?: Branch;
  /** Those of its last step. */
  readonly points: readonly Vec3[];
  readonly cost: number;
}

/** `draws` gives the torsions that lead to each of the `goals`, which are for the last points that those place. */
function followGuide(
  start: Vec3[],
  bonds: Bonds,
  draws: readonly (() => number[])[],
  goals: readonly (readonly Vec3[])[],
  obstacles: NeighbourSearch,
): Vec3[] {
  const fittest = (all: Branch[], count: number): Branch[] => all.sort((a, b) => a.cost - b.cost).slice(0, count);
  let beam: Branch[] = [{ points: start.slice(-3), cost: 0 }];
  draws.forEach((draw, k) => {
    const grown = Array.from({ length: BEAM * DRAWS }, (_, i): Branch => {
      const before = beam[i % beam.length];
      const points = extend(before.points.slice(-3), bonds, draw(), start.length - 3).slice(3);
      const strays = goals[k].map((goal, j) => (distance(goal, points.at(-1 - j)!) / STRAY) ** 2);
      return { before, points, cost: before.cost + sum(strays) };
    });
    const crowded = (one: Branch): Branch => ({
      ...one,
      cost: one.cost + crowdingAt(one.points, obstacles, bonds.length),
    });
    beam = fittest(k < draws.length - 1 ? fittest(grown, 2 * BEAM).map(crowded) : grown, BEAM);
  });
  const steps = [];
  for (let branch = beam[0]; branch.before; branch = branch.before) steps.push(branch.points);
  return [...start, ...steps.reverse().flat()];
}

/** As `Polymer` lists it. Beyond a free end it has the points where the next residue would be. A linker ends only near its second anchor. */
export function growBackbone(growth: Growth): Vec3[] {
  const { from, to, obstacles, random, guide } = growth;
  const polymer = polymerAt(growth);
  const [bonds, { given, first, steps, last }] = [bondsOf(polymer, !!from), polymer.courseOf(growth, random)];
  let points = extend(from ? tailOf(from) : headOf(to!).reverse(), bonds, given);
  function step(draw: () => number[], stepsLeft: number): void {
    const { length } = points;
    const trials = Array.from({ length: DRAWS }, () => {
      extend(points, bonds, draw());
      const pull = from && to ? pullOf(polymer, distance(points.at(-1)!, traceOf(to)), stepsLeft) : 0;
      const cost = pull + (from && to && stepsLeft === 0 ? 0 : crowdingAt(points, obstacles, bonds.length));
      return { cost, added: points.splice(length) };
    });
    const least = Math.min(...trials.map(({ cost }) => cost));
    points.push(...pick(trials, ({ cost }) => Math.exp(least - cost), random()).added);
  }
  if (first) step(first, steps.length);
  if (guide) {
    const goals = (from ? guide : guide.toReversed()).slice(1).map((at) => [at]);
    const end =
      from && to
        ? headOf(to)
            .slice(0, polymer.trace + 1)
            .reverse()
        : [];
    points = followGuide(points, bonds, steps, [...goals, end], obstacles);
  } else steps.forEach((draw, k) => step(draw, steps.length - 1 - k));
  extend(points, bonds, last());
  return from ? points : points.reverse();
}

/** In the direction of growth. */
export function torsionsOf(backbone: readonly Vec3[], { from }: { readonly from?: object }): number[] {
  const points = from ? backbone : backbone.toReversed();
  return points.slice(3).map((point, k) => torsionOf(points[k], points[k + 1], points[k + 2], point));
}

/** The backbone that has these torsions. */
export function regrowBackbone({ from, to }: Pick<Growth, 'from' | 'to'>, torsions: readonly number[]): Vec3[] {
  const bonds = bondsOf(polymerAt({ from, to }), !!from);
  return from ? extend(tailOf(from), bonds, torsions) : extend(headOf(to!).reverse(), bonds, torsions).reverse();
}

/** In Å: how far a backbone ends from its second anchor, and how deep its atoms lie in the obstacles and in each other. */
export function faultOf(
  polymer: Polymer,
  points: readonly Vec3[],
  { residues, from, to, obstacles }: Ends & Pick<Growth, 'obstacles'>,
): number {
  let fault = from && to ? sum(headOf(to).map((goal, k) => distance(goal, points.at(k - 3)!))) : 0;
  for (let k = 4; k < points.length - 4; k++) {
    obstacles(points[k], (_, apart) => ((fault += Math.max(0, CONTACT - apart)), false));
    if (k % 3 === 1) for (let j = k - 9; j > 0; j -= 3) fault += Math.max(0, CLEAR - distance(points[k], points[j]));
  }
  const bulk = residues.flatMap((name, k) => bulkOf(polymer, name, points, k));
  bulk.forEach((at, k) => {
    obstacles(at, (_, apart) => ((fault += Math.max(0, BULK_CLEAR - apart) / 2), false));
    for (const other of [...bulk.slice(0, k), ...points]) fault += Math.max(0, BULK_CLEAR - distance(at, other)) / 2;
  });
  return fault;
}

/** Only the torsions of so many of the last points turn, by at most this many degrees a sweep, so that the chain keeps its way. */
const [TURNING, LARGEST_TURN, SWEEPS] = [36, 12, 60];
/** In Å, summed over the three atoms. Relaxation closes what is left. */
const CLOSED = 0.3;
/** Where four sweeps leave this share of the gap, it will not close. */
const STALLED = 0.93;

/** Turns the points about the bond from a to b, as near to their goals as `allowed` lets. Gives the turn, in degrees. */
function turnToward(
  a: Vec3,
  b: Vec3,
  moving: Float64Array,
  goals: Float64Array,
  allowed: (turn: number) => number,
): number {
  const length = distance(a, b);
  const x = (b[0] - a[0]) / length, y = (b[1] - a[1]) / length, z = (b[2] - a[2]) / length; // prettier-ignore
  let cosine = 0, sine = 0; // prettier-ignore
  for (let k = 0; k < moving.length; k += 3) {
    const mx = moving[k] - b[0], my = moving[k + 1] - b[1], mz = moving[k + 2] - b[2]; // prettier-ignore
    const gx = goals[k] - b[0], gy = goals[k + 1] - b[1], gz = goals[k + 2] - b[2]; // prettier-ignore
    cosine += mx * gx + my * gy + mz * gz - (mx * x + my * y + mz * z) * (gx * x + gy * y + gz * z);
    sine += (y * mz - z * my) * gx + (z * mx - x * mz) * gy + (x * my - y * mx) * gz;
  }
  const turn = allowed(Math.atan2(sine, cosine) / RADIANS_PER_DEGREE);
  const c = Math.cos(turn * RADIANS_PER_DEGREE), s = Math.sin(turn * RADIANS_PER_DEGREE); // prettier-ignore
  for (let k = 0; k < moving.length; k += 3) {
    const mx = moving[k] - b[0], my = moving[k + 1] - b[1], mz = moving[k + 2] - b[2]; // prettier-ignore
    const along = (1 - c) * (mx * x + my * y + mz * z);
    moving[k] = b[0] + c * mx + s * (y * mz - z * my) + along * x;
    moving[k + 1] = b[1] + c * my + s * (z * mx - x * mz) + along * y;
    moving[k + 2] = b[2] + c * mz + s * (x * my - y * mx) + along * z;
  }
  return turn;
}

/**
 * Turns a linker's torsions within their ranges until its last three points lie on the anchor, as far as they can.
 * With `carried`, it is those points that should stay in place if the anchor took them to the backbone's end.
 */
export function closeBackbone(
  grown: readonly Vec3[],
  residues: readonly string[],
  to: Anchor,
  carried?: readonly Vec3[],
): Vec3[] {
  const [head, { polymer }] = [headOf(to), to];
  const goals = carried ?? head;
  const internal = carried?.map(
    (at) => [distance(head[2], at), angleOf(head[1], head[2], at), torsionOf(head[0], head[1], head[2], at)] as const,
  );
  const torsions = [0, 0, 0, ...torsionsOf(grown, { from: to })];
  const [first, bonds] = [Math.max(3, grown.length - TURNING), bondsOf(polymer, true)];
  const [packedGoals, gaps] = [concatenate(goals), new Array<number>()];
  let points = [...grown];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const [a, b, c] = points.slice(-3);
    const reached = internal?.map((own) => nextAtom(a, b, c, ...own)) ?? [a, b, c];
    const [gap, end] = [sum(goals.map((goal, k) => distance(goal, reached[k]))), concatenate(reached)];
    if (gap < CLOSED || gap > STALLED * gaps[sweep - 4]) break;
    gaps.push(gap);
    // From the end backward, so that no turn moves the axes that are still to come.
    for (let k = points.length - 1; k >= first; k--) {
      const range = polymer.rangeOf({ residues, to }, k, torsions[k]);
      if (!range) continue;
      torsions[k] += turnToward(
        points[k - 2],
        points[k - 1],
        end,
        packedGoals,
        (turn) => clamp(torsions[k] + clamp(turn, -LARGEST_TURN, LARGEST_TURN), ...range) - torsions[k],
      );
    }
    points = extend(points.slice(0, first), bonds, torsions.slice(first));
  }
  return points;
}
