// What a reweighted pool says of a flexible sample: its histograms with their errors, and how it differs from a free chain.
import type { Distribution, Histogram } from '../formats/project/summary';
import { effectiveSize } from '../maths/maximum-entropy';
import { dotProduct, mean, sum } from '../maths/numbers';
import type { Reweighting } from '../search/chains/reweight';
import type { CurveFit } from '../target/fit-curve';
import { listed, share } from '../wording';

/** All but its files. */
export type Distributed = Omit<Distribution, 'chi2' | 'fits' | 'quality' | 'fractions'> & {
  readonly curves: readonly CurveFit[];
};

const BINS = 30;
/** A share of a mean that the hydration layer and the coarse model leave open. By judgement. */
const LEAST_ERROR = 0.01;

const tidy = (value: number, digits: number): number => Number(value.toFixed(digits));

/** Without a reweighting, the fit is the pool. */
export function histogramOf(
  values: Float64Array,
  reweighting?: Pick<Reweighting, 'weights'> & Partial<Reweighting>,
): Histogram {
  const uniform = values.map(() => 1 / values.length);
  const { weights = uniform, jackknife = [], boldest = weights } = reweighting ?? {};
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const rough = Math.max(most - least, 0.3) / BINS;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const width = decade * [1, 2, 2.5, 5, 10].find((step) => step * decade >= rough)!;
  const first = Math.floor(least / width);
  const bins = Int32Array.from(values, (value) => Math.floor(value / width) - first);
  const count = Math.floor(most / width) - first + 1;
  /** The shares, the mean and the standard deviation. */
  function figuresOf(own: Float64Array): number[] {
    const [shares, middle] = [new Array<number>(count).fill(0), dotProduct(own, values)];
    let squares = 0;
    for (let i = 0; i < values.length; i++) {
      shares[bins[i]] += own[i];
      squares += own[i] * (values[i] - middle) ** 2;
    }
    return [...shares, middle, Math.sqrt(squares)];
  }
  const [pool, fit, bold, squared, ...folds] = [
    uniform,
    weights,
    boldest,
    weights.map((one) => one * one),
    ...jackknife,
  ].map(figuresOf);
  const [middle, deviation, effective] = [fit[count], fit[count + 1], effectiveSize(weights)];
  // From the noise, from the choice of the strength, and from the size of the pool.
  const sampled = [
    ...squared.slice(0, count),
    deviation ** 2 / effective + (LEAST_ERROR * middle) ** 2,
    deviation ** 2 / (2 * effective),
  ];
  const errors = fit.map((value, k) => {
    const own = folds.map((one) => one[k]);
    const noise = own.length > 0 ? (own.length - 1) * mean(own.map((one) => (one - mean(own)) ** 2)) : 0;
    return Math.sqrt(noise + (bold[k] - value) ** 2 + sampled[k]);
  });
  const momentAt = (k: number) => ({ pool: tidy(pool[k], 2), fit: tidy(fit[k], 2), error: tidy(errors[k], 2) });
  const [poolShares, fitShares, error] = [pool, fit, errors].map((all) =>
    all.slice(0, count).map((one) => tidy(one, 5)),
  );
  const edges = Array.from({ length: count + 1 }, (_, k) => tidy((first + k) * width, 3));
  return { edges, pool: poolShares, fit: fitShares, error, mean: momentAt(count), deviation: momentAt(count + 1) };
}

/** By judgement. A width counts as changed beyond this ratio, and two peaks as two if each has this share, and the dip is this deep. */
const [OTHER_WIDTH, LEAST_POPULATION, DIP] = [1.25, 0.12, 0.65];

function populationsIn({ edges, fit, error, mean: middle }: Histogram): Distribution['populations'] {
  const smooth = (values: readonly number[]): number[] =>
    values.map((value, k) => ((values[k - 1] ?? 0) + 2 * value + (values[k + 1] ?? 0)) / 4);
  const [heights, errors] = [smooth(smooth(fit)), smooth(error)];
  const dips = heights.flatMap((height, k) => {
    const peak = Math.min(Math.max(0, ...heights.slice(0, k)), Math.max(0, ...heights.slice(k + 1)));
    const below = sum(fit.slice(0, k));
    return height < DIP * peak && peak - height > errors[k] && Math.min(below, 1 - below) > LEAST_POPULATION
      ? { k, depth: height / peak }
      : [];
  });
  const [dip] = dips.sort((a, b) => a.depth - b.depth);
  if (!dip) return [{ rg: middle.fit, share: 1 }];
  return [
    [0, dip.k],
    [dip.k, fit.length],
  ].map(([first, end]) => {
    const own = fit.slice(first, end);
    return {
      rg: tidy(sum(own.map((value, k) => (value * (edges[first + k] + edges[first + k + 1])) / 2)) / sum(own), 1),
      share: tidy(sum(own), 2),
    };
  });
}

export function findingsIn(rg: Histogram): Pick<Distribution, 'size' | 'width' | 'populations'> {
  const { mean: middle, deviation } = rg;
  const differs = ({ pool, fit, error }: Histogram['mean']): boolean => Math.abs(fit - pool) > 2 * error;
  const ratio = deviation.fit / deviation.pool;
  return {
    size: !differs(middle) ? 'same' : middle.fit < middle.pool ? 'compact' : 'extended',
    width:
      !differs(deviation) || !(Math.max(ratio, 1 / ratio) > OTHER_WIDTH) ? 'same' : ratio < 1 ? 'narrower' : 'broader',
    populations: populationsIn(rg),
  };
}

type Found = Pick<Distribution, 'size' | 'width' | 'populations' | 'rg' | 'poolSize' | 'effectiveSize'>;

/** Follows "The sample is". Undefined where the data cannot tell it from a free chain. */
function differenceOf({ size, width }: Found): string | undefined {
  const parts = [size !== 'same' && `more ${size}`, width !== 'same' && `${width} in its sizes`].filter(
    (part) => part !== false,
  );
  return parts.length > 0 ? `${listed(parts)} than a free chain` : undefined;
}

export function distributionInWords(found: Found): string {
  const difference = differenceOf(found);
  return difference ? `The sample is ${difference}.` : 'The data cannot tell the sample from a free chain.';
}

/** Below this, a few conformers carry the fit. */
const FEW = 50;

export function describeDistribution(found: Found, chi2: number, poolChi2: number): string[] {
  const { rg, populations, poolSize, effectiveSize: effective } = found;
  const inWords = ({ fit, error }: Histogram['mean']): string => `${fit.toFixed(1)} ± ${error.toFixed(1)} Å`;
  return [
    `Its mean Rg is ${inWords(rg.mean)}, with a spread of ${inWords(rg.deviation)}. A free chain has ${rg.mean.pool.toFixed(1)} Å, with a spread of ${rg.deviation.pool.toFixed(1)} Å.`,
    ...(populations.length > 1
      ? [
          `It has two populations: ${listed(populations.map((one) => `${share(one.share, 0)} at an Rg of ${one.rg.toFixed(0)} Å`))}.`,
        ]
      : []),
    `Reweighting takes χ² from ${poolChi2.toFixed(2)} to ${chi2.toFixed(2)}, and leaves the worth of ${effective.toLocaleString('en')} of the pool's ${poolSize.toLocaleString('en')} conformers.`,
    ...(effective < FEW
      ? [
          'So few count that the sample lies at the edge of the pool, and the shape of its distribution is uncertain. It may have a structure that a free chain lacks.',
        ]
      : []),
  ];
}
