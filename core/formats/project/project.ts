// Reads and writes project.json.
import type * as z from 'zod';
import { UserError } from '../../errors';
import { checkSize, LIMITS } from '../../model/limits';
import { curveSchema, FORMAT_VERSION, projectSchema, smearingSchema, subunitSchema } from '../../model/settings';
import type { Project } from '../../model/settings';
import { PROGRAM } from '../../program';
import { decodeText } from '../text';
import { parseJson } from './json';
import { settingFault } from './setting-faults';

type Settings = Record<string, unknown>;

const LINE_WIDTH = 100;
const isGroup = (value: unknown): value is Settings => typeof value === 'object' && !!value && !Array.isArray(value);

/** Puts right the choices that differ from a valid one only in case, blanks or accents, such as "f" and "1/Å". */
function respell(value: unknown, issues: readonly z.core.$ZodIssue[]): void {
  const plain = (text: unknown): string =>
    String(text)
      .normalize('NFKD')
      .replace(/[\s\p{M}]/gu, '')
      .toLowerCase();
  for (const issue of issues) {
    if (issue.code !== 'invalid_value') continue;
    const path = issue.path.map(String);
    const [group, key] = [
      path.slice(0, -1).reduce((part, step) => part[step] as Settings, value as Settings),
      path[path.length - 1],
    ];
    if (typeof group[key] === 'string')
      group[key] = issue.values.find((valid) => plain(valid) === plain(group[key])) ?? group[key];
  }
}

/** By its name, such as the PREFIX.project.json of a dialog, or else by its content. It may still be damaged. */
export function looksLikeProject(name: string, bytes: Uint8Array): boolean {
  if (/(^|[./\\])project\.json$/i.test(name)) return true;
  if (!/\.json$/i.test(name) || bytes.length > LIMITS.settingsBytes) return false;
  try {
    return JSON.parse(decodeText(bytes, name)).subunits.some(({ file }: Settings) => typeof file === 'string');
  } catch {
    return false;
  }
}

export function parseProject(bytes: Uint8Array | string, fileName: string): Project {
  const text = decodeText(typeof bytes === 'string' ? new TextEncoder().encode(bytes) : bytes, fileName);
  checkSize(text.length, fileName, LIMITS.settingsBytes);
  if (!/\.json\b/i.test(fileName) && !/^\s*\{/.test(text)) {
    throw new UserError(
      `${fileName} is not a project. Give a project.json, which names the structures and the curves.`,
    );
  }
  const { value, lineOf } = parseJson(text, fileName);
  if (isGroup(value) && isGroup(value.verdict)) {
    throw new UserError(`${fileName} is the summary of a search, not a project. Give the project.json that was run.`);
  }
  const version = isGroup(value) ? value.formatVersion : undefined;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new UserError(
      `${fileName} has formatVersion ${version}, and ${PROGRAM.name} ${PROGRAM.version} reads up to formatVersion ${FORMAT_VERSION}. Open it with a newer ${PROGRAM.name}.`,
    );
  }
  respell(value, projectSchema.safeParse(value).error?.issues ?? []);
  const result = projectSchema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = settingFault(result.error, value);
  throw new UserError(`${fileName}, line ${lineOf(path)}: ${message}`);
}

/** The settings that differ from their defaults. A group that has no default stays, even when it is empty. */
function changed(settings: Settings, defaults: Settings): Settings {
  const entries = Object.entries(settings)
    .filter(([key, value]) => value !== undefined && JSON.stringify(value) !== JSON.stringify(defaults[key]))
    .map(([key, value]) => [key, isGroup(value) && isGroup(defaults[key]) ? changed(value, defaults[key]) : value]);
  return Object.fromEntries(entries);
}

/** JSON in which a group or a list of numbers takes one line if it fits. */
function layOut(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) {
    // Escaped, because reading drops a byte-order mark and takes the other two for line ends.
    return JSON.stringify(value).replace(/[\ufeff\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
  }
  const inner = `${indent}  `;
  const list = Array.isArray(value);
  const parts = Object.entries(value).map(([key, part]) => (list ? '' : `"${key}": `) + layOut(part, inner));
  const line = list ? `[${parts.join(', ')}]` : parts.length > 0 ? `{ ${parts.join(', ')} }` : '{}';
  if (indent && line.length <= LINE_WIDTH && !line.includes('\n') && !(list && value.some(isGroup))) return line;
  return `${list ? '[' : '{'}\n${parts.map((part) => inner + part).join(',\n')}\n${indent}${list ? ']' : '}'}`;
}

/** The oldest format that holds the settings, so that older releases still open all that they can run. */
function formatVersionOf(project: Project): Project['formatVersion'] {
  const { penalties, solvent, search, subunits, curves } = project;
  const usual = projectSchema.parse({ subunits: [{ file: '-' }], curves: [{ file: '-' }] });
  const sets = <T>(groups: readonly T[], defaults: T, ...keys: (keyof T)[]): boolean =>
    groups.some((group) => keys.some((key) => group[key] !== defaults[key]));
  const second = [
    sets([penalties], usual.penalties, 'interface'),
    sets([solvent], usual.solvent, 'exchange'),
    sets([project], usual, 'links', 'crossLinks'),
    sets([search], usual.search, 'states'),
    sets(subunits, usual.subunits[0], 'deuteration', 'residues', 'symmetry'),
    sets(
      curves,
      usual.curves[0],
      'components',
      'weight',
      'radiation',
      'd2o',
      'deuteration',
      'resolution',
      'wavelengthSpread',
      'concentration',
    ),
  ];
  const third = [
    sets([project], usual, 'disulfides', 'glycans', 'keepBonds', 'sequences', 'editWarnings', 'chainNames'),
    sets(subunits, usual.subunits[0], 'pae', 'iptm', 'bends', 'domains', 'alternatives'),
    !!project.crossLinks?.proteins,
  ];
  return third.includes(true) ? 3 : second.includes(true) ? 2 : 1;
}

/** The settings that a past search recorded. An auto search that names no interface weight ran without that score. */
export function recordedProject<T extends Partial<Project>>(project: T): T {
  const predates = project.search?.strategy !== 'classic' && project.penalties?.interface === undefined;
  return predates ? { ...project, penalties: { ...project.penalties, interface: 0 } } : project;
}

/** As a person would write it: the format's version, then only what differs from the defaults. */
export function formatProject(project: Project): string {
  const result = projectSchema.safeParse(project);
  if (!result.success) {
    throw new UserError(`The project cannot be saved: ${settingFault(result.error, project).message}`);
  }
  const { subunits, curves, contacts, links, disulfides, glycans } = result.data;
  const file = { file: '-' };
  const defaultsOf = (settings?: object): Settings => ({ ...settings, file: undefined });
  const tidy = {
    ...result.data,
    formatVersion: formatVersionOf({ ...result.data, links: links?.length ? links : undefined }),
    links: links?.length ? links.map((link) => changed(link, {})) : undefined,
    disulfides: disulfides?.map((disulfide) => changed(disulfide, {})),
    glycans: glycans?.map((glycan) => changed(glycan, {})),
    subunits: subunits.map(({ alternatives, ...subunit }) => ({
      ...changed(subunit, defaultsOf(subunitSchema.parse(file))),
      ...(alternatives && { alternatives: alternatives.map((one) => changed(one, {})) }),
    })),
    curves: curves.map(({ smearing, components, ...curve }) => ({
      ...changed(curve, defaultsOf(curveSchema.parse(file))),
      ...(components && { components: components.map((component) => changed(component, {})) }),
      ...(smearing && { smearing: changed(smearing, smearingSchema.parse({})) }),
    })),
    ...(result.data.crossLinks && { crossLinks: changed(result.data.crossLinks, {}) }),
    ...(contacts && { contacts: changed(contacts, defaultsOf(projectSchema.parse({ contacts: file }).contacts)) }),
  };
  return `${layOut(changed(tidy, { ...projectSchema.parse({}), formatVersion: undefined }), '')}\n`;
}
