// The report's section on the distribution of a flexible sample, and its sentences for the methods.
import { distributionInWords } from '../analysis/distribution';
import type { Summary } from '../formats/project/summary';
import { listed } from '../wording';
import { markup, note, section, swatch, table, type Content, type Markup } from './markup';
import { plot, type Point } from './plot';
import { meanInWords, measuresOf, sharesOf, type Measure } from './sample-plots';
import { angstroms, figure } from './words';

const COLOURS = { pool: '#8d96a5', fit: '#d55e00', errors: '#f0b48a' };
const MOST_ROWS = 30;

function histogramPlot({ name, axis, histogram }: Measure): Markup {
  const { pool, fit, error } = sharesOf(histogram);
  const bars = fit.flatMap(([at, share], k) =>
    [-1, 1].map((sign): Point => [at, Math.max(0, share + sign * error[k][1])]),
  );
  return plot({
    label: `${name} of the pool and of the fit`,
    size: [372, 220],
    x: { title: axis, values: histogram.edges },
    y: { title: 'Share (%)', values: [0, ...[...pool, ...bars].map(([, share]) => share)] },
    layers: [
      { kind: 'line', colour: COLOURS.pool, points: pool },
      { kind: 'bars', colour: COLOURS.errors, points: bars },
      { kind: 'line', colour: COLOURS.fit, points: fit },
    ],
  });
}

export const changeInWords = ({ distribution }: Summary): string => {
  const { poolChi2, chi2, effectiveSize, poolSize } = distribution!;
  return `Reweighting takes χ² from ${listed(poolChi2.map(figure))} to ${listed(chi2.map(figure))}, and leaves the worth of ${effectiveSize.toLocaleString('en')} of the ${poolSize.toLocaleString('en')} conformers.`;
};

export function distributionSection(summary: Summary): Content {
  if (!summary.distribution) return false;
  const measures = measuresOf(summary);
  const rows = measures
    .slice(0, MOST_ROWS)
    .map(({ name, histogram: { mean, deviation } }) => [
      ...[name, meanInWords(mean), meanInWords(deviation)],
      ...[angstroms(mean.pool), angstroms(deviation.pool)],
    ]);
  return section(
    'Distribution',
    markup`<figure class="pair">${measures.slice(0, 2).map(histogramPlot)}</figure>`,
    note(
      swatch(COLOURS.fit, 'Fit, with its standard error'),
      swatch(COLOURS.pool, 'Free chain'),
      changeInWords(summary),
    ),
    table(['Measure', '#Mean', '#Spread', '#Mean, free chain', '#Spread, free chain'], rows),
    note('Sizes are of the atoms, without their hydration layer. A spread is a standard deviation.'),
  );
}

export function distributionMethods({ distribution }: Summary): string[] {
  if (!distribution) return [];
  const { poolSize, effectiveSize, theta, chi2, rg } = distribution;
  const strength = theta
    ? `with the strength of the prior chosen by five-fold cross-validation (θ = ${theta}; effective size ${effectiveSize.toLocaleString('en')})`
    : 'but five-fold cross-validation supported no change';
  return [
    `A pool of ${poolSize.toLocaleString('en')} conformers was drawn by Monte Carlo sampling of the flexible torsions, under a coil's statistics, excluded volume and the restraints, without regard to the data.`,
    'Their curves were computed from residue-level beads, and corrected by those of all-atom models.',
    `The pool was reweighted by maximum entropy, ${strength}.`,
    `It had χ² = ${listed(chi2.map(figure))}, and a mean Rg of ${meanInWords(rg.mean)} against ${angstroms(rg.mean.pool)} before reweighting.`,
    distributionInWords(distribution).replace(' is ', ' was ').replace('cannot', 'could not'),
  ];
}
