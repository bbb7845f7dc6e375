// Messages about the inputs, and the help of the settings, speak of project.json. Beside a form, they should name what is on the screen.
import { worded, type Diagnostic } from '../../core/model/diagnostics';
import type { Terms } from '../../core/model/diagnostics/terms';
import { optionName, valueInWords } from './option-names';
import { settingAt, type Path } from './settings';

const SETTINGS: Record<string, Path> = {
  qMin: ['curves', 0, 'qMin'],
  qMax: ['curves', 0, 'qMax'],
  unit: ['curves', 0, 'unit'],
  radiation: ['curves', 0, 'radiation'],
  d2o: ['curves', 0, 'd2o'],
  deuteration: ['curves', 0, 'deuteration'],
  resolution: ['curves', 0, 'resolution'],
  wavelengthSpread: ['curves', 0, 'wavelengthSpread'],
  concentration: ['curves', 0, 'concentration'],
  models: ['subunits', 0, 'models'],
  numbering: ['contacts', 'numbering'],
  minSuccesses: ['annealing', 'minSuccesses'],
};

const titleOf = (key: string): string => (key in SETTINGS ? `“${settingAt(SETTINGS[key]).title}”` : key);

export const FORM_TERMS: Terms = {
  // The user did not choose the folder that a project keeps its copies in.
  file: (path) => path.replace(/^inputs\/(set-\d+\/)?/, ''),
  setting: titleOf,
  choose: (key, value) =>
    key === 'bends'
      ? value === 'true'
        ? 'find its hinges'
        : 'keep it rigid'
      : `set ${titleOf(key)} to “${optionName(key, value)}”${value === 'all' ? ' for this subunit' : ''}`,
};

export const inFormWords = (diagnostic: Diagnostic): string => worded(diagnostic, FORM_TERMS);

/** For the settings whose help explains codes that the form does not show. */
const HELP: Record<string, string> = {
  movement:
    'A fixed subunit stays as it starts. One on an axis, or on the diagonal (1, 1, 1), only shifts along it and turns about it.',
  position: 'Where the centre of the subunit starts.',
  subunits: 'Untick the subunits that a sample lacked, as for a curve of a part of the complex.',
  states:
    'How many conformations are fitted together. A flexible sample may need several; the search can take the fewest that the data demand.',
  unit: 'The unit of the first column of the file, as q = 4π sin θ/λ or as 2 sin θ/λ. “Automatic” goes by the file, then by the evidence.',
};

export function describeSetting(path: Path): string {
  const key = path.at(-1)!;
  return HELP[key] ?? settingAt(path).description.replace(/"(\w+)"/g, (_, value) => `“${valueInWords(key, value)}”`);
}

export const TARGET_HELP = 'The mean χ² plus the penalties for overlaps, gaps and unmet contacts. Lower is better.';
