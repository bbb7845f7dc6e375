// Which finished models a curve cannot tell apart, and whether it calls for a mixture of them.
import { sum } from '../maths/numbers';
import type { Curve } from '../model/dataset';
import type { CurveFit } from '../target/fit-curve';
import type { MixtureFit } from '../target/fit-mixture';
import { counted, listed, share } from '../wording';
import { DEFAULT_PARAMETERS } from '../model/parameters';
import { adviceInWords, gradeInWords } from './cause-words';
import type { Diagnosis } from './diagnose-fit';

const { modelError } = DEFAULT_PARAMETERS.verdict;

export interface Standing {
  /** Counted from 1, by χ². */
  readonly rank: number;
  /** Whether the data cannot tell it from the best. */
  readonly competitive: boolean;
  /** Counted from 1. The fitted curves of one group differ by less than the noise could show. */
  readonly group: number;
}

/** Those of the solvent. */
const PARAMETERS = 3;
/** A smaller share of the mass is not named. */
const TRACE = 0.005;
const MOST_NAMED = 4;

/** What chance and the forward model's own error could make of a difference in χ². */
const doubtOf = ({ noise, fit }: CurveFit, parameters: number): number =>
  noise.level * (modelError + (2 * parameters) / fit.length);

export function standingsOf({ sigma }: Curve, fits: readonly CurveFit[]): Standing[] {
  const order = [...fits.keys()].sort((a, b) => fits[a].robustChi2 - fits[b].robustChi2);
  const best = fits[order[0]];
  const doubt = doubtOf(best, PARAMETERS);
  // What the best leaves unexplained is model error, and could as well favour another.
  const bound = best.robustChi2 + doubt + Math.max(0, best.robustChi2 - best.noise.chi2);
  const apart = (a: CurveFit, b: CurveFit): number =>
    sum(sigma.map((error, i) => ((a.fit[i] - b.fit[i]) / error) ** 2)) / (sigma.length - 1);
  const [leaders, standings]: [CurveFit[], Standing[]] = [[], []];
  order.forEach((model, place) => {
    const group = leaders.findIndex((leader) => apart(leader, fits[model]) < doubt) + 1 || leaders.push(fits[model]);
    standings[model] = { rank: place + 1, competitive: fits[model].robustChi2 <= bound, group };
  });
  return standings;
}

/** Whether its further components lower χ² by more than they would by chance. */
export function needsMixture(best: CurveFit, mixture: MixtureFit): boolean {
  const further = mixture.fractions.filter((fraction) => fraction > 0).length - 1;
  return further > 0 && best.robustChi2 - mixture.robustChi2 > doubtOf(best, further);
}

const some = (names: readonly string[]): string =>
  listed(
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`] : names,
  );

/** The conclusions, as sentences. */
export function findingsOn(
  models: readonly (Standing & { name: string; fit: CurveFit })[],
  mixture: MixtureFit,
  diagnose: (fit: CurveFit) => Diagnosis,
): string[] {
  const [best, ...others] = models.toSorted((a, b) => a.rank - b.rank);
  const diagnosis = diagnose(best.fit);
  const howWell = gradeInWords(diagnosis, best.fit);
  const advice = diagnosis.causes.length > 0 ? [adviceInWords(diagnosis.causes)] : [];
  if (others.length === 0) return [`${best.name} ${howWell}.`, ...advice];
  const rivals = others.filter(({ competitive }) => competitive).map(({ name }) => name);
  const findings = [
    `The best model, ${best.name}, ${howWell}.`,
    rivals.length > 0
      ? `The data cannot tell it from ${counted(rivals.length, 'other')}: ${some(rivals)}.`
      : 'Every other model fits clearly worse.',
  ];
  if (!needsMixture(best.fit, mixture)) return [...findings, 'No mixture fits better than chance explains.', ...advice];

  const parts = models
    .map((model, i) => ({ ...model, fraction: mixture.fractions[i] }))
    .filter(({ fraction }) => fraction >= TRACE)
    .sort((a, b) => b.fraction - a.fraction);
  const shares = parts.map(({ name, fraction }) => `${share(fraction, 0)} ${name}`);
  const mixed = diagnose(mixture);
  const joint = mixed.grade === 'worse' ? 'but' : 'and';
  findings.push(`A mixture does better, ${joint} ${gradeInWords(mixed, mixture)}. By mass, it is ${some(shares)}.`);
  for (const group of new Set(parts.map((part) => part.group))) {
    const alike = models.filter((model) => model.group === group).map(({ name }) => name);
    if (alike.length > 1)
      findings.push(`The data cannot tell ${some(alike)} apart, so only the sum of their shares has a meaning.`);
  }
  return [...findings, 'A mixture can also make up for a fault that all the models share.'];
}
