// A problem of chains as the buffer that both kernels read. layout.ts says where each field lies.
import { sum } from '../../maths/numbers';
import { meetings } from '../../maths/point-groups';
import { pointAt, RADIANS_PER_DEGREE } from '../../maths/vectors';
import type { Torsion } from '../../model/flexible/skeleton';
import { STEPS_PER_ANGSTROM } from '../../target/body-geometry';
import { Arena } from '../packed/arena';
import type { ChainProblem } from './chain-problem';
import type { Channel } from './channels';
import * as L from './layout';

/** Of the basins, as von Mises distributions: a width of 15°. */
export const CONCENTRATION = 14.6;

/** The first and the end of those that a torsion turns, among items that are in the order of their points. */
const turnedAmong = (points: readonly number[], { first, end }: Torsion): number[] =>
  [first, end].map((bound) => points.filter((point) => point < bound).length);

const isRestrained = ({ conditions }: ChainProblem, { first, end }: Torsion): boolean =>
  conditions.some(({ pairs }) =>
    pairs.some(([a, b, mate]) => {
      const [one, other] = [a, b].map((point) => point >= first && point < end);
      return mate > 0 ? one || other : one !== other;
    }),
  );

/** A torsion is tried more often the more mass it swings, and so is one that must close a ring. */
export function picksOf({ skeleton: { torsions }, beads }: ChainProblem): number[] {
  const swung = torsions.map(() => 0);
  for (const { carrier, mass } of beads) if (carrier >= 0) swung[carrier] += mass;
  for (let k = torsions.length - 1; k >= 0; k--) if (torsions[k].parent >= 0) swung[torsions[k].parent] += swung[k];
  const weights = swung.map((mass) => Math.sqrt(Math.max(0, mass * (1 - mass))));
  const most = Math.max(1e-6, ...weights);
  return torsions.flatMap(({ closes }, k) =>
    new Array<number>(closes ? 6 : Math.max(1, Math.round((6 * weights[k]) / most))).fill(k),
  );
}

/** In Å. */
export const radiusOf = ({ diameter, extents }: ChainProblem, sphere: number): number =>
  Math.max(diameter, extents[sphere].leastDiameter) / 2;

export const binsPerAngstrom = ({ qGrid }: ChainProblem): number => L.BINS / (1.5 * qGrid.diameter);

/** The intensities are in this unit, in which they are about 1 at most. */
export const unitOf = ({ baseline, passes }: Channel): number =>
  Math.max(...baseline) +
    sum(passes.map(({ firsts, seconds }) => sum(firsts.map(Math.abs)) * sum(seconds.map(Math.abs)))) || 1;

/** What a pair of beads in a bin adds at a knot. */
export function transformAt(problem: ChainProblem, bin: number, s: number): number {
  const phase = (s * (bin + 0.5)) / binsPerAngstrom(problem);
  return (Math.exp(-s * s * problem.variance) * Math.sin(phase)) / phase;
}

const LARGEST_SUM = 2 ** 30;

export function packChains(problem: ChainProblem): Uint32Array {
  const { group, skeleton, clearances, extents, solids, kinds, kindOf, owners, conditions, beads, channels, qGrid } =
    problem;
  const { points, carriers, torsions, spheres, bodies } = skeleton;
  const arena = new Arena(L.HEADER_WORDS);
  const basinsAt = new Map<string, number>();
  function basinsOf({ basins }: Torsion): number {
    const waves = (degrees: number): number[] =>
      [Math.cos, Math.sin].map((wave) => CONCENTRATION * wave(degrees * RADIANS_PER_DEGREE));
    const floats = (): number[] =>
      basins.flatMap(([phi, psi, weight]) => [
        ...waves(phi),
        ...waves(psi),
        Math.log(weight) - 2 * CONCENTRATION,
        0,
        0,
        0,
      ]);
    if (!basinsAt.has(`${basins}`)) basinsAt.set(`${basins}`, arena.addFloats(floats()));
    return basinsAt.get(`${basins}`)!;
  }
  const inRow = (at: number, values: readonly number[]) =>
    Object.fromEntries(values.map((value, k) => [at + k, value]));
  const [centres, frames, picks] = [
    spheres.map(({ point }) => point),
    bodies.map(({ frame }) => frame),
    picksOf(problem),
  ];
  const runEnds = new Map(spheres.map(({ link }, k) => [link, k + 1]));
  return arena.finish({
    ...inRow(L.POINTS, [
      points.length,
      torsions.length,
      picks.length,
      spheres.length,
      bodies.length,
      group.operations.length,
      kinds.length,
    ]),
    ...inRow(L.CONDITIONS, [conditions.length, beads.length, problem.firstMobile, channels.length, qGrid.s.length]),
    [L.BINS_PER_ANGSTROM]: [binsPerAngstrom(problem)],
    [L.POINTS_AT]: arena.addFloats(points.flatMap((point, i) => [...point, carriers[i] + 1])),
    [L.BEADS_AT]: arena.addFloats(beads.flatMap(({ carrier }, i) => [...problem.centres[i], carrier + 1])),
    [L.TORSIONS_AT]: arena.addRecords(
      L.TORSION_WORDS,
      torsions.map((torsion) => ({
        ...inRow(L.TORSION_AXIS, [
          ...torsion.axis,
          torsion.parent + 1,
          Number(isRestrained(problem, torsion)),
          torsion.first,
          torsion.end,
        ]),
        ...inRow(L.TORSION_SPHERES, [...turnedAmong(centres, torsion), ...turnedAmong(frames, torsion)]),
        ...inRow(L.TORSION_WINDOW, [...torsion.window, basinsOf(torsion), torsion.basins.length]),
      })),
    ),
    [L.PICKS_AT]: arena.addIntegers(picks),
    [L.SPHERES_AT]: arena.addRecords(
      L.SPHERE_WORDS,
      spheres.map(({ point, link }, k) => ({
        ...inRow(L.SPHERE_POINT, [
          point,
          runEnds.get(link)!,
          kindOf[owners[k]],
          Math.round(STEPS_PER_ANGSTROM * clearances[k]),
        ]),
        [L.SPHERES_PER_ANGSTROM]: [1 / extents[k].stride, radiusOf(problem, k)],
      })),
    ),
    [L.BODIES_AT]: arena.addRecords(
      L.BODY_WORDS,
      solids.map(({ grid, probes, blocks, reach }, k) => ({
        [L.BODY_CORNER]: [...grid.corner, reach],
        ...inRow(L.BODY_SIZE, [
          ...grid.size,
          arena.addBytes(grid.cells),
          bodies[k].frame,
          bodies[k].group,
          kindOf[bodies[k].subunit],
          blocks.length,
        ]),
        [L.BODY_BLOCKS_AT]: arena.addFloats(
          blocks.flatMap((block, b) => [
            ...block,
            ...Array.from({ length: L.BLOCK_PROBES }, (_, i) => [...pointAt(probes, b * L.BLOCK_PROBES + i), 0]).flat(),
          ]),
        ),
      })),
    ),
    [L.OPERATIONS_AT]: arena.addFloats(group.operations.flat()),
    [L.MEETS_AT]: arena.addIntegers(
      kinds.flatMap((own) =>
        kinds.flatMap((others) => group.operations.map((_, mate) => meetings(group, own, others, mate))),
      ),
    ),
    [L.CONDITIONS_AT]: arena.addRecords(
      L.CONDITION_WORDS,
      conditions.map(({ pairs, limit, doubtful }) => ({
        ...inRow(L.CONDITION_PAIRS, [pairs.length, arena.addIntegers(pairs.flatMap((pair) => [...pair, 0]))]),
        ...{ [L.CONDITION_LIMIT]: [limit], [L.CONDITION_DOUBTFUL]: Number(!!doubtful) },
      })),
    ),
    [L.MASSES_AT]: arena.addFloats(beads.map(({ mass }) => mass)),
    [L.PARTNERS_AT]: arena.addIntegers(beads.map(({ partners }) => partners)),
    [L.CHANNELS_AT]: arena.addRecords(
      L.CHANNEL_WORDS,
      channels.map((channel) => {
        const unit = unitOf(channel);
        const scaled = (weights: Float64Array): number =>
          arena.addFloats(weights.map((weight) => weight * Math.sqrt(LARGEST_SUM / unit)));
        const passes = arena.addIntegers(
          channel.passes.flatMap(({ mate, firsts, seconds }) => [mate, scaled(firsts), scaled(seconds), 0]),
        );
        return {
          ...inRow(L.CHANNEL_PASSES, [
            channel.passes.length,
            passes,
            arena.addFloats(channel.baseline.map((value) => value / unit)),
          ]),
          [L.CHANNEL_FACTOR]: [1 / LARGEST_SUM],
        };
      }),
    ),
    [L.TRANSFORM_AT]: arena.addFloats(
      new Float32Array(L.BINS * qGrid.s.length).map((_, i) =>
        transformAt(problem, Math.floor(i / qGrid.s.length), qGrid.s[i % qGrid.s.length]),
      ),
    ),
  });
}
