// Messages about the inputs, and the help of the settings, speak of project.json. Beside a form, they should name what is on the screen.
import { optionName, valueInWords } from './option-names';
import { settingAt, type Path } from './settings';

const SETTINGS: Record<string, Path> = {
  qMin: ['curves', 0, 'qMin'],
  qMax: ['curves', 0, 'qMax'],
  unit: ['curves', 0, 'unit'],
  models: ['subunits', 0, 'models'],
  numbering: ['contacts', 'numbering'],
  minSuccesses: ['annealing', 'minSuccesses'],
};

const titleOf = (key: string): string => `“${settingAt(SETTINGS[key]).title}”`;

export function inFormWords(message: string): string {
  return message
    .replace(/(?<![\w/])inputs\/(set-\d+\/)?/g, '')
    .replace(/ in the project's "contacts"/g, '')
    .replace(
      /"(unit|models|numbering)"(?::| to) "([^"]+)"/g,
      (_, key, to) => `${titleOf(key)} to “${optionName(key, to)}”`,
    )
    .replace(/"(unit)"|\b(qMin|qMax|minSuccesses)\b/g, (_, quoted, bare) => titleOf(quoted ?? bare))
    .replace(/"(subunits|curves)"/g, '$1');
}

/** The number to which a message advises setting `key`, if it does. */
export function advisedValue(message: string, key: string | number): number | undefined {
  const [, named, value] = /\bset (\w+) to (\d*\.?\d+(?:e-?\d+)?)\.$/i.exec(message) ?? [];
  return named === key ? Number(value) : undefined;
}

/** For the settings whose help explains codes that the form does not show. */
const HELP: Record<string, string> = {
  movement:
    'A fixed subunit stays as it starts. One on an axis, or on the diagonal (1, 1, 1), only shifts along it and turns about it.',
  position: 'Where the centre of the subunit starts.',
  subunits: 'Untick the subunits that a sample lacked, as for a curve of a part of the complex.',
  unit: 'The unit of the first column of the file, as q = 4π sin θ/λ or as 2 sin θ/λ. “Automatic” goes by the file, then by the evidence.',
};

export function describeSetting(path: Path): string {
  const key = path.at(-1)!;
  return HELP[key] ?? settingAt(path).description.replace(/"(\w+)"/g, (_, value) => `“${valueInWords(key, value)}”`);
}

export const TARGET_HELP =
  'What the search lowers: the mean χ² plus the penalties for overlaps, gaps and unmet contacts.';
