// Whether the data confirm a structure that bends, adjust it or reject it.
import { nameOfStart } from '../formats/project/refinement-table';
import type { RefinementSummary } from '../formats/project/summary';
import { mean } from '../maths/numbers';
import { meanOverCurves } from '../model/dataset';
import type { ScoredModel } from '../search/score';
import { counted, listed } from '../wording';
import { isAdequate } from './ensemble';
import { found, isNoFit, type Finding, type Searched } from './finding';
import type { Refinement } from './refinement';

function outcomeOf(searched: Searched, { models: [{ origin }] }: Refinement): RefinementSummary['outcome'] {
  if (isNoFit(searched, searched.ranking.models[0]) || origin.rmsd >= searched.inputs.parameters.bending.farMotion)
    return 'rejected';
  return origin.rmsd > 0 ? 'adjusted' : 'confirmed';
}

export function summariseRefinement(searched: Searched, refinement: Refinement): RefinementSummary {
  const { chi2, groups, docked } = refinement;
  const all = groups.flatMap((members, group) => members.map((k) => ({ k, group: group + 1 })));
  const alternatives = all
    .sort((a, b) => meanOverCurves(chi2[a.k]) - meanOverCurves(chi2[b.k]))
    .map(({ k, group }) => {
      const { file, model, iptm, confidence: { plddt } } = searched.inputs.bending!.alternatives[k]; // prettier-ignore
      return { file, model, chi2: chi2[k], group, plddt: plddt && Number(mean(plddt).toFixed(1)), iptm };
    });
  return { outcome: outcomeOf(searched, refinement), docked, alternatives };
}

const chi2In = ({ chi2 }: Pick<ScoredModel, 'chi2'>): string => meanOverCurves(chi2).toFixed(2);

/** The change from a start, and why the fit is worse if it is. */
export function describeChange(start: ScoredModel, model: ScoredModel, rmsd: number): string[] {
  const { clashes } = start.faults;
  const reasons = [
    ...(clashes > model.faults.clashes + 2 ? [`the start has ${clashes} clashes, which were relieved`] : []),
    'the interface score counts too, and a misfit as small as the error of a rigid model does not outweigh it',
  ];
  return [
    `The refinement moved the structure by ${rmsd.toFixed(1)} Å RMSD, and took χ² from ${chi2In(start)} to ${chi2In(model)}.`,
    ...(meanOverCurves(model.chi2) > meanOverCurves(start.chi2) + 0.005
      ? [`It fits worse than its start, because ${reasons.join(', and ')}.`]
      : []),
  ];
}

export function whenRefined(searched: Searched, refinement: Refinement): Finding {
  const { inputs, ranking } = searched;
  const { models: [first], starts: [start], chi2, groups, docked } = refinement; // prettier-ignore
  const { alternative, rmsd, domains } = first.origin;
  const subject = chi2.length > 1 ? nameOfStart(inputs.bending!.alternatives[alternative]) : 'the structure';
  const rivals = ranking.models.slice(1).filter(({ competitive }) => competitive);
  // The score may pass over a model that the curve alone would accept.
  const accepted = chi2.filter(
    (own, k) =>
      k !== alternative && meanOverCurves(own) < inputs.parameters.states.adequateMisfit * meanOverCurves(first.chi2),
  );
  const details = [
    ...(chi2.length > 1
      ? [`The ${chi2.length} models form ${counted(groups.length, 'group')}. The first model comes from ${subject}.`]
      : []),
    ...(rmsd > 0
      ? describeChange(start, first, rmsd).slice(Number(outcomeOf(searched, refinement) === 'adjusted'))
      : []),
    ...(domains.length > 0 ? [`These domains were turned against each other: ${domains.join('; ')}.`] : []),
    ...(docked
      ? [
          'The interfaces were in doubt, so the molecules were docked with the interface score. That is a prediction too.',
        ]
      : []),
    ...(docked && accepted.length > 0
      ? [
          `${counted(accepted.length, 'other given model')} ${accepted.length > 1 ? 'fit' : 'fits'} about as well without any change, so the choice rests on that score, and not on the curve.`,
        ]
      : []),
    ...(rivals.length > 0
      ? [
          `The others that fit alike lie ${listed(rivals.map(({ fromFirst }) => fromFirst.rmsd.toFixed(1)))} Å from the first.`,
        ]
      : []),
  ];
  if (isNoFit(searched, ranking.models[0]))
    return found(
      'no-fit',
      `The data reject ${chi2.length > 1 ? 'all the models' : subject}, and no bending makes ${chi2.length > 1 ? 'any' : 'it'} fit.`,
      'Check the construct and the oligomer, or let its linkers and tails be flexible.',
      ...details,
    );
  const headline = {
    confirmed: isAdequate(inputs, first)
      ? `The data agree with ${subject} as it is: no change is needed`
      : `No change of ${subject} improves its fit significantly, so none is needed`,
    adjusted: `The data adjust ${subject} by ${rmsd.toFixed(1)} Å, which takes χ² from ${chi2In(start)} to ${chi2In(first)}`,
    rejected: `The data reject ${chi2.length > 1 ? 'the models as they are' : `${subject} as it is`}, and an arrangement ${rmsd.toFixed(0)} Å away fits`,
  }[outcomeOf(searched, refinement)];
  if (rivals.length > 0)
    return found(
      'ambiguous',
      `${headline}, but ${counted(rivals.length, 'different model')} ${rivals.length > 1 ? 'fit' : 'fits'} alike.`,
      'Report them all, or tell them apart by another method.',
      ...details,
    );
  const advice =
    rmsd > 0
      ? 'Report it as one change that fits, beside its start. A mixture of conformations may fit as well.'
      : 'Report it as consistent with the data. Other structures may fit too.';
  return found('undecided', `${headline}.`, advice, ...details);
}
