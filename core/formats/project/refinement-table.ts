// The models that a refinement was given, as a table for the terminal, the report and the app.
import { baseName } from '../names';
import type { ModelStart, Summary } from './summary';

export const nameOfStart = ({ file, model }: Pick<ModelStart, 'file' | 'model'>): string =>
  `${baseName(file)}${model ? `, model ${model}` : ''}`;

const figures = (chi2: readonly number[]): string => chi2.map((value) => value.toFixed(2)).join(' ');

/** The headings, and then a row for each. Nothing where only one was given. */
export function alternativeRows({ refinement, models }: Summary): string[][] {
  const all = refinement?.alternatives ?? [];
  if (all.length < 2) return [];
  const columns: Record<string, (one: (typeof all)[number]) => string | undefined> = {
    'Given model': nameOfStart,
    'χ²': ({ chi2 }) => figures(chi2),
    pLDDT: ({ plddt }) => plddt?.toFixed(0),
    ipTM: ({ iptm }) => iptm?.toFixed(2),
    Group: ({ group }) => `${group}`,
    'Led to model': ({ file, model }) =>
      models.flatMap(({ start }, k) => (start?.file === file && start.model === model ? k + 1 : [])).join(', '),
  };
  const shown = Object.entries(columns).filter(([, cell]) => all.some(cell));
  return [shown.map(([heading]) => heading), ...all.map((one) => shown.map(([, cell]) => cell(one) || '–'))];
}
