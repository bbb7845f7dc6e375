// Grows a polypeptide's backbone from a given residue, avoiding itself and what is in the way, and closes it on another.
// Closure is by cyclic coordinate descent (Canutescu and Dunbrack, 2003).
import { angleOf, nextAtom, torsionOf } from '../../maths/internal-coordinates';
import type { NeighbourSearch } from '../../maths/neighbours';
import { clamp, sum } from '../../maths/numbers';
import { concatenate } from '../../maths/points';
import { gaussianFrom, pick } from '../../maths/random';
import { distance, RADIANS_PER_DEGREE, type Vec3 } from '../../maths/vectors';
import { contourLength, endToEnd } from './links';
import { CONTACT } from './relax';

/** A given residue at the end of a link. */
export interface Anchor {
  readonly name: string;
  readonly N: Vec3;
  readonly CA: Vec3;
  readonly C: Vec3;
  readonly O: Vec3;
}

export interface Growth {
  readonly residues: readonly string[];
  readonly from?: Anchor;
  readonly to?: Anchor;
  readonly obstacles: NeighbourSearch;
  readonly random: () => number;
  /** It keeps the torsions that it is given, whatever is in their way. */
  readonly isExact?: boolean;
  /** Where the CA of each residue should lie. */
  readonly guide?: readonly Vec3[];
}

/** The length of the bond to N, CA and C, and the angle before it, toward the C terminus. And so for C, CA and N toward the other. */
const FORWARD = [[1.329, 116.2], [1.458, 121.7], [1.525, 111]]; // prettier-ignore
const BACKWARD = [[1.329, 121.7], [1.525, 116.2], [1.458, 111]]; // prettier-ignore

/** φ, ψ and a weight for each basin of the Ramachandran plot. The weights are for a coil, and were set by the Rg of disordered proteins. */
// prettier-ignore
const BASINS = {
  any: [[-70, 145, 0.36], [-120, 140, 0.2], [-70, -30, 0.24], [-95, 0, 0.13], [58, 38, 0.07]],
  glycine: [[80, 5, 0.35], [85, 175, 0.2], [-75, 160, 0.15], [-68, -30, 0.15], [180, 180, 0.15]],
  proline: [[-65, 145, 0.7], [-62, -28, 0.3]],
};
const BASIN_WIDTH = 11;
/** Each residue takes one of this many pairs of torsions. */
const DRAWS = 10;
/** In Å: how near a CA may come to another atom, and to another CA. */
const [CLEAR, APART] = [4.2, 5.2];

export function basinsOf(name: string, next?: string): number[][] {
  const all = name === 'GLY' ? BASINS.glycine : name === 'PRO' ? BASINS.proline : BASINS.any;
  // A proline's ring keeps the residue before it extended.
  return next === 'PRO' && name !== 'GLY' ? all.filter(([, psi]) => psi > 90) : all;
}

function drawTorsions(name: string, next: string | undefined, random: () => number): [phi: number, psi: number] {
  const [phi, psi] = pick(basinsOf(name, next), ([, , weight]) => weight, random());
  return [phi + (name === 'PRO' ? 0 : BASIN_WIDTH * gaussianFrom(random)), psi + BASIN_WIDTH * gaussianFrom(random)];
}

/** Appends an atom for each torsion. */
function extend(points: Vec3[], bonds: readonly number[][], torsions: readonly number[]): Vec3[] {
  for (const torsion of torsions) {
    const n = points.length;
    points.push(nextAtom(points[n - 3], points[n - 2], points[n - 1], bonds[n % 3][0], bonds[n % 3][1], torsion));
  }
  return points;
}

/** In kT, for the last of the points, which is a CA. */
function crowdingAt(points: readonly Vec3[], obstacles: NeighbourSearch): number {
  const alpha = points[points.length - 1];
  let cost = 0;
  obstacles(alpha, (_, apart) => ((cost += 3 * Math.max(0, CLEAR - apart) ** 2), false));
  for (let k = points.length - 10; k > 0; k -= 3) cost += 3 * Math.max(0, APART - distance(alpha, points[k])) ** 2;
  return cost;
}

/** In kT: of a Gaussian chain that has so many steps left to cover a distance, and steeply where it no longer can. */
function pullOf(apart: number, steps: number): number {
  if (steps === 0) return apart ** 2;
  return 1.5 * (apart / endToEnd(steps)) ** 2 + Math.max(0, apart - 0.85 * contourLength(steps - 1)) ** 2;
}

/** With a guide, so many chains grow side by side, and those that follow it best go on. A CA may stray by so many Å for 1 kT. */
const [BEAM, STRAY] = [12, 0.7];

interface Branch {
  readonly before?: Branch;
  /** The last three points. */
  readonly points: readonly Vec3[];
  readonly cost: number;
}

/** `draws` gives the torsions that lead to each of the `goals`, which are for the last points that those place. */
function followGuide(
  start: Vec3[],
  bonds: readonly number[][],
  draws: readonly (() => number[])[],
  goals: readonly (readonly Vec3[])[],
  obstacles: NeighbourSearch,
): Vec3[] {
  const turned = [0, 1, 2].map((k) => bonds[(start.length + k) % 3]);
  const fittest = (all: Branch[], count: number): Branch[] => all.sort((a, b) => a.cost - b.cost).slice(0, count);
  let beam: Branch[] = [{ points: start.slice(-3), cost: 0 }];
  draws.forEach((draw, k) => {
    const grown = Array.from({ length: BEAM * DRAWS }, (_, i): Branch => {
      const before = beam[i % beam.length];
      const points = extend([...before.points], turned, [...draw(), 180]).slice(3);
      const strays = goals[k].map((goal, j) => (distance(goal, points[2 - j]) / STRAY) ** 2);
      return { before, points, cost: before.cost + sum(strays) };
    });
    const crowded = (one: Branch): Branch => ({ ...one, cost: one.cost + crowdingAt(one.points, obstacles) });
    beam = fittest(goals[k].length === 1 ? fittest(grown, 2 * BEAM).map(crowded) : grown, BEAM);
  });
  const steps = [];
  for (let branch = beam[0]; branch.before; branch = branch.before) steps.push(branch.points);
  return [...start, ...steps.reverse().flat()];
}

/**
 * N, CA and C of each residue, and of one more at each end: the anchor, or where the next residue would be. A linker ends only
 * near its second anchor.
 */
export function growBackbone({ residues, from, to, obstacles, random, guide }: Growth): Vec3[] {
  const [bonds, names] = from ? [FORWARD, residues] : [BACKWARD, residues.toReversed()];
  let points = from
    ? extend([from.N, from.CA, from.C], bonds, [torsionOf(from.N, from.CA, from.C, from.O) + 180, 180])
    : [to!.C, to!.CA, to!.N];
  function step(draw: () => number[], stepsLeft: number): void {
    const { length } = points;
    const trials = Array.from({ length: DRAWS }, () => {
      extend(points, bonds, [...draw(), 180]);
      const pull = from && to ? pullOf(distance(points.at(-1)!, to.CA), stepsLeft) : 0;
      const cost = pull + (from && to && stepsLeft === 0 ? 0 : crowdingAt(points, obstacles));
      return { cost, added: points.splice(length) };
    });
    const least = Math.min(...trials.map(({ cost }) => cost));
    points.push(...pick(trials, ({ cost }) => Math.exp(least - cost), random()).added);
  }
  if (!from) step(() => drawTorsions(to!.name, undefined, random).slice(0, 1), Infinity);
  const draws = names.map((name, k) => {
    const next = (from ? names[k + 1] : names[k - 1]) ?? to?.name;
    return () => (from ? drawTorsions(name, next, random) : drawTorsions(name, next, random).reverse());
  });
  if (guide) {
    const goals = (from ? guide : guide.toReversed()).slice(1).map((alpha) => [alpha]);
    points = followGuide(points, bonds, draws, [...goals, from && to ? [to.CA, to.N] : []], obstacles);
  } else draws.forEach((draw, k) => step(draw, names.length - 1 - k));
  extend(points, bonds, drawTorsions(to?.name ?? 'ALA', undefined, random).slice(0, 1));
  return from ? points : points.reverse();
}

/** In the direction of growth. */
export function torsionsOf(backbone: readonly Vec3[], { from }: { readonly from?: object }): number[] {
  const points = from ? backbone : backbone.toReversed();
  return points.slice(3).map((point, k) => torsionOf(points[k], points[k + 1], points[k + 2], point));
}

/** The backbone that has these torsions. */
export function regrowBackbone({ from, to }: Pick<Growth, 'from' | 'to'>, torsions: readonly number[]): Vec3[] {
  return from
    ? extend([from.N, from.CA, from.C], FORWARD, torsions)
    : extend([to!.C, to!.CA, to!.N], BACKWARD, torsions).reverse();
}

/** In Å: how far a backbone ends from its second anchor, and how deep its atoms lie in the obstacles and in each other. */
export function faultOf(
  points: readonly Vec3[],
  { from, to, obstacles }: Pick<Growth, 'from' | 'to' | 'obstacles'>,
): number {
  let fault = from && to ? sum([to.N, to.CA, to.C].map((goal, k) => distance(goal, points.at(k - 3)!))) : 0;
  for (let k = 4; k < points.length - 4; k++) {
    obstacles(points[k], (_, apart) => ((fault += Math.max(0, CONTACT - apart)), false));
    if (k % 3 === 1) for (let j = k - 9; j > 0; j -= 3) fault += Math.max(0, CLEAR - distance(points[k], points[j]));
  }
  return fault;
}

/** Only so many of the last residues turn, by at most this many degrees a sweep, so that the chain keeps its way. */
const [TURNING, LARGEST_TURN, SWEEPS] = [12, 12, 60];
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
 * Turns a linker's φ and ψ until its last three points lie on the anchor, as far as they can. φ stays in its allowed range.
 * With `carried`, it is those points that should stay in place if the anchor took them to the backbone's end.
 */
export function closeBackbone(
  grown: readonly Vec3[],
  residues: readonly string[],
  to: Anchor,
  carried?: readonly Vec3[],
): Vec3[] {
  const [goals, names] = [carried ?? [to.N, to.CA, to.C], ['', ...residues, to.name]]; // prettier-ignore
  const internal = carried?.map(
    (at) => [distance(to.C, at), angleOf(to.CA, to.C, at), torsionOf(to.N, to.CA, to.C, at)] as const,
  );
  const torsions = [0, 0, 0, ...torsionsOf(grown, { from: to })];
  const first = Math.max(5, grown.length - 3 * TURNING);
  const [packedGoals, gaps] = [concatenate(goals), new Array<number>()];
  let points = [...grown];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const [N, CA, C] = points.slice(-3);
    const reached = internal?.map((own) => nextAtom(N, CA, C, ...own)) ?? [N, CA, C];
    const [gap, end] = [sum(goals.map((goal, k) => distance(goal, reached[k]))), concatenate(reached)];
    if (gap < CLOSED || gap > STALLED * gaps[sweep - 4]) break;
    gaps.push(gap);
    // From the end backward, so that no turn moves the axes that are still to come.
    for (let k = points.length - 1; k >= first; k--) {
      const [isPhi, name] = [k % 3 === 2, names[Math.floor(k / 3)]];
      if (k % 3 === 1 || (isPhi && (name === 'PRO' || (name !== 'GLY' && torsions[k] > 0)))) continue;
      torsions[k] += turnToward(points[k - 2], points[k - 1], end, packedGoals, (turn) => {
        const wanted = torsions[k] + clamp(turn, -LARGEST_TURN, LARGEST_TURN);
        return (isPhi && name !== 'GLY' ? clamp(wanted, -165, -52) : wanted) - torsions[k];
      });
    }
    points = extend(points.slice(0, first), FORWARD, torsions.slice(first));
  }
  return points;
}
