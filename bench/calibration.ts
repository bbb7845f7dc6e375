// Fits the parameters of the probabilities to searches whose truth is known, by maximum likelihood.
import { probabilitiesOf } from '../core/analysis/probabilities';
import { sum } from '../core/maths/numbers';
import { DEFAULT_PARAMETERS, type MethodParameters } from '../core/model/parameters';

type Calibration = MethodParameters['probabilities'];

export interface Outcome {
  /** For each model of a search, in order. */
  readonly energies: readonly number[];
  readonly right: readonly boolean[];
  readonly unlistedFrom: number;
}

function logLikelihood({ energies, right, unlistedFrom }: Outcome, calibration: Calibration): number {
  const probabilities = probabilitiesOf(energies, unlistedFrom, calibration);
  return Math.log(right.includes(true) ? sum(probabilities.filter((_, i) => right[i])) : 1 - sum(probabilities));
}

const ladder = (from: number, count: number): number[] => Array.from({ length: count }, (_, k) => from * 1.1 ** k);
const GRID = ladder(0.7, 24).flatMap((temperature) =>
  ladder(0.2, 60).map((unlisted) => ({ ...DEFAULT_PARAMETERS.probabilities, temperature, unlisted })),
);

export function fitCalibration(outcomes: readonly Outcome[]): Calibration {
  const totals = GRID.map((calibration) => sum(outcomes.map((outcome) => logLikelihood(outcome, calibration))));
  return GRID[totals.indexOf(Math.max(...totals))];
}

/** The probability of each search's first model, under a calibration that was fitted on the other searches. */
export const crossValidated = (outcomes: readonly Outcome[]): number[] =>
  outcomes.map(
    ({ energies, unlistedFrom }, i) =>
      probabilitiesOf(energies, unlistedFrom, fitCalibration(outcomes.toSpliced(i, 1)))[0],
  );
