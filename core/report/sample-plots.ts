// What the plots of an ensemble and of a titration show, alike in the report and the app. Shares are in per cent.
import { formatCsv } from '../formats/csv';
import { subunitName } from '../formats/names';
import { componentName } from '../formats/project/mixture-words';
import type { Histogram, Summary } from '../formats/project/summary';
import { meanOverCurves } from '../model/dataset';
import type { Point } from './plot';

const BINS = 10;

/** The pool as a histogram, and each state at its Rg. */
export function rgDistribution({ flexibility, ensemble, distribution }: Summary): { pool: Point[]; states: Point[] } {
  const { poolRg, rg } = flexibility!;
  const states = ensemble?.states.map((state): Point => [state.rg, 100 * state.weight]) ?? [[rg, 100]];
  if (distribution) return { pool: sharesOf(distribution.rg).pool, states };
  const least = Math.min(...poolRg);
  const width = Math.max(0.2, (Math.max(...poolRg) - least) / (BINS - 1));
  const pool = Array.from({ length: poolRg.length > 0 ? BINS + 2 : 0 }, (_, k): Point => {
    const inBin = poolRg.filter((value) => Math.round((value - least) / width) === k - 1);
    return [least + (k - 1) * width, (100 * inBin.length) / poolRg.length];
  });
  return { pool, states };
}

export interface Measure {
  /** Such as "Rg", or the names of two subunits. */
  readonly name: string;
  readonly axis: string;
  readonly histogram: Histogram;
}

/** Rg, Dmax, and then the distances between subunits. */
export function measuresOf({ distribution, project }: Summary): Measure[] {
  const { rg, dMax, distances } = distribution!;
  const names = project.subunits.map(subunitName);
  const nameOf = (number: number): string =>
    names.indexOf(names[number - 1]) === names.lastIndexOf(names[number - 1]) ? names[number - 1] : `subunit ${number}`;
  return [
    { name: 'Rg', axis: 'Rg (Å)', histogram: rg },
    { name: 'Dmax', axis: 'Dmax (Å)', histogram: dMax },
    ...distances.map((histogram) => ({
      name: histogram.subunits.map(nameOf).join(' to '),
      axis: 'Distance between the centres (Å)',
      histogram,
    })),
  ];
}

/** At the middles of the bins. */
export function sharesOf({ edges, ...shares }: Histogram): Record<'pool' | 'fit' | 'error', Point[]> {
  const of = (values: readonly number[]): Point[] =>
    values.map((value, k) => [(edges[k] + edges[k + 1]) / 2, 100 * value]);
  return { pool: of(shares.pool), fit: of(shares.fit), error: of(shares.error) };
}

export const meanInWords = ({ fit, error }: Histogram['mean']): string =>
  `${fit.toFixed(1)} ± ${Math.max(0.1, error).toFixed(1)} Å`;

export const histogramCsv = ({ edges, pool, fit, error }: Histogram): string =>
  formatCsv(
    ['from', 'to', 'pool', 'fit', 'error'],
    pool.map((share, k) => [edges[k], edges[k + 1], share, fit[k], error[k]]),
  );

export interface Titration {
  /** Of the complex. */
  readonly name: string;
  /** By concentration, in mg/mL. */
  readonly points: { concentration: number; share: number; error: number }[];
  /** What the dissociation constant gives at those concentrations. */
  readonly law: Point[];
}

/** By the first model, for each series of more than one concentration. */
export function titrationsIn({ dissociation = [], project, models: [best] }: Summary): Titration[] {
  return dissociation
    .filter(({ curves }) => curves.length > 1)
    .map(({ curves, component, concentrations, expected }) => {
      const order = [...curves.keys()].sort((a, b) => concentrations[a] - concentrations[b]);
      const of = (values: number[][], k: number): number => 100 * values[curves[k] - 1][component - 1];
      return {
        name: componentName(project, project.curves[curves[0] - 1].components![component - 1]),
        points: order.map((k) => ({
          concentration: concentrations[k],
          share: of(best.fractions!, k),
          error: of(best.fractionErrors!, k),
        })),
        law: order.map((k): Point => [concentrations[k], 100 * expected[k]]),
      };
    });
}

export const statesCsv = ({ flexibility }: Summary): string =>
  formatCsv(
    ['states', 'chi2', 'demanded'],
    flexibility!.chi2.map((chi2, k) => [k + 1, meanOverCurves(chi2), k + 1 === flexibility!.states]),
  );

export const rgCsv = (summary: Summary): string =>
  formatCsv(
    ['of', 'rg', 'percent'],
    Object.entries(rgDistribution(summary)).flatMap(([kind, points]) => points.map((point) => [kind, ...point])),
  );

export const titrationCsv = ({ points, law }: Titration): string =>
  formatCsv(
    ['mgPerMl', 'percent', 'error', 'massAction'],
    points.map(({ concentration, share, error }, i) => [concentration, share, error, law[i][1]]),
  );
