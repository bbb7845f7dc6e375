// The verdict: which arrangement, how well it explains the curves, and what to do next, with the details behind those.
import { contenders, type Cause, type Dissociation, type Verdict } from '../formats/project/summary';
import type { Planned } from '../model/plan';
import { CLASH } from '../model/stereochemistry/faults';
import type { CurveFit } from '../target/fit-curve';
import type { Geometry } from '../target/geometry';
import { counted } from '../wording';
import { findingOf } from './arrangement-findings';
import { adviceInWords, causeInWords, furtherCauses, gradeInWords } from './cause-words';
import { brokenRestraints } from './credibility';
import type { Finding, Searched } from './finding';
import { aboutDistribution, bestFitOf } from './flexible-findings';
import { describeCrossLinks, describeMixtures, describeStates } from './sample-findings';
import { tellingPairs } from './telling-pairs';

export interface SearchOutcome extends Searched {
  readonly geometry: Geometry;
  readonly dissociation?: readonly Dissociation[];
  /** Two sentences, if a stage after the sampling was cut short: what that leaves open, and what to do. */
  readonly unfinished?: readonly [doubt: string, advice: string];
}

const MOST_RIVALS = 5;

const fixed = (value: number, digits = 2): string => value.toFixed(value >= 100 ? 0 : digits);

function describeFits(inputs: Planned, fits: readonly CurveFit[]): string[] {
  return inputs.curves.map((curve, i) => {
    const { file, errorsEstimated, guinier } = curve;
    const { quality, noise, robustChi2 } = fits[i];
    const { chi2, pValue, longestRun, worstResidual, rg } = quality;
    return (
      `${file}: χ² = ${fixed(chi2)}${errorsEstimated ? ' (relative only: the errors are estimates)' : ''}, ` +
      (noise.outliers.length > 0 ? `or ${fixed(robustChi2)} with its outliers discounted, ` : '') +
      `where the noise alone would give ${fixed(noise.chi2)}. The residuals ${pValue < 0.01 ? 'are systematic' : 'look random'} ` +
      `(longest run ${longestRun}, correlation-map p = ${pValue.toPrecision(2)}; the worst is ${fixed(worstResidual, 1)} σ). ` +
      `Rg is ${rg > 0 ? `${fixed(rg, 1)} Å` : 'imaginary'}${guinier ? `, against ${fixed(guinier.rg, 1)} Å in the data` : ''}.`
    );
  });
}

/** Work that was cut short rules out neither a fit nor a rival. */
function whenCutShort({ kind, headline, details }: Finding, [doubt, advice]: readonly string[]): Finding {
  if (kind === 'no-fit')
    return {
      kind: 'undecided',
      headline: 'Nothing fits the data so far, but the search was not finished.',
      advice,
      details: [doubt],
    };
  const rest = { advice, details: [doubt, ...details] };
  return kind === 'unique'
    ? { kind: 'undecided', headline: 'One arrangement leads so far.', ...rest }
    : { kind, headline, ...rest };
}

/** The curve shows these by itself, so they hold whatever a longer search would find. */
const OF_THE_CURVE: readonly Cause['kind'][] = ['heavier', 'lighter'];

export function verdictOn(outcome: SearchOutcome): Verdict {
  const { inputs, geometry, ensembles, unfinished, dissociation = [] } = outcome;
  const { models } = outcome.ranking;
  const severalStates = ensembles && ensembles.chosen.states.length > 1;
  const judged = bestFitOf(outcome);
  const diagnosis = outcome.diagnose(judged);
  const { grade, worst, causes: all } = diagnosis;
  const isEarly =
    !!unfinished || (outcome.evaluations === 0 && !['none', 'hinges'].includes(inputs.choices.sampler.kind));
  const causes = all.filter(({ kind, amount }) => !isEarly || (OF_THE_CURVE.includes(kind) && amount));
  const fileOf = (curve?: number): string | undefined =>
    curve && inputs.curves.length > 1 ? inputs.curves[curve - 1].file : undefined;

  const finding = findingOf(outcome);
  const { kind, headline, advice, details } = unfinished ? whenCutShort(finding, unfinished) : finding;
  const broken = brokenRestraints(inputs, models[0]);
  const contacts = models[0].contacts.filter(({ crossLink }) => !crossLink);
  const unmet = contacts.filter(({ met }) => !met).length;
  const strained =
    unmet > 0 && broken.length === 0
      ? [`The first model does not quite meet ${unmet} of ${contacts.length} contacts.`]
      : [];
  const { newClashes } = models[0].faults;
  const rivals = contenders(models).map(({ poses }) => poses);
  const subject =
    judged === outcome.distribution
      ? 'The reweighted pool'
      : severalStates
        ? `The ensemble of ${counted(ensembles.chosen.states.length, 'state')}`
        : 'The first model';
  const leadsWithCause = causes.length > 0 && !isEarly && broken.length === 0;
  return {
    kind,
    headline,
    explanation: `${subject} ${gradeInWords(diagnosis, judged.curves[worst], fileOf(worst + 1))}.`,
    advice: leadsWithCause ? adviceInWords(causes, fileOf(causes[0].curve)) : advice,
    fit: grade,
    causes,
    details: [
      ...aboutDistribution(outcome, headline),
      ...(ensembles &&
      !severalStates &&
      kind !== 'no-fit' &&
      !unfinished &&
      outcome.diagnose(models[0]).grade !== 'worse'
        ? ['A single conformation can fit the curve. That does not show that the sample is rigid.']
        : []),
      ...(ensembles ? describeStates(ensembles) : []),
      ...details,
      ...(inputs.choices.objective.nucleicWeight && inputs.choices.sampler.kind === 'population'
        ? [
            'The interface score was fitted on proteins alone, and is untested on nucleic acids. It has half its weight there, and the probabilities are not calibrated.',
          ]
        : []),
      ...(leadsWithCause ? furtherCauses(causes) : causes.filter(({ together }) => !together)).map((cause) =>
        causeInWords(cause, fileOf(cause.curve)),
      ),
      ...describeMixtures(inputs, models, dissociation),
      ...broken,
      ...strained,
      ...(newClashes > 2 && inputs.choices.finish.kind === 'rigid'
        ? [
            `The subunits were left rigid, so the first model has ${newClashes} pairs of atoms within ${CLASH} Å that they lack. Relax it before you deposit it.`,
          ]
        : []),
      ...describeCrossLinks(inputs, models[0]),
      ...describeFits(inputs, judged.curves),
    ],
    tellingPairs:
      kind === 'ambiguous' && !severalStates && !outcome.refinement
        ? tellingPairs(inputs, geometry, rivals.slice(0, MOST_RIVALS))
        : [],
  };
}
