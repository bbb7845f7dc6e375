// Messages about the inputs speak of project.json. Beside a form, they should name what is on the screen.
import { optionName } from './option-names';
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
