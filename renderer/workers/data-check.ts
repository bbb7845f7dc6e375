// What the curves of a project say by themselves, even before it has a structure.
import { adviceOn, massOfCurve, massOfSample, type Advice } from '../../core/checks/data-check';
import { massIn } from '../../core/model/assembly-mass';
import { distanceDistribution, type DistanceDistribution } from '../../core/checks/distance-distribution';
import type { CurveFacts } from '../../core/formats/project/summary';
import { sum } from '../../core/maths/numbers';
import { lessBackground } from '../../core/model/background';
import type { Curve, Points } from '../../core/model/dataset';
import { LIMITS } from '../../core/model/limits';
import type { CheckedInputs } from '../../core/run/load/load-inputs';

export interface CurveCheck extends Pick<CurveFacts, 'massKDa' | 'constructKDa'> {
  readonly distribution?: DistanceDistribution;
  readonly advice: readonly Advice[];
}

/** Most edits leave the curves as they were. */
const remembered = new Map<string, DistanceDistribution | undefined>();

function distributionOf(curve: Curve): DistanceDistribution | undefined {
  const { q, intensity, guinier, smearing } = curve;
  if (!guinier || smearing) return undefined;
  const key = [q.length, q[0], q.at(-1), sum([...intensity]), guinier.rg].join();
  if (remembered.size > 2 * LIMITS.curves) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, distanceDistribution(curve, guinier));
  return remembered.get(key);
}

export function checkData({ curves, inputs }: CheckedInputs): (CurveCheck | undefined)[] {
  const advice = inputs ? adviceOn(inputs) : [];
  return curves.map(
    (curve, i) =>
      curve && {
        distribution: distributionOf(curve),
        massKDa: (inputs ? massOfSample(inputs, curve) : massOfCurve(curve))?.kDa,
        constructKDa: inputs && massIn(inputs, curve.assembly) / 1000,
        advice: advice.filter((one) => one.curve === i),
      },
  );
}

/** A model's P(r) is that of its fit, by the same transform as the data's, so that the two compare. */
export const distributionOfFit = (
  { q, sigma, guinier }: Points & Pick<Curve, 'guinier'>,
  fit: ArrayLike<number>,
  background = guinier?.background,
): DistanceDistribution | undefined =>
  distanceDistribution(lessBackground({ q, sigma, intensity: Float64Array.from(fit) }, background));
