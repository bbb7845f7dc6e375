// The measures behind a verdict: how well a model fits, and how much worse a rival may score and still be believed.
import type { ContactResult } from '../formats/project/summary';
import { runProbability } from '../maths/correlation-map';
import { sum } from '../maths/numbers';
import { meanOverCurves, weighted } from '../model/dataset';
import { degreesOfFreedom } from '../model/freedom';
import type { MethodParameters } from '../model/parameters';
import type { Planned } from '../model/plan';
import type { Score } from '../search/score';
import type { CurveFit } from '../target/fit-curve';

/**
 * 1 for a fit within the noise; each further unit is as much unexplained scatter again. Of the curve that fits worst.
 * One standard deviation of the true model's χ² is forgiven, which matters where the points are few.
 */
export function misfitOf({ curves }: Pick<Score, 'curves'>): number {
  return Math.max(
    ...curves.map(({ noise, robustChi2 }) => 1 + Math.max(0, robustChi2 - noise.chi2 - noise.spread) / noise.level),
  );
}

/** Whether it has a run of residuals that its noise cannot explain. Residuals far within the noise pass. */
export function isSystematic({ verdict }: MethodParameters, { fit, quality, noise, robustChi2 }: CurveFit): boolean {
  const independent = (points: number): number => Math.round(points / noise.correlationLength);
  const chance = runProbability(independent(fit.length), independent(quality.longestRun));
  return chance < verdict.systematicP && robustChi2 > noise.chi2 + 2 * noise.spread;
}

function adjustedTarget({ project, parameters }: Planned, { robustTarget, penalties }: Score): number {
  return robustTarget - project.penalties.cross * Math.min(penalties.cross, parameters.verdict.nativeCross);
}

/** A figure of each curve's fit, as it counts in the target. */
export const overCurves = (
  { curves }: Planned,
  score: Pick<Score, 'curves'>,
  figure: (fit: CurveFit) => number,
): number => meanOverCurves(weighted(curves, score.curves.map(figure)));

const noiseLevelOf = (inputs: Planned, score: Score): number => overCurves(inputs, score, ({ noise }) => noise.level);

/** What chance could make of a difference in the target. */
function chanceOf(inputs: Planned, first: Score): number {
  const { curves, project } = inputs;
  return (
    (noiseLevelOf(inputs, first) * 2 * (degreesOfFreedom(project.subunits) + 3)) / sum(curves.map(({ q }) => q.length))
  );
}

/** Chance, the forward model's error, and all that the first model leaves unexplained. */
export function marginOf(inputs: Planned, first: Score): number {
  const unexplained = adjustedTarget(inputs, first) - overCurves(inputs, first, ({ noise }) => noise.chi2);
  return (
    chanceOf(inputs, first) +
    noiseLevelOf(inputs, first) * inputs.parameters.verdict.modelError +
    Math.max(0, unexplained)
  );
}

/** For the classic strategy: whether the data and restraints cannot tell a model from the first. */
export function competes(inputs: Planned, first: Score, model: Score): boolean {
  return adjustedTarget(inputs, model) <= adjustedTarget(inputs, first) + marginOf(inputs, first);
}

export const brokenOf = ({ parameters }: Planned, contacts: readonly ContactResult[]): ContactResult[] =>
  contacts.filter(({ distance, limit }) => distance > limit + parameters.verdict.brokenContact);

export function brokenRestraints(inputs: Planned, { contacts, penalties }: Score): string[] {
  const weights = inputs.project.penalties;
  const { brokenContact, brokenCross } = inputs.parameters.verdict;
  const [firm, crossLinks] = [undefined, true].map((kind) => contacts.filter(({ crossLink }) => crossLink === kind));
  const missed = brokenOf(inputs, firm).length;
  const unexplained = brokenOf(inputs, crossLinks).length;
  return [
    ...(unexplained > Math.max(1, crossLinks.length / 2) && weights.contacts > 0
      ? [`The first model misses ${unexplained} of ${crossLinks.length} cross-links, which is too many to be false.`]
      : []),
    ...(missed > 0 && weights.contacts > 0
      ? [`The first model misses ${missed} of ${firm.length} contacts by more than ${brokenContact} Å.`]
      : []),
    ...(penalties.cross > brokenCross && weights.cross > 0 ? ['The subunits of the first model overlap badly.'] : []),
    ...(penalties.disconnectivity > 0 && weights.disconnectivity > 0 ? ['The first model is not in one piece.'] : []),
  ];
}
