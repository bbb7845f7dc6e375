// What a verdict says of samples that are more than one rigid particle: ensembles, mixtures, and cross-links that may be false.
import { componentName, dissociationInWords } from '../formats/project/mixture-words';
import { contenders, writtenLabel, type Dissociation, type Flexibility } from '../formats/project/summary';
import { meanOverCurves } from '../model/dataset';
import { someOf } from '../model/diagnostics/cross-links';
import type { Inputs } from '../model/inputs';
import { counted, listed, plusMinus, share } from '../wording';
import type { Planned } from '../model/plan';
import { brokenOf } from './credibility';
import type { Ensembles } from './ensemble';
import type { RankedModel } from './rank-models';

export const EXAMPLES =
  'The states are examples that fit together, not a unique answer: other sets of like size and shape fit as well.';

/** How many states the data demand. */
export const demandOf = ({ states, cutShort }: Flexibility): string =>
  `${cutShort ? 'at least ' : ''}${counted(states, 'state')}`;

export function describeStates({ bySize, demanded, chosen, soleRival }: Ensembles): string[] {
  const chi2 = bySize.map(
    ({ curves }, k) =>
      `${meanOverCurves(curves.map(({ quality }) => quality.chi2)).toFixed(2)} with ${k > 0 ? k + 1 : 'one state'}`,
  );
  const rival = soleRival
    ? ` Those states are all docked as the first model, and another docking fits about as well alone, with χ² = ${meanOverCurves(soleRival).toFixed(2)}.`
    : '';
  const fits = `χ² is ${listed(chi2)}.${rival}`;
  if (chosen.states.length === 1)
    return [
      `${fits} A further state does not improve the fit significantly, though the flexible residues are only one example.`,
    ];
  const states = chosen.states.map(
    ({ rg }, k) => `${plusMinus(chosen.weights[k], chosen.weightErrors[k])} at an Rg of ${rg.toFixed(1)} Å`,
  );
  const asked =
    demanded < chosen.states.length
      ? [`The data demand only ${counted(demanded, 'state')}, so the others that were asked for fit noise.`]
      : [];
  return [fits, `The weights are ${listed(states)}.`, ...asked, EXAMPLES];
}

/** More curves than this are summed up by their range. */
const MOST_LISTED = 2;

export function describeMixtures(
  { project, curves }: Inputs,
  models: readonly RankedModel[],
  dissociation: readonly Dissociation[],
): string[] {
  const mixed = [...curves.keys()].filter((i) => curves[i].components);
  if (mixed.length === 0) return [];
  const namesIn = (i: number): string[] =>
    project.curves[i].components!.map((component) => componentName(project, component));
  const firstShares = (model: RankedModel): number[] => mixed.map((i) => model.curves[i].fractions![0]);
  const range = (shares: readonly number[]): string =>
    `from ${share(Math.min(...shares), 0)} to ${share(Math.max(...shares), 0)}`;
  const lines =
    mixed.length > MOST_LISTED
      ? [
          `Over the ${mixed.length} mixtures, the first component's share of the mass goes ${range(firstShares(models[0]))}.`,
        ]
      : mixed.map((i) => {
          const { fractions, fractionErrors } = models[0].curves[i];
          return `By mass, ${curves[i].file} is ${listed(namesIn(i).map((name, c) => `${plusMinus(fractions![c], fractionErrors![c])} ${name}`))}.`;
        });
  const rivals = contenders(models).map((model) => firstShares(model)[0]);
  const spread =
    Math.max(...rivals) - Math.min(...rivals) > 0.05
      ? [
          `Among the rival models, the share of ${namesIn(mixed[0])[0]} in ${curves[mixed[0]].file} goes ${range(rivals)}.`,
        ]
      : [];
  const excess = new Set(mixed.map((i) => models[0].curves[i].excess));
  if (excess.has(false))
    lines.push("The free parts are taken in the complex's own ratio, since the data do not demand another.");
  if (excess.has(true))
    lines.push("The free parts are not in the complex's own ratio: one is in excess, or the model is wrong.");
  return [...lines, ...spread, ...dissociation.map(dissociationInWords)];
}

export function describeCrossLinks(inputs: Planned, { contacts }: RankedModel): string[] {
  const all = contacts.filter(({ crossLink }) => crossLink);
  if (all.length === 0) return [];
  const missed = brokenOf(inputs, all).map(({ residues, distance }) => {
    const [a, b] = residues.map((one) => `${writtenLabel(one)} of ${inputs.subunits[one.subunit - 1].name}`);
    return `${a} to ${b} (${distance.toFixed(0)} Å)`;
  });
  const met = `The first model meets ${all.filter((contact) => contact.met).length} of ${counted(all.length, 'cross-link')}.`;
  return [
    missed.length > 0
      ? `${met} If it is right, ${missed.length > 1 ? 'these are' : 'this one is'} false: ${someOf(missed)}.`
      : met,
  ];
}
