// The first question of a verdict: how far the search decides the arrangement. docs/method.md gives the rules.
import { contenders, type Cause } from '../formats/project/summary';
import { sum } from '../maths/numbers';
import { subunitsOf } from '../model/assembly';
import { componentsOf, meanOverCurves } from '../model/dataset';
import { isHeld } from '../model/freedom';
import type { Planned } from '../model/plan';
import { askedEffort } from '../search/effort';
import type { Score } from '../search/score';
import { counted, percent } from '../wording';
import { brokenRestraints, marginOf, misfitOf } from './credibility';
import { found, isNoFit, type Finding, type Searched } from './finding';
import { whenOnlyLinksBend, whenSeveralStates } from './flexible-findings';
import type { ByProbability, RankedModel } from './rank-models';
import { describeChange, whenRefined } from './refinement-findings';

const withDetails = (finding: Finding, ...more: string[]): Finding => ({
  ...finding,
  details: [...finding.details, ...more],
});

const SEARCH_LONGER = 'Search for longer, or with thorough effort.';

/** These speak against the project itself, and so against any arrangement of it. */
const DOUBTS: readonly Cause['kind'][] = ['heavier', 'lighter', 'flexible'];

const isRival = ({ parameters }: Planned, { fromFirst }: RankedModel): boolean =>
  fromFirst.apart > parameters.clusters.variantRadius;

/** The first model and its close variants, whose probabilities add up to that of one arrangement. */
function firstArrangement(inputs: Planned, { models }: ByProbability): { variants: RankedModel[]; together: number } {
  const variants = models.filter(
    (model) => !isRival(inputs, model) && model.fromFirst.rmsd <= inputs.parameters.verdict.sameArrangement,
  );
  return { variants, together: sum(variants.map(({ probability }) => probability)) };
}

const farthest = (models: readonly RankedModel[]): string =>
  Math.max(...models.map(({ fromFirst }) => fromFirst.rmsd)).toFixed(0);

function whenNothingFits({ inputs, ranking, stop, runs }: Searched, what: string): Finding {
  if (runs < inputs.parameters.verdict.enoughRuns) {
    const headline = 'This model does not fit, but the search was too short to rule out one that does.';
    return found('undecided', headline, 'Search for longer, or with more runs.');
  }
  const unsettled = stop.reason === 'interrupted' || stop.reason === 'time' || ranking.models[0].runs < 2;
  return found(
    'no-fit',
    `No arrangement that was found fits ${what}.`,
    'Check the symmetry, the subunits, the angular unit and the contacts, and whether the sample is a mixture, or flexible.',
    ...(ranking.kind !== 'probability'
      ? []
      : ['The first model is the most probable, if the sample is one rigid particle of these subunits.']),
    ...(unsettled
      ? ['The search has not settled, so a longer one, or one with thorough effort, may still find a fit.']
      : []),
  );
}

/** A wrong symmetry or a wrong subunit can often be forced to fit, at the price of its interface. */
function whenOnlyOthersFit(searched: Searched, closest: Score, isListed: boolean): Finding {
  const chi2 = meanOverCurves(closest.chi2).toFixed(2);
  const detail = isListed
    ? `A less probable model reaches χ² = ${chi2}.`
    : `An arrangement that the interface score rejects reaches χ² = ${chi2}.`;
  const { imperfectMisfit, noFitMisfit } = searched.inputs.parameters.verdict;
  if (misfitOf(closest) > (isListed ? noFitMisfit : imperfectMisfit) || isNoFit(searched, closest))
    return withDetails(whenNothingFits(searched, 'the data'), detail);
  return isListed
    ? found('undecided', 'The most probable model does not fit the data, though another does.', SEARCH_LONGER, detail)
    : found(
        'undecided',
        'None of these models fits the data, though one with an improbable interface does.',
        'To list it, set the interface weight to 0.',
        detail,
      );
}

const hasConverged = ({ parameters }: Planned, { unfound }: ByProbability): boolean =>
  unfound < parameters.verdict.unconverged;

function toConverge({ choices: { sampler } }: Planned): string {
  const more = sampler.kind === 'population' && sampler.effort === 'thorough' ? 'more runs' : 'thorough effort';
  return `with ${more}, or add a restraint: a contact, cross-links, or the curve of a sub-complex.`;
}

/** Parts what was measured from what was predicted. */
function whatDecides(inputs: Planned, { scatteringRivals }: ByProbability): string[] {
  if (!scatteringRivals) return [];
  const data = inputs.conditions.length > 0 ? 'The scattering and the contacts alone' : 'The scattering alone';
  if (scatteringRivals.length === 0)
    return [`${data} would put the same arrangement first: no different one that was found fits nearly as well.`];
  const away = `${Math.max(...scatteringRivals).toFixed(0)} Å RMSD away`;
  const others =
    scatteringRivals.length > 1
      ? `at least ${scatteringRivals.length} different arrangements, up to ${away}`
      : `a different arrangement, ${away}`;
  return [
    `${data} would not single it out, since the data are fitted about as well, or better, by ${others}.`,
    'The choice among them rests on the interface score, which is a docking prediction and no measurement.',
  ];
}

function whenSeveralFit({ inputs, ranking }: Searched): Finding | undefined {
  const credible = contenders(ranking.models);
  const advice = 'Report them all, or tell them apart with a cross-link, a contact or the curve of a sub-complex.';
  if (ranking.kind !== 'probability') {
    if (!credible.some((model) => isRival(inputs, model))) return undefined;
    const spread = `${credible.length} arrangements score within ${marginOf(inputs, credible[0]).toFixed(2)} of the best, and differ from it by up to ${farthest(credible)} Å RMSD.`;
    return found(
      'ambiguous',
      'Several arrangements fit equally well.',
      advice,
      `${spread} The data do not choose among them.`,
    );
  }
  if (firstArrangement(inputs, ranking).together >= inputs.parameters.verdict.standsOut) return undefined;
  const others = credible.slice(1);
  const rest =
    others.length > 0
      ? `${counted(others.length, 'other')} ${others.length > 1 ? 'are' : 'is'} at least a tenth as probable, and up to ${farthest(others)} Å RMSD from it.`
      : 'The rest is shared among many less probable ones.';
  return found(
    'ambiguous',
    'Several arrangements remain possible.',
    hasConverged(inputs, ranking) ? advice : `The search has not converged, so repeat it ${toConverge(inputs)}`,
    `The first has a probability of ${percent(ranking.models[0].probability)}. ${rest}`,
  );
}

function whenOneLeads({ inputs, ranking, runs, diagnose }: Searched): Finding {
  const [first] = ranking.models;
  // With several subunits, the score could be that of a sub-complex alone.
  const isTight = inputs.subunits.length === 1 && first.interface.score < inputs.parameters.causes.strongInterface;
  if (diagnose(first).causes.some(({ kind }) => DOUBTS.includes(kind) || (kind === 'model' && !isTight)))
    return found(
      'undecided',
      'One arrangement leads, but the project may not describe the sample.',
      'Check the subunits and the symmetry.',
    );
  const unseen = inputs.project.subunits.findIndex(
    (settings, i) =>
      !isHeld(settings) && !inputs.curves.flatMap(componentsOf).some((assembly) => subunitsOf(assembly).includes(i)),
  );
  if (unseen >= 0) {
    const headline = `This model fits, but subunit ${unseen + 1} is in no curve, so the data cannot place it.`;
    return found('undecided', headline, 'Add it to a curve, or fix it.');
  }
  const unfound = 'This model fits, but others that were not found may fit as well.';
  if (ranking.kind === 'runs')
    return found('undecided', unfound, 'The classic strategy does not look for rivals: the auto strategy does.');
  if (ranking.kind !== 'probability' || ranking.bent > inputs.parameters.clusters.radius)
    return found('undecided', 'This model fits, but other conformations may fit as well.', 'Report it as one example.');
  if (first.runs < Math.max(inputs.parameters.verdict.enoughRuns, Math.min(runs, askedEffort(inputs).agreeing)))
    return found('undecided', unfound, SEARCH_LONGER);
  return whenOneStandsOut(inputs, ranking);
}

function whenOneStandsOut(inputs: Planned, ranking: ByProbability): Finding {
  const { models, scatteringRivals } = ranking;
  const [{ probability }] = models;
  const { variants: close, together } = firstArrangement(inputs, ranking);
  const needsVariants = probability < inputs.parameters.verdict.standsOut;
  const variants = needsVariants ? close : contenders(models).filter((model) => !isRival(inputs, model));
  const next = models.find((model) => isRival(inputs, model));
  return found(
    'unique',
    'One arrangement stands out.',
    scatteringRivals?.length
      ? 'Other arrangements fit as well and the choice rests on docking, so test it by another method.'
      : 'Report it with its probability and its spread.',
    `Its probability is ${percent(probability)}${needsVariants ? `, or ${percent(together)} with its variants` : ''}.`,
    ...(variants.length > 1
      ? [`Variants of it up to ${farthest(variants)} Å RMSD away are probable too, so it is no more precise than that.`]
      : []),
    next
      ? `The best different one, ${farthest([next])} Å RMSD away, has ${percent(next.probability)}.`
      : 'The search found no different one that comes near it.',
  );
}

function aboutProbabilities(inputs: Planned, ranking: ByProbability): string[] {
  return [
    ...(hasConverged(inputs, ranking)
      ? []
      : [
          `The search has not converged: its best arrangements seldom recurred, so ${percent(ranking.unfound)} is left for one that it has not found.`,
          `Search ${toConverge(inputs)}`,
        ]),
    ...whatDecides(inputs, ranking),
    ...(ranking.bent > inputs.parameters.clusters.radius
      ? ['The probabilities are of the docking, with averaged links. Those of the first model were then bent to fit.']
      : []),
  ];
}

function whenSomethingFits(searched: Searched): Finding {
  const { inputs, ranking, runs, diagnose } = searched;
  const [first] = ranking.models;
  const included = ranking.kind === 'runs' ? '' : ', the calibration run included';
  return withDetails(
    whenSeveralFit(searched) ?? whenOneLeads(searched),
    ...(ranking.kind === 'probability' ? aboutProbabilities(inputs, ranking) : []),
    ...(runs > 1 && first.runs > 0
      ? [`The first arrangement was found in ${first.runs} of ${runs} runs${included}.`]
      : []),
    ...(diagnose(first).grade === 'noise'
      ? []
      : ['The fit is worse than the noise explains, so a lower χ² need not mean a truer arrangement.']),
  );
}

function whenNotSearched(searched: Searched): Finding | undefined {
  const { inputs, ranking, evaluations } = searched;
  const { kind } = inputs.choices.sampler;
  const scored = 'so the starting arrangement was only scored.';
  if (kind === 'none' && inputs.links.length > 0) {
    const fails = isNoFit(searched, ranking.models[0]);
    const headline = `With its flexible residues built, the structure ${fails ? 'does not fit' : 'fits'} the data.`;
    return fails
      ? found('no-fit', headline, 'Check the sequence, and that the sample is of one oligomer.')
      : found('undecided', headline, 'Report the flexible residues as one example.');
  }
  if (kind === 'none')
    return found(
      'undecided',
      `Nothing could be rearranged, ${scored}`,
      'To search, add a subunit, free one, or set a symmetry.',
    );
  if (evaluations === 0)
    return found('undecided', `The search ended before it had tried anything, ${scored}`, 'Give it more time.');
  if (kind !== 'local') return undefined;
  return found(
    'undecided',
    'The starting arrangement was refined; no other was looked for.',
    'Run a full search to learn whether others fit.',
    ...(searched.start ? describeChange(searched.start, ranking.models[0], searched.start.rmsd) : []),
  );
}

export function findingOf(searched: Searched): Finding {
  const { inputs, ranking, ensembles } = searched;
  const [first, ...others] = ranking.models;
  if (searched.refinement) return whenRefined(searched, searched.refinement);
  if (ensembles && ensembles.chosen.states.length > 1) return whenSeveralStates(searched, ensembles);
  const unsearched = whenNotSearched(searched);
  if (unsearched) return unsearched;
  const isSound = (model: Score): boolean => brokenRestraints(inputs, model).length === 0;
  if (searched.distribution && inputs.choices.sampler.kind === 'chains' && isSound(first))
    return whenOnlyLinksBend(searched, searched.distribution);
  if (!isNoFit(searched, first))
    return isSound(first) ? whenSomethingFits(searched) : whenNothingFits(searched, 'both the data and the restraints');

  // The most probable model need not be the one that fits best.
  const unlisted = ranking.kind === 'probability' && ranking.bestFitting ? [ranking.bestFitting] : [];
  const [listed, closest] = [others, [...others, ...unlisted]].map((some: readonly Score[]) =>
    some.filter(isSound).reduce<Score>((a, b) => (misfitOf(b) < misfitOf(a) ? b : a), first),
  );
  const best = listed !== first && misfitOf(listed) <= inputs.parameters.verdict.noFitMisfit ? listed : closest;
  return best === first ? whenNothingFits(searched, 'the data') : whenOnlyOthersFit(searched, best, best === listed);
}
