// Takes an arrangement to the nearest minimum of the true target. The true target is slow, so each round anneals on the
// fast one, corrected to agree with it where the round starts, and with the tolerance that the arrangement needs there.
import { newWalker, unpackPoses, type SamplingSettings } from '../backends/backend';
import { mean, sum } from '../maths/numbers';
import { keyFor, type RandomKey } from '../maths/random';
import type { State } from '../model/assembly';
import type { Weights } from '../model/settings';
import { bestMixture, fitScale } from '../target/discrepancy';
import { evidenceFor } from '../target/evidence';
import { interfaceScore } from '../target/interface/score';
import { EXCESS_COST, LEAST_ERROR, type Tolerance } from '../target/likelihood';
import { weightedPenalty } from '../target/penalties';
import { autoMoves } from './auto-moves';
import { localLikelihoods, upTo } from './calibrate';
import { rescore, type Correction, type WorkerContext } from './rescore';

export interface Polished {
  readonly poses: State;
  /** The terms of the target, in kT: −ln likelihood, the interface score before weighting, and the weighted penalties. */
  readonly misfit: number;
  readonly score: number;
  readonly penalty: number;
  readonly target: number;
  /** The largest error of the model that a curve needs, as a `Tolerance` gives it. */
  readonly error: number;
  /** Whether the round ended so near its start, and with the same tolerances, that another would change nothing. */
  readonly settled: boolean;
}

const isLeast = ({ error, faults }: Tolerance): boolean =>
  error === LEAST_ERROR && !Object.values(faults ?? {}).some(Boolean);

/** One round. `plain` is any sampling settings that take in all the bands. With `exact`, the model is taken to have the least error. */
export function polish(
  context: WorkerContext,
  plain: SamplingSettings,
  weights: Weights,
  start: State,
  key: RandomKey,
  exact = false,
): Polished {
  const { inputs, problem, kernel } = context;
  const corrections = rescore(context, plain, start);
  const closest = inputs.choices.objective.kind === 'closest-fit';
  const { cooling, settledWithin, nearlyExact } = inputs.parameters.polish;
  const mutations = Math.ceil(inputs.parameters.polish.mutations * inputs.complexity);
  const moves = autoMoves(inputs, problem.geometry, false);

  function annealed(assumed: readonly Correction[]): Polished {
    const discrepancies = upTo(problem, localLikelihoods(context, assumed));
    const sampling = { weights, discrepancies, moves };
    let walker = newWalker(keyFor(...key), start);
    for (const [temperature, size] of cooling) {
      const step = { temperature, mutations, successes: mutations, sizes: [size / 8, size] as const };
      ({ walker } = kernel.advance(sampling, { ...walker, poses: walker.best }, step));
    }
    const poses = unpackPoses(walker.best);
    const { intensities, penalties } = kernel.evaluate(plain, poses);
    const evidence = corrections.map(({ changes }, curve) =>
      evidenceFor(problem.constructs[curve].errors!, {
        intensity: [...bestMixture(discrepancies[curve], intensities[curve])],
        changes,
      }),
    );
    const misfit = closest
      ? mean(kernel.evaluate(sampling, poses).chi2)
      : sum(
          evidence.map(
            ({ cost }, curve) => cost + (fitScale(discrepancies[curve], intensities[curve]).released ? EXCESS_COST : 0),
          ),
        );
    const score = weights.interface > 0 ? interfaceScore(problem.geometry, problem.interface!, poses) : 0;
    const penalty = weightedPenalty(weights, penalties);
    const settled =
      context.compare(poses, start).apart < settledWithin &&
      evidence.every(({ tolerance }, curve) => tolerance.error === corrections[curve].tolerance.error);
    const error = Math.max(...evidence.map(({ tolerance }) => tolerance.error));
    return { poses, misfit, score, penalty, error, target: misfit + weights.interface * score + penalty, settled };
  }

  // A fault of the sample can excuse a slightly wrong arrangement too, as a different size does a shell's radius.
  const least = corrections.map((one) => ({
    ...one,
    tolerance: { constant: one.tolerance.constant, error: LEAST_ERROR },
  }));
  if (exact) return annealed(least);
  const usual = annealed(corrections);
  const largest = Math.max(...corrections.map(({ tolerance }) => tolerance.error));
  if (closest || largest > nearlyExact || corrections.every(({ tolerance }) => isLeast(tolerance))) return usual;
  const sharp = annealed(least);
  return sharp.target < usual.target ? sharp : usual;
}
