// The match point that a contrast series shows. On one scale, √I(0) with the sign of the contrast is linear in the D2O fraction.
import { sum } from '../maths/numbers';

export interface Forward {
  readonly d2o: number;
  /** √(I(0) / concentration). */
  readonly amplitude: number;
}

export interface MeasuredMatch {
  /** As D2O fractions. */
  readonly matchPoint: number;
  readonly error: number;
  /** The index of a point that was left out, and its I(0) over the line's. */
  readonly stray?: { index: number; ratio: number };
}

/** A line has two parameters, and the signs are unknown too. */
export const FEWEST_CONTRASTS = 3;
/**
 * As shares of the largest amplitude: the least scatter that is believed, as from concentrations that are known to 4%, and by
 * judgement the most that one scale leaves.
 */
const [LEAST_SCATTER, MOST_SCATTER] = [0.02, 0.04];

interface Line extends MeasuredMatch {
  readonly slope: number;
  readonly scatter: number;
}

/** With the amplitudes negative from `turn` on. */
function lineThrough(points: readonly Forward[], turn: number): Line {
  const [count, largest] = [points.length, Math.max(...points.map(({ amplitude }) => amplitude))];
  const signed = points.map(({ d2o, amplitude }) => (d2o < turn ? amplitude : -amplitude));
  const [meanX, meanY] = [sum(points.map(({ d2o }) => d2o)) / count, sum(signed) / count];
  const x = points.map(({ d2o }) => d2o - meanX);
  const xx = sum(x.map((value) => value * value));
  const slope = sum(x.map((value, i) => value * signed[i])) / xx;
  const scatter = Math.sqrt(sum(signed.map((y, i) => (y - meanY - slope * x[i]) ** 2)) / (count - 2)) / largest;
  const offset = -meanY / slope;
  const error =
    ((Math.max(scatter, LEAST_SCATTER) * largest) / Math.abs(slope)) * Math.sqrt(1 / count + offset ** 2 / xx);
  return { matchPoint: meanX + offset, error, slope, scatter };
}

/** The straightest over the places where the sign may change, if any is straight. */
function straightest(points: readonly Forward[], fewest: number): Line | undefined {
  const amplitudes = points.map(({ amplitude }) => amplitude);
  // Curves that were each scaled to I(0) = 1 can lie on a line by chance.
  if (new Set(points.map(({ d2o }) => d2o)).size < fewest || Math.min(...amplitudes) > 0.9 * Math.max(...amplitudes))
    return undefined;
  const [best] = points.map(({ d2o }) => lineThrough(points, d2o)).sort((a, b) => a.scatter - b.scatter);
  return best.scatter < MOST_SCATTER ? best : undefined;
}

/** Undefined where the curves are not on one scale. One of five or more may be off it, as a sample near the match point often is. */
export function measuredMatch(points: readonly Forward[]): MeasuredMatch | undefined {
  const whole = straightest(points, FEWEST_CONTRASTS);
  const [without] = points
    .flatMap(({ d2o, amplitude }, index) => {
      const line = straightest(points.toSpliced(index, 1), FEWEST_CONTRASTS + 1);
      return line
        ? [{ ...line, stray: { index, ratio: (amplitude / (line.slope * (d2o - line.matchPoint))) ** 2 } }]
        : [];
    })
    .sort((a, b) => a.scatter - b.scatter);
  const best: Line | undefined = whole ?? without;
  return best && { matchPoint: best.matchPoint, error: best.error, stray: best.stray };
}
