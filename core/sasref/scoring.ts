// Scores the dialog's models, and words the scores as SASREF does.
import { searchDiameters, spanOf } from '../backends/extent';
import { subunitAmplitudes } from '../backends/problem';
import { UserError } from '../errors';
import type { Pose } from '../geometry/pose';
import { mean } from '../maths/least-squares';
import type { Inputs } from '../run/inputs';
import { scorePoses, type Score } from '../run/score';
import { startingSolvent } from '../scattering/solvent';
import { reachOf } from '../target/discrepancy';
import type { Geometry } from '../target/geometry';
import { weightedPenalty } from '../target/penalties';

export interface Scored extends Score {
  readonly poses: readonly Pose[];
  /** χ for each curve, the weighted penalties, and F. They are rounded first, so that F is their sum as printed. */
  readonly printed: { readonly chi: string[]; readonly penalty: string; readonly target: string };
}

export type Scorer = (poses: readonly Pose[]) => Scored;

/** The shells of a construct go on a little past its data, by at most about this, in 1/Å. */
const OVERHANG = 0.1;
/** The work of a score grows as the cube of q × diameter, and takes about a minute here. */
const MOST_PHASE = 500;

/** Refuses subunits that start so far apart that their curve cannot be computed. */
export function checkSpread(inputs: Inputs, geometry: Geometry): void {
  const starts = inputs.subunits.map(({ start }) => start);
  const expected = searchDiameters(inputs, geometry);
  for (const [i, curve] of inputs.curves.entries()) {
    const span = spanOf(geometry, curve.subunits, starts);
    if (span * reachOf(curve) < MOST_PHASE || span < 3 * expected[i]) continue;
    throw new UserError(
      `The subunits of ${curve.file} start ${span.toFixed(0)} Å apart, and its particle is at most about ${expected[i].toFixed(0)} Å across. Give shifts that bring them together, such as 0, 0 and 0.`,
    );
  }
}

/** Scores as `rigidsas run` does its final models, but computes each subunit's amplitudes only once. */
export function scorerFor(inputs: Inputs, geometry: Geometry): Scorer {
  const sMax = Math.max(...inputs.curves.map(reachOf)) + OVERHANG;
  const solvent = startingSolvent(inputs.project.solvent);
  const subunits = inputs.subunits.map((part) => ({ ...part, amplitudes: subunitAmplitudes(part, solvent, sMax) }));
  return (poses) => {
    const score = scorePoses({ ...inputs, subunits }, geometry, poses);
    const chi = score.chi2.map((value) => Math.sqrt(value).toFixed(5));
    const penalty = weightedPenalty(inputs.project.penalties, score.penalties).toFixed(4);
    const target = (mean(chi.map((text) => Number(text) ** 2)) + Number(penalty)).toFixed(4);
    return { ...score, poses, printed: { chi, penalty, target } };
  };
}

/** SASREF lets values of 10 or more run together. Here a blank always parts them. */
export const chiLine = ({ printed: { chi } }: Scored): string =>
  `The best chi values:${[chi[0].padStart(8), ...chi.slice(1)].join(' ')}`;
