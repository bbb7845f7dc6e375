// A project's settings as a flat list in words, for showing and comparing runs.
import { usedSettings } from '../../core/model/plan';
import type { Project } from '../../core/model/settings';
import { valueInWords } from '../forms/option-names';
import { settingAt, type Path } from '../forms/settings';

interface ListedSetting {
  readonly name: string;
  /** In words, with poses rounded. */
  readonly value: string;
  readonly json: string;
  readonly isDefault: boolean;
}

const UNLISTED = [
  '$schema',
  'formatVersion',
  'name',
  'sequences',
  'pae',
  'iptm',
  'alternatives',
  'editWarnings',
  'proteins',
];
const ITEMS: Record<string, string> = {
  subunits: 'Subunit',
  curves: 'Curve',
  links: 'Link',
  components: 'Component',
  disulfides: 'Disulfide',
  glycans: 'Glycan',
};

function listAt(path: Path, node: unknown, prefix: string): ListedSetting[] {
  const key = path.at(-1)!;
  if (node === undefined || node === '' || UNLISTED.includes(key as string)) return [];
  if (key in ITEMS && (path.length === 1 || key === 'components')) {
    return (node as object[]).flatMap((item, i) => {
      const name = `${prefix}${ITEMS[key]} ${i + 1}`;
      const listed = listAt([...path, i], item, `${name}: `);
      return listed.length > 0 ? listed : { name, value: 'The whole complex', json: '{}', isDefault: false };
    });
  }
  const setting = settingAt(path);
  if (setting.properties) {
    return Object.keys(setting.properties).flatMap((name) =>
      listAt([...path, name], (node as Record<string, unknown>)[name], prefix),
    );
  }
  const shown = Array.isArray(node)
    ? node.map((part) => (typeof part === 'number' ? Number(part.toFixed(2)) : part))
    : node;
  const json = JSON.stringify(node);
  const value =
    valueInWords(key, shown) + (setting.unit && typeof node !== 'string' ? ` ${setting.unit}`.replace(' °', '°') : '');
  return [{ name: prefix + setting.title, value, json, isDefault: json === JSON.stringify(setting.default) }];
}

/** Without those that the project's strategy does not use. */
export const listSettings = (project: Project): ListedSetting[] => listAt([], usedSettings(project), '');

/** Each as its name, its value in `a` and its value in `b`. */
export function differingSettings(a: Project, b: Project): [string, string, string][] {
  const [first, second] = [a, b].map(
    (project) => new Map(listSettings(project).map((setting) => [setting.name, setting])),
  );
  return [...new Set([...first.keys(), ...second.keys()])]
    .filter((name) => first.get(name)?.json !== second.get(name)?.json)
    .map((name) => [name, first.get(name)?.value ?? 'not set', second.get(name)?.value ?? 'not set']);
}
