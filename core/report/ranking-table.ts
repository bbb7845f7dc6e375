// The table of a ranking of finished models. The screen shows these rows, and the saved file has the same.
import { formatCsv } from '../formats/csv';
import type { RankedStructure, Ranking } from '../run/rank-structures';

/** The mixture has only the first few of a model's values. */
export interface RankingRow
  extends
    Pick<RankedStructure, 'name' | 'chi2' | 'pValue' | 'rg'>,
    Partial<Pick<RankedStructure, 'rank' | 'atomsRg' | 'massKDa' | 'competitive' | 'group'>> {
  /** Its place among the ranking's `fits`. */
  readonly fit: number;
  /** Of the mass. Absent where no mixture is needed, since the shares then fit nothing but noise. */
  readonly fraction?: number;
}

/** The mixture, if one is needed, and then the models from the best down. */
export function rankingRows({ models, mixture }: Pick<Ranking, 'models' | 'mixture'>): RankingRow[] {
  const rows = models
    .map((model, i) => ({ ...model, fit: i, fraction: mixture.needed ? mixture.fractions[i] : undefined }))
    .sort((a, b) => a.rank - b.rank);
  return mixture.needed ? [{ ...mixture, name: 'Their best mixture', fit: models.length, fraction: 1 }, ...rows] : rows;
}

const COLUMNS = ['rank', 'chi2', 'pValue', 'rg', 'massKDa', 'competitive', 'group', 'fraction', 'atomsRg'] as const;

export const rankingCsv = (rows: readonly RankingRow[]): string =>
  formatCsv(
    ['model', ...COLUMNS],
    rows.map((row) => [row.name, ...COLUMNS.map((key) => row[key])]),
  );
