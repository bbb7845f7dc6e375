// What the plots of an ensemble and of a titration show, alike in the report and the app. Shares are in per cent.
import { formatCsv } from '../formats/csv';
import { componentName } from '../formats/project/mixture-words';
import type { Summary } from '../formats/project/summary';
import { meanOverCurves } from '../model/dataset';
import type { Point } from './plot';

const BINS = 10;

/** The pool as a histogram, with an empty bin at each end, and each state at its Rg. */
export function rgDistribution({ flexibility, ensemble }: Summary): { pool: Point[]; states: Point[] } {
  const { poolRg, rg } = flexibility!;
  const least = Math.min(...poolRg);
  const width = Math.max(0.2, (Math.max(...poolRg) - least) / (BINS - 1));
  const pool = Array.from({ length: poolRg.length > 0 ? BINS + 2 : 0 }, (_, k): Point => {
    const inBin = poolRg.filter((value) => Math.round((value - least) / width) === k - 1);
    return [least + (k - 1) * width, (100 * inBin.length) / poolRg.length];
  });
  return { pool, states: ensemble?.states.map((state): Point => [state.rg, 100 * state.weight]) ?? [[rg, 100]] };
}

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
