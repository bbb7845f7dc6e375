// Packs a problem into one buffer, laid out as layout.ts says.
import { sum } from '../../maths/numbers';
import type { PointGroup } from '../../maths/point-groups';
import { blockSpheres } from '../../maths/points';
import { invert, pointAt, rotationMatrix, type Vec3 } from '../../maths/vectors';
import type { ResidueRange } from '../../model/conditions';
import { PROBES_PER_BLOCK, type BodyGeometry } from '../../target/body-geometry';
import type { Problem } from '../problem';
import { Arena, FAR_AWAY, inFours, type Fields } from './arena';
import * as L from './layout';
import { curveFields } from './pack-curves';
import { interfaceFields } from './pack-interface';

const HEADER_WORDS = 28;

const pointsOf = (xyz: Float64Array): Vec3[] => Array.from({ length: xyz.length / 3 }, (_, i) => pointAt(xyz, i));
const asVectors = (points: readonly Vec3[]): number[] => points.flatMap((point) => [...point, 0]);

function bodyRecord(
  arena: Arena,
  { grid, probes, axes, atoms, reach, radius }: BodyGeometry,
  allAtoms: number,
): Fields {
  const blocks = blockSpheres(probes, PROBES_PER_BLOCK);
  return {
    [L.BODY_CORNER]: grid.corner,
    [L.BODY_SIZE]: grid.size,
    [L.BODY_AXES]: asVectors(axes),
    [L.BODY_GRID_AT]: arena.addBytes(grid.cells),
    [L.BODY_BLOCK_FOURS]: Math.ceil(blocks.length / 4),
    [L.BODY_BLOCKS_AT]: arena.addFloats(inFours(blocks, [...FAR_AWAY, 0])),
    [L.BODY_PROBES_AT]: arena.addFloats(inFours(pointsOf(probes), FAR_AWAY, 4 * PROBES_PER_BLOCK)),
    [L.BODY_SHARE]: [atoms / allAtoms, reach, radius],
  };
}

function symmetryFields(arena: Arena, { operations, product, inverse, kind, fold }: PointGroup): Fields {
  const [free, aboutZ] = [operations.length === 1 ? 1 : 0, kind === 'cyclic' ? 1 : 0];
  return {
    [L.MATES]: operations.length,
    [L.OPERATIONS_AT]: arena.addFloats(operations.flatMap((q) => [...q, ...asVectors(rotationMatrix(invert(q)))])),
    [L.PRODUCTS_AT]: arena.addIntegers([...product.flat(), ...inverse]),
    [L.CENTRE_MASK]: [free, free, aboutZ],
    [L.MOMENT_MASK]: [fold <= 2 ? aboutZ : 0, free, free],
    [L.SHAPE_BLEND]: [fold > 2 ? 0.5 : 0],
  };
}

function geometryFields(arena: Arena, problem: Problem): Fields {
  const { bodies, pairs, conditions, shape, shiftUnit } = problem.geometry;
  const rangeRecord = ({ subunit, mate, first, last }: ResidueRange): Fields => ({
    [L.RANGE_SUBUNIT]: subunit,
    [L.RANGE_MATE]: mate,
    [L.RANGE_POINTS]: last - first + 1,
    [L.RANGE_POINTS_AT]: arena.addFloats(
      inFours(pointsOf(bodies[subunit].trace.subarray(3 * first, 3 * last + 3)), pointAt(bodies[subunit].trace, last)),
    ),
  });
  const pairRecords = pairs.map(({ host, guest, meetings, oneChain, tethered, trust = 1 }) => ({
    [L.PAIR_TETHERED]: tethered ? 1 : 0,
    [L.PAIR_HOST]: host,
    [L.PAIR_GUEST]: guest,
    [L.PAIR_ONE_CHAIN]: Number(oneChain),
    [L.PAIR_TRUST]: [trust],
    [L.PAIR_MEETINGS]: meetings.length,
    [L.PAIR_MEETINGS_AT]: arena.addRecords(
      2,
      meetings.map(({ mate, weight }) => ({ 0: mate, 1: [weight] })),
    ),
  }));
  const conditionRecords = conditions.map(({ limit, alternatives, doubtful }) => ({
    [L.CONDITION_DOUBTFUL]: doubtful ? 1 : 0,
    [L.CONDITION_LIMIT]: [limit],
    [L.CONDITION_ALTERNATIVES]: alternatives.length,
    [L.CONDITION_RANGES_AT]: arena.addRecords(L.RANGE_WORDS, alternatives.flat().map(rangeRecord)),
  }));
  const interfaces = interfaceFields(arena, problem);
  const allAtoms = sum(bodies.map(({ atoms }) => atoms));
  return {
    [L.SUBUNITS]: bodies.length,
    [L.BODIES_AT]: arena.addRecords(
      L.BODY_WORDS,
      bodies.map((body, i) => ({ ...bodyRecord(arena, body, allAtoms), ...interfaces[i] })),
    ),
    [L.PAIRS]: pairs.length,
    [L.PAIRS_AT]: arena.addRecords(L.PAIR_WORDS, pairRecords),
    [L.CONDITIONS]: conditions.length,
    [L.CONDITION_SHARE]: [1 / (conditions.filter(({ doubtful }) => !doubtful).length || 1)],
    [L.CONDITIONS_AT]: arena.addRecords(L.CONDITION_WORDS, conditionRecords),
    [L.SHIFT_FACTOR]: [1 / shiftUnit],
    [L.SHAPE_SIGN]: [{ unknown: 0, prolate: 1, oblate: -1 }[shape.anisometry]],
    [L.SHAPE_DIRECTION]: [{ unknown: 0, along: -1, across: 1 }[shape.direction]],
  };
}

export function packProblem(problem: Problem): Uint32Array {
  const arena = new Arena(HEADER_WORDS);
  const { geometry } = problem;
  return arena.finish({
    ...symmetryFields(arena, geometry.group),
    ...geometryFields(arena, problem),
    ...curveFields(arena, problem),
  });
}
