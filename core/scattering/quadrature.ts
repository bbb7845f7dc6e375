// Rules for the orientational average of an intensity. It is even (Friedel's law) and has the particle's symmetry, so
// nodes are needed only in one wedge of a hemisphere.
// The rings are the textbook Gauss-Legendre rule in cos θ. Their thinning and the optimised nodes are our own.
import { centralDifferences, minimise } from '../maths/least-squares';
import { sum } from '../maths/numbers';
import { pointGroup, type PointGroup } from '../maths/point-groups';
import { dot, normalise, rotate, spreadDirection, type Vec3 } from '../maths/vectors';
import { harmonics } from './harmonics';
import { invariantBasis, invariantCount } from './invariants';

/** The weights of a rule sum to 1. */
export interface Node {
  readonly direction: Vec3;
  readonly weight: number;
}

/** Optimising nodes for more conditions than this would take longer than it saves. */
const MOST_CONDITIONS = 160;

/** The positive nodes of the Gauss-Legendre rule of 2 × count points, with weights that sum to 1. */
function legendreRings(count: number): { z: number; weight: number }[] {
  const n = 2 * count;
  return Array.from({ length: count }, (_, i) => {
    let [z, slope] = [Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), 0];
    for (let round = 0; round < 6; round++) {
      let [below, here] = [1, z];
      for (let l = 2; l <= n; l++) [below, here] = [here, ((2 * l - 1) * z * here - (l - 1) * below) / l];
      slope = (n * (z * here - below)) / (z * z - 1);
      z -= here / slope;
    }
    return { z, weight: 2 / ((1 - z * z) * slope * slope) };
  });
}

/** Rings of latitude, with fewer nodes on the shorter ones. In a dihedral group, y → −y is a symmetry too. */
function ringRule({ operations }: PointGroup, degree: number): Node[] {
  const mates = operations.length;
  return legendreRings(Math.ceil((degree + 1) / 4)).flatMap(({ z, weight }) => {
    const radius = Math.sqrt(1 - z * z);
    const count = Math.ceil((Math.min(degree, degree * radius + 2) + 1) / mates);
    return Array.from({ length: count }, (_, k): Node => {
      const phi = (2 * Math.PI * (k + 0.5)) / (count * mates);
      return { direction: [radius * Math.cos(phi), radius * Math.sin(phi), z], weight: weight / count };
    });
  });
}

/** Directions whose orbits lie far apart. */
function spreadOrbits({ operations }: PointGroup, count: number): Vec3[] {
  const nearness = (a: Vec3, images: Vec3[]): number => Math.max(...images.map((image) => Math.abs(dot(a, image))));
  const imagesOf = (direction: Vec3): Vec3[] => operations.map((operation) => rotate(operation, direction));
  const pool = Array.from({ length: 12 * count + 20 }, (_, k) => spreadDirection(k));
  const crowding = pool.map((direction) => nearness(direction, imagesOf(direction).slice(1)));
  return Array.from({ length: count }, () => {
    const chosen = pool[crowding.indexOf(Math.min(...crowding))];
    const images = imagesOf(chosen);
    pool.forEach((direction, k) => (crowding[k] = Math.max(crowding[k], nearness(direction, images))));
    return chosen;
  });
}

/** Moves and weighs nodes until they integrate every invariant harmonic up to the degree. */
function optimisedRule(group: PointGroup, degree: number, count: number): Node[] | undefined {
  // The main axis leaves most of an invariant's coefficients at 0.
  const sparse = (row: Float64Array, l: number) => {
    const orders = [...row.keys()].filter((m) => Math.abs(row[m]) > 1e-13);
    return { places: Int32Array.from(orders, (m) => l * l + m), values: Float64Array.from(orders, (m) => row[m]) };
  };
  const rows = invariantBasis(group, degree).flatMap((basis, l) => (l % 2 ? [] : basis.map((row) => sparse(row, l))));
  const y = new Float64Array((degree + 1) ** 2);
  // A node is three numbers: its direction, with a length that sets its weight.
  const nodeOf = ([a, b, c]: readonly number[]): Node => ({
    direction: normalise([a, b, c]),
    weight: Math.hypot(a, b, c) ** degree / count,
  });
  const moments = (triple: readonly number[]): number[] => {
    const { direction, weight } = nodeOf(triple);
    harmonics(degree, ...direction, y);
    return rows.map(({ places, values }) => {
      let total = 0;
      for (let k = 0; k < places.length; k++) total += values[k] * y[places[k]];
      return (weight * total) / y[0];
    });
  };
  const triples = (x: readonly number[]): number[][] =>
    Array.from({ length: count }, (_, k) => x.slice(3 * k, 3 * k + 3));
  const best = minimise(
    {
      residuals: (x) =>
        triples(x)
          .map(moments)
          .reduce(
            (total, node) => total.map((v, i) => v + node[i]),
            rows.map((_, i) => (i ? 0 : -1)),
          ),
      jacobian: (x) => triples(x).flatMap(centralDifferences(moments, 1e-6)),
      iterations: 40,
      done: (_, after) => after < 1e-11,
    },
    spreadOrbits(group, count).flat(),
  );
  return best.sum < 1e-10 ? triples(best.x).map(nodeOf) : undefined;
}

function polyhedralRule(group: PointGroup, degree: number): Node[] {
  const conditions = sum(Array.from({ length: degree / 2 + 1 }, (_, half) => invariantCount(group, 2 * half)));
  if (conditions <= MOST_CONDITIONS) {
    for (let count = Math.ceil(conditions / 2.6); count <= conditions; count = Math.ceil(1.1 * count)) {
      const rule = optimisedRule(group, degree, count);
      if (rule) return rule;
    }
  }
  return ringRule(pointGroup(`P${group.fold}${group.fold === 2 ? '22' : '2'}`), degree);
}

const rules = new Map<string, Node[]>();

/** Averages a symmetric intensity whose harmonics end at the given degree. */
export function quadrature(group: PointGroup, leastDegree: number): readonly Node[] {
  // An even function has no odd harmonics.
  const degree = 2 * Math.ceil((leastDegree - 1) / 2);
  const key = `${group.name} ${degree}`;
  const rule =
    rules.get(key) ?? (group.kind === 'polyhedral' ? polyhedralRule(group, degree) : ringRule(group, degree));
  rules.set(key, rule);
  return rule;
}
