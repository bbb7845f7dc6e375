// Small mutations change a curve in proportion, so a blend of them can follow a narrow valley that each alone would leave.
import { clamp, dotProduct } from '../../maths/numbers';
import { removeAlong } from '../../maths/triangular';

export interface Variant {
  readonly angles: Float32Array;
  readonly column: Float64Array;
}

type Turn = Record<'torsion' | 'angle', number>;

/** In radians: a larger turn leaves its basin, and is no longer linear. */
const SMALL_TURN = 0.6;
const MOST_BLENDED = 24;
/** The descent ends after so many sweeps, or once no share changes by this much. */
const [SWEEPS, SETTLED] = [40, 0.01];

/** The shares between 0 and 1 that minimise |residual − Σ share × change|² + Σ ridge × share², by coordinate descent. */
function boxedFit(
  products: readonly Float64Array[],
  pulls: readonly number[],
  ridges: readonly number[],
): Float64Array {
  const [shares, slopes] = [new Float64Array(pulls.length), Float64Array.from(pulls)];
  for (let sweep = 0, largest = 1; sweep < SWEEPS && largest > SETTLED; sweep++) {
    largest = 0;
    for (let k = 0; k < shares.length; k++) {
      const row = products[k];
      const step = clamp(shares[k] + (slopes[k] - ridges[k] * shares[k]) / (row[k] + ridges[k] || 1), 0, 1) - shares[k];
      if (step === 0) continue;
      shares[k] += step;
      largest = Math.max(largest, Math.abs(step));
      for (let j = 0; j < shares.length; j++) slopes[j] -= step * row[j];
    }
  }
  return shares;
}

/** The angles of one blend for each caution. That is the share of its own square by which a change is doubted. */
export function blendsOf(
  parent: Variant,
  children: readonly Variant[],
  target: Float64Array,
  cautions: readonly number[],
): Float32Array[] {
  const square = dotProduct(parent.column, parent.column) || 1;
  const [amount, unit] = [
    dotProduct(parent.column, target) / square,
    parent.column.map((value) => value / Math.sqrt(square)),
  ];
  const steps: { turns: Turn[]; change: Float64Array }[] = [];
  for (const { angles, column } of children) {
    const turns: Turn[] = [];
    for (let k = 0; k < angles.length; k++)
      if (angles[k] !== parent.angles[k]) turns.push({ torsion: k, angle: angles[k] - parent.angles[k] });
    if (turns.length === 0 || turns.some(({ angle }) => Math.abs(angle) > SMALL_TURN)) continue;
    const change = column.slice();
    for (let k = 0; k < change.length; k++) change[k] *= amount;
    removeAlong(change, unit);
    if (steps.push({ turns, change }) === MOST_BLENDED) break;
  }
  const products = steps.map(() => new Float64Array(steps.length));
  for (let a = 0; a < steps.length; a++)
    for (let b = 0; b <= a; b++) products[a][b] = products[b][a] = dotProduct(steps[a].change, steps[b].change);
  const pulls = steps.map(({ change }) => dotProduct(change, target));
  return cautions.map((caution) => {
    const shares = boxedFit(
      products,
      pulls,
      products.map((row, k) => caution * row[k]),
    );
    // No torsion goes beyond what its mutations span, so it stays where the Ramachandran plot allows.
    const [angles, totals] = [parent.angles.slice(), new Float32Array(parent.angles.length)];
    steps.forEach(({ turns }, k) => turns.forEach(({ torsion }) => (totals[torsion] += shares[k])));
    steps.forEach(({ turns }, k) =>
      turns.forEach(({ torsion, angle }) => (angles[torsion] += (shares[k] * angle) / Math.max(1, totals[torsion]))),
    );
    return angles;
  });
}
