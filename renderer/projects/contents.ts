// What a project holds, in a few words.
import type { TrashEntry } from '../../core/api/types';
import { counted } from '../../core/wording';
import { searches } from '../ui/format';

type Contents = Pick<TrashEntry, 'subunits' | 'symmetry' | 'curves' | 'runs' | 'description'>;

export function contentsInWords(
  { subunits, symmetry, curves = 0, runs = 0, description }: Contents,
  folder?: string | false,
): string {
  const counts =
    subunits === undefined ? [] : [counted(subunits, 'subunit'), symmetry, counted(curves, 'curve'), searches(runs)];
  // The description comes last, since a long one is cut off.
  return [...counts, folder, description].filter(Boolean).join(' · ');
}
