// The first question of a verdict, for a sample that is not one rigid particle.
import { meanOverCurves } from '../model/dataset';
import { counted } from '../wording';
import type { Diagnosed } from './diagnose-model';
import { describeDistribution, distributionInWords, type Distributed } from './distribution';
import { isSignificant, type Ensembles } from './ensemble';
import { found, isNoFit, type Finding, type Searched } from './finding';

const examplesOf = ({ ensembles, ranking }: Searched): Diagnosed =>
  ensembles && ensembles.chosen.states.length > 1 ? ensembles.chosen : ranking.models[0];

/** The first model or the states, unless the whole pool fits significantly better. */
export function bestFitOf(searched: Searched): Diagnosed {
  const { inputs, distribution } = searched;
  const examples = examplesOf(searched);
  return distribution && isSignificant(inputs, examples, distribution) ? distribution : examples;
}

const REPORT_DISTRIBUTION = 'Report the distribution of sizes, with the models as examples.';

export function whenSeveralStates(searched: Searched, { demanded, chosen }: Ensembles): Finding {
  const states = counted(chosen.states.length, 'state');
  if (isNoFit(searched, bestFitOf(searched)))
    return found(
      'no-fit',
      `Neither one conformation nor an ensemble of ${states} fits the data.`,
      'Check the subunits, their boundaries and the symmetry, and that the sample is of one oligomer.',
    );
  const advice = searched.distribution && REPORT_DISTRIBUTION;
  if (demanded === 1)
    return found(
      'ambiguous',
      `One conformation fits as well as the ${states} that were asked for.`,
      advice ?? 'Report the first single model.',
    );
  if (searched.distribution && isNoFit(searched, chosen))
    return found('ambiguous', distributionInWords(searched.distribution), advice!);
  return found(
    'ambiguous',
    `One conformation is not enough: ${states} fit the data together.`,
    advice ?? 'Report the states as examples, with their weights and sizes.',
  );
}

export function whenOnlyLinksBend(searched: Searched, distribution: Distributed): Finding {
  if (isNoFit(searched, bestFitOf(searched)))
    return found(
      'no-fit',
      'No conformation of the flexible parts fits the data, and neither does their reweighted pool.',
      'Check the sequence and the domains, and that the sample is of one oligomer.',
    );
  const hasRivals = searched.ranking.models.some(
    ({ competitive, fromFirst }) => competitive && fromFirst.apart > searched.inputs.parameters.clusters.variantRadius,
  );
  const kind = hasRivals ? 'ambiguous' : 'undecided';
  const isCoated = searched.inputs.links.every(({ glycan }) => glycan);
  const headline = isCoated ? 'With flexible glycans, the structure fits the data.' : distributionInWords(distribution);
  if (!isNoFit(searched, distribution)) return found(kind, headline, REPORT_DISTRIBUTION);
  return found(
    kind,
    'A refined conformation fits the data, but no weighting of a free chain does.',
    'Report it as one example. The sample may have more order than its links allow for.',
  );
}

/** For the details of any verdict. The comparison with a free chain is left out where the headline makes it. */
export function aboutDistribution(searched: Searched, headline: string): string[] {
  const { inputs, distribution } = searched;
  if (!distribution) return [];
  const chi2 = meanOverCurves(distribution.curves.map(({ quality }) => quality.chi2));
  const comparison = distributionInWords(distribution);
  const docked =
    inputs.choices.sampler.kind === 'population'
      ? ['In the pool only the links bend: the molecules stay docked as in the first model.']
      : [];
  return [
    ...(headline === comparison ? [] : [comparison]),
    ...describeDistribution(distribution, chi2, meanOverCurves(distribution.poolChi2)),
    ...(isSignificant(inputs, distribution, examplesOf(searched))
      ? [
          'The pool fits significantly worse than the refined models do, so its distribution shows only in which direction the sample differs.',
        ]
      : []),
    ...docked,
  ];
}
