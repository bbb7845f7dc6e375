// Scores the dialog's models, and words the scores as SASREF does.
import { searchDiameters, spanOf } from '../backends/extent';
import { prepareProblem, type Construct } from '../backends/problem';
import { UserError } from '../errors';
import type { State } from '../model/assembly';
import { meanOverCurves } from '../model/dataset';
import { startOf, type Inputs } from '../model/inputs';
import { LIMITS } from '../model/limits';
import { fitRigid, type Score } from '../search/score';
import { closestApproach } from '../target/contacts';
import { reachOf } from '../target/discrepancy';
import type { CurveFit } from '../target/fit-curve';
import type { Geometry } from '../target/geometry';
import { penaltiesOf, targetOf, weightedPenalty } from '../target/penalties';

export interface Scored extends Omit<Score, 'contacts' | 'interface' | 'robustTarget' | 'faults'> {
  readonly poses: State;
  /** The shortest in each contact condition, in Å. */
  readonly distances: readonly number[];
  /** χ for each curve, the weighted penalties, and F. They are rounded first, so that F is their sum as printed. */
  readonly printed: { readonly chi: string[]; readonly penalty: string; readonly target: string };
}

export type Scorer = (poses: State) => Scored;

/** A factor on a model's span: once for accuracy, and once more so that a later model fits too. */
const ROOM = 1.15;

/** Refuses subunits that start so far apart that their curve cannot be computed. */
export function checkSpread(inputs: Inputs, geometry: Geometry): void {
  const expected = searchDiameters(inputs, geometry);
  for (const [i, curve] of inputs.curves.entries()) {
    const span = spanOf(geometry, curve.assembly, startOf(inputs));
    if (ROOM ** 2 * span * reachOf(curve) < LIMITS.qTimesDiameter || span < 3 * expected[i]) continue;
    throw new UserError(
      `The subunits of ${curve.file} start ${span.toFixed(0)} Å apart, and its particle is at most about ${expected[i].toFixed(0)} Å across. Give shifts that bring them together, such as 0, 0 and 0.`,
    );
  }
}

/** In f64, on knots that hold the whole model. They are prepared anew only when its size calls for it. */
export function scorerFor(inputs: Inputs, geometry: Geometry): Scorer {
  const { curves, project } = inputs;
  const expected = searchDiameters(inputs, geometry);
  let constructs: readonly Construct[] = [];

  function fitsOf(poses: State): CurveFit[] {
    const needed = curves.map(({ assembly }, i) => Math.max(expected[i], ROOM * spanOf(geometry, assembly, poses)));
    const suits = (diameter: number, i: number): boolean => {
      const prepared = constructs[i]?.qGrid.diameter ?? 0;
      return diameter <= prepared && prepared < 1.5 * diameter;
    };
    const roomy = needed.map((size) => ROOM * size);
    if (!needed.every(suits)) ({ constructs } = prepareProblem(inputs, geometry, roomy));
    return constructs.map((construct, i) => fitRigid(inputs, curves[i], construct, poses));
  }

  return (poses) => {
    const [fits, penalties] = [fitsOf(poses), penaltiesOf(geometry, poses)];
    const chi2 = fits.map(({ quality }) => quality.chi2);
    const chi = chi2.map((value) => Math.sqrt(value).toFixed(5));
    const penalty = weightedPenalty(project.penalties, penalties).toFixed(4);
    const target = (meanOverCurves(chi.map((text) => Number(text) ** 2)) + Number(penalty)).toFixed(4);
    return {
      ...{ poses, curves: fits, chi2, penalties, target: targetOf(chi2, project.penalties, penalties) },
      distances: geometry.conditions.map((condition) => closestApproach(geometry, condition, poses).distance),
      printed: { chi, penalty, target },
    };
  };
}

/** SASREF lets values of 10 or more run together. Here a blank always parts them. */
export const chiLine = ({ printed: { chi } }: Scored): string =>
  `The best chi values:${[chi[0].padStart(8), ...chi.slice(1)].join(' ')}`;
