// Says in plain words how far the data decide the arrangement. docs/results.md gives the rules.
import { contenders, type Dissociation, type Summary, type Verdict } from '../formats/project/summary';
import { sum } from '../maths/numbers';
import { subunitsOf } from '../model/assembly';
import { componentsOf, meanOverCurves } from '../model/dataset';
import { isHeld } from '../model/freedom';
import type { Planned } from '../model/plan';
import { askedEffort } from '../search/effort';
import type { Score } from '../search/score';
import type { CurveFit } from '../target/fit-curve';
import type { Geometry } from '../target/geometry';
import { counted, percent } from '../wording';
import { brokenRestraints, marginOf, misfitOf, needsExcessHydration, systematicCurve } from './credibility';
import type { Ensembles } from './ensemble';
import type { ByProbability, RankedModel, Ranking } from './rank-models';
import { describeCrossLinks, describeMixtures, describeStates } from './sample-findings';
import { tellingPairs } from './telling-pairs';

export interface SearchOutcome {
  readonly inputs: Planned;
  readonly geometry: Geometry;
  readonly ranking: Ranking;
  readonly stop: Summary['stop'];
  /** All the runs that were finished, the calibration run included. */
  readonly runs: number;
  readonly evaluations: number;
  /** Where more than one state was tried. */
  readonly ensembles?: Ensembles;
  readonly dissociation?: readonly Dissociation[];
  /** A sentence, if a stage after the sampling was cut short. */
  readonly unfinished?: string;
}

type Finding = readonly [kind: Verdict['kind'], headline: string, ...details: string[]];

const MOST_RIVALS = 5;

const IMPERFECTION =
  'The fit is worse than the noise explains, so the model lacks something, and a lower χ² need not mean a truer arrangement.';

const fixed = (value: number, digits = 2): string => value.toFixed(value >= 100 ? 0 : digits);
const isRival = ({ parameters }: Planned, { fromFirst }: RankedModel): boolean =>
  fromFirst.apart > parameters.clusters.variantRadius;
const isImperfect = ({ parameters }: Planned, fit: Pick<Score, 'curves'>): boolean =>
  misfitOf(fit) > parameters.verdict.imperfectMisfit;
const isNoFit = ({ parameters }: Planned, fit: Pick<Score, 'curves'>): boolean =>
  misfitOf(fit) > parameters.verdict.noFitMisfit;

/** The first model and its close variants, whose probabilities add up to that of one arrangement. */
function firstArrangement(inputs: Planned, { models }: ByProbability): { variants: RankedModel[]; together: number } {
  const variants = models.filter(
    (model) => !isRival(inputs, model) && model.fromFirst.rmsd <= inputs.parameters.verdict.sameArrangement,
  );
  return { variants, together: sum(variants.map(({ probability }) => probability)) };
}

const farthest = (models: readonly RankedModel[]): string =>
  fixed(Math.max(...models.map(({ fromFirst }) => fromFirst.rmsd)), 0);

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

function whenNothingFits({ inputs, ranking, stop, runs }: SearchOutcome, what: string): Finding {
  if (runs < inputs.parameters.verdict.enoughRuns) {
    return [
      'undecided',
      'This model does not fit, but the search was too short to rule out one that does.',
      'Search for longer, or with more runs.',
    ];
  }
  const unsettled = stop.reason === 'interrupted' || stop.reason === 'time' || ranking.models[0].runs < 2;
  return [
    'no-fit',
    `No arrangement that was found fits ${what}.`,
    ...(ranking.kind !== 'probability'
      ? []
      : ['The first model is the most probable, if the sample is one rigid particle of these subunits.']),
    ...(unsettled
      ? ['The search has not settled, so a longer one, or one with thorough effort, may still find a fit.']
      : []),
    'Check the symmetry, the subunits, the angular unit and the contacts. The sample may also be a mixture, or flexible.',
  ];
}

/** A wrong symmetry or a wrong subunit can often be forced to fit, at the price of its interface. */
function whenOnlyUnlistedFits(outcome: SearchOutcome, unlisted: Score): Finding {
  const chi2 = fixed(meanOverCurves(unlisted.chi2));
  const detail = `An arrangement that the interface score rejects reaches χ² = ${chi2}. To list it, set the interface weight to 0.`;
  return isImperfect(outcome.inputs, unlisted)
    ? [...whenNothingFits(outcome, 'the data with a plausible interface'), detail]
    : ['undecided', 'None of these models fits the data, though one with an improbable interface does.', detail];
}

function whatIsUnfound({ parameters, choices: { sampler } }: Planned, { unfound }: ByProbability): string[] {
  if (unfound < parameters.verdict.unconverged) return [];
  const more = sampler.kind === 'population' && sampler.effort === 'thorough' ? 'more runs' : 'thorough effort';
  return [
    `The search has not converged: its best arrangements seldom recurred, so ${percent(unfound)} is left for one that it has not found.`,
    `Search with ${more}, or add a restraint: a contact, cross-links, or the curve of a sub-complex.`,
  ];
}

/** Parts what was measured from what was predicted. */
function whatDecides(inputs: Planned, { scatteringRivals }: ByProbability): string[] {
  if (!scatteringRivals) return [];
  const data = inputs.conditions.length > 0 ? 'The scattering and the contacts alone' : 'The scattering alone';
  if (scatteringRivals.length === 0)
    return [`${data} would put the same arrangement first: no different one that was found fits nearly as well.`];
  const away = `${fixed(Math.max(...scatteringRivals), 0)} Å RMSD away`;
  const others =
    scatteringRivals.length > 1
      ? `at least ${scatteringRivals.length} different arrangements, up to ${away}`
      : `a different arrangement, ${away}`;
  return [
    `${data} would not single it out, since the data are fitted about as well, or better, by ${others}.`,
    'The choice among them rests on the interface score, which is a docking prediction and no measurement.',
  ];
}

function whenSeveralFit({ inputs, ranking }: SearchOutcome): Finding | undefined {
  const credible = contenders(ranking.models);
  if (ranking.kind !== 'probability') {
    if (!credible.some((model) => isRival(inputs, model))) return undefined;
    const spread = `${credible.length} arrangements score within ${fixed(marginOf(inputs, credible[0]))} of the best, and differ from it by up to ${farthest(credible)} Å RMSD.`;
    return ['ambiguous', 'Several arrangements fit equally well.', `${spread} The data do not choose among them.`];
  }
  if (firstArrangement(inputs, ranking).together >= inputs.parameters.verdict.standsOut) return undefined;
  const others = credible.slice(1);
  const rest =
    others.length > 0
      ? `${counted(others.length, 'other')} ${others.length > 1 ? 'are' : 'is'} at least a tenth as probable, and up to ${farthest(others)} Å RMSD from it.`
      : 'The rest is shared among many less probable ones.';
  return [
    'ambiguous',
    'Several arrangements remain possible.',
    `The first has a probability of ${percent(ranking.models[0].probability)}. ${rest}`,
  ];
}

function whenOneLeads({ inputs, ranking, runs }: SearchOutcome): Finding {
  const { subunits } = inputs.project;
  const [first] = ranking.models;
  const unsure = 'One arrangement is the best, but does not fit well enough to be sure of it.';
  if (isImperfect(inputs, first)) return ['undecided', unsure, IMPERFECTION];
  const systematic = inputs.curves[systematicCurve(inputs, first)];
  if (systematic)
    return [
      'undecided',
      unsure,
      `The residuals of ${systematic.file} are strongly systematic, so the model lacks something, however low its χ².`,
    ];
  const unseen = subunits.findIndex(
    (settings, i) =>
      !isHeld(settings) && !inputs.curves.flatMap(componentsOf).some((assembly) => subunitsOf(assembly).includes(i)),
  );
  if (unseen >= 0)
    return ['undecided', `This model fits, but subunit ${unseen + 1} is in no curve, so the data cannot place it.`];
  const unfound = 'This model fits, but others that were not found may fit as well.';
  if (ranking.kind === 'runs')
    return ['undecided', unfound, 'The classic strategy does not look for rivals: the auto strategy does.'];
  if (ranking.kind !== 'probability' || ranking.bent > inputs.parameters.clusters.radius)
    return ['undecided', 'This model fits, but other conformations may fit as well.'];
  if (first.runs < Math.max(inputs.parameters.verdict.enoughRuns, Math.min(runs, askedEffort(inputs).agreeing)))
    return ['undecided', unfound, 'Search for longer, or with thorough effort.'];
  return whenOneStandsOut(inputs, ranking);
}

function whenOneStandsOut(inputs: Planned, ranking: ByProbability): Finding {
  const { models } = ranking;
  const [{ probability }] = models;
  const { variants: close, together } = firstArrangement(inputs, ranking);
  const needsVariants = probability < inputs.parameters.verdict.standsOut;
  const variants = needsVariants ? close : contenders(models).filter((model) => !isRival(inputs, model));
  const next = models.find((model) => isRival(inputs, model));
  return [
    'unique',
    'One arrangement stands out.',
    `Its probability is ${percent(probability)}${needsVariants ? `, or ${percent(together)} with its variants` : ''}.`,
    ...(variants.length > 1
      ? [`Variants of it up to ${farthest(variants)} Å RMSD away are probable too, so it is no more precise than that.`]
      : []),
    next
      ? `The best different one, ${farthest([next])} Å RMSD away, has ${percent(next.probability)}.`
      : 'The search found no different one that comes near it.',
  ];
}

function whenSomethingFits(outcome: SearchOutcome): Finding {
  const { inputs, ranking, runs } = outcome;
  const [first] = ranking.models;
  const several = whenSeveralFit(outcome);
  const included = ranking.kind === 'runs' ? '' : ', the calibration run included';
  return [
    ...(several ?? whenOneLeads(outcome)),
    ...(ranking.kind === 'probability' ? [...whatIsUnfound(inputs, ranking), ...whatDecides(inputs, ranking)] : []),
    ...(ranking.kind === 'probability' && ranking.bent > inputs.parameters.clusters.radius
      ? ['The probabilities are of the docking, with averaged links. Those of the first model were then bent to fit.']
      : []),
    ...(runs > 1 && first.runs > 0
      ? [`The first arrangement was found in ${first.runs} of ${runs} runs${included}.`]
      : []),
    ...(several && isImperfect(inputs, first) ? [IMPERFECTION] : []),
  ];
}

function whenSeveralStates(inputs: Planned, { demanded, chosen }: Ensembles): Finding {
  const states = counted(chosen.states.length, 'state');
  if (isNoFit(inputs, chosen))
    return [
      'no-fit',
      `Neither one conformation nor an ensemble of ${states} fits the data.`,
      'Check the subunits, their boundaries and the symmetry, and that the sample is of one oligomer.',
    ];
  if (demanded === 1) return ['ambiguous', `One conformation is enough, though ${states} were fitted.`];
  return [
    'ambiguous',
    `One conformation is not enough: ${states} fit the data together${isImperfect(inputs, chosen) ? ', imperfectly' : ''}.`,
  ];
}

function findingOf(outcome: SearchOutcome, broken: boolean): Finding {
  const { inputs, ranking, ensembles } = outcome;
  const [first, ...others] = ranking.models;
  if (ensembles && ensembles.chosen.states.length > 1) return whenSeveralStates(inputs, ensembles);
  const fits = isNoFit(inputs, first)
    ? 'does not fit the data'
    : `fits the data${isImperfect(inputs, first) ? ' imperfectly' : ''}`;
  if (inputs.choices.sampler.kind === 'none') {
    return inputs.links.length > 0
      ? [isNoFit(inputs, first) ? 'no-fit' : 'undecided', `With its flexible residues built, the structure ${fits}.`]
      : ['undecided', 'Nothing could be rearranged, so the starting arrangement was only scored.', `It ${fits}.`];
  }
  if (outcome.evaluations === 0)
    return [
      'undecided',
      'The search ended before it had tried anything, so the starting arrangement was only scored.',
      `It ${fits}.`,
    ];
  if (inputs.choices.sampler.kind === 'local')
    return [
      'undecided',
      'The starting arrangement was refined; no other was looked for.',
      `It ${fits}. Run a full search to learn whether others do.`,
    ];
  // The most probable model need not be the one that fits best.
  const isSound = (model: Score): boolean => brokenRestraints(inputs, model).length === 0;
  const listed = [first, ...others.filter(isSound)];
  const unlisted = ranking.kind === 'probability' && ranking.bestFitting ? [ranking.bestFitting].filter(isSound) : [];
  const found = [...listed, ...unlisted];
  if (found.every((model) => isNoFit(inputs, model))) return whenNothingFits(outcome, 'the data');
  if (listed.every((model) => isNoFit(inputs, model))) return whenOnlyUnlistedFits(outcome, unlisted[0]);
  if (broken) return whenNothingFits(outcome, 'both the data and the restraints');
  if (needsExcessHydration(inputs, found)) {
    const mass =
      'Each of the best needs a hydration layer over twice as heavy as usual, as if the particle held more than these subunits.';
    return [...whenNothingFits(outcome, 'the data with a plausible solvent'), mass];
  }
  return whenSomethingFits(outcome);
}

/** Work that was cut short rules out neither a fit nor a rival. */
function whenCutShort([kind, headline, ...details]: Finding, unfinished: string): Finding {
  if (kind === 'no-fit')
    return ['undecided', 'Nothing fits the data so far, but the search was not finished.', unfinished];
  if (kind === 'unique') return ['undecided', 'One arrangement leads so far.', unfinished, ...details];
  return [kind, headline, unfinished, ...details];
}

export function verdictOn(outcome: SearchOutcome): Verdict {
  const { inputs, geometry, ensembles, unfinished, dissociation = [] } = outcome;
  const { models } = outcome.ranking;
  const severalStates = ensembles && ensembles.chosen.states.length > 1;
  const broken = brokenRestraints(inputs, models[0]);
  const finding = findingOf(outcome, broken.length > 0);
  const [kind, headline, ...details] = unfinished ? whenCutShort(finding, unfinished) : finding;
  const contacts = models[0].contacts.filter(({ crossLink }) => !crossLink);
  const unmet = contacts.filter(({ met }) => !met).length;
  const strained =
    unmet > 0 && broken.length === 0
      ? [`The first model does not quite meet ${unmet} of ${contacts.length} contacts.`]
      : [];
  const rivals = contenders(models).map(({ poses }) => poses);
  return {
    kind,
    headline,
    details: [
      ...(ensembles && !severalStates && kind !== 'no-fit' && !unfinished && !isNoFit(inputs, models[0])
        ? ['One conformation is enough.']
        : []),
      ...(ensembles ? describeStates(ensembles) : []),
      ...details,
      ...describeMixtures(inputs, models, dissociation),
      ...broken,
      ...strained,
      ...describeCrossLinks(inputs, models[0]),
      ...describeFits(inputs, (severalStates ? ensembles.chosen : models[0]).curves),
    ],
    tellingPairs:
      kind === 'ambiguous' && !severalStates ? tellingPairs(inputs, geometry, rivals.slice(0, MOST_RIVALS)) : [],
  };
}
