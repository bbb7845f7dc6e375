// Errors, warnings and notes as plain data. The other files of this folder word them, a topic in each.
import { isUserError, UserError } from '../../errors';
import { BENDING } from './bending';
import { CONTACTS } from './contacts';
import { CROSS_LINKS } from './cross-links';
import { CURVE_FILES } from './curve-files';
import { CURVES } from './curves';
import { DIALOG } from './dialog';
import { LINKS } from './links';
import { MIXTURES } from './mixtures';
import { MOLECULES } from './molecules';
import { NEUTRONS } from './neutrons';
import { NEW_PROJECT } from './new-project';
import { RESULTS } from './results';
import { SETTINGS } from './settings';
import { STRUCTURES } from './structures';
import { PROJECT_TERMS, withFileNames, type Terms } from './terms';

const SENTENCES = {
  /** Worded where it arose: a reader's error, or a warning that was stored without a code. */
  text: ({ text }: { text: string }) => text,
  ...CURVE_FILES,
  ...CURVES,
  ...NEUTRONS,
  ...MIXTURES,
  ...LINKS,
  ...BENDING,
  ...MOLECULES,
  ...STRUCTURES,
  ...CONTACTS,
  ...CROSS_LINKS,
  ...SETTINGS,
  ...RESULTS,
  ...DIALOG,
  ...NEW_PROJECT,
};

type Code = keyof typeof SENTENCES;
type ValuesOf<C extends Code> =
  Parameters<(typeof SENTENCES)[C]> extends [infer Values, ...unknown[]] ? Values : unknown;

export type JsonPath = readonly (string | number)[];

export interface Diagnostic {
  /** Results store it, so a code keeps its meaning and its values. */
  readonly code: Code;
  /** An error stops a search, a warning is a doubt, and a note is a choice made in reading. */
  readonly severity: 'error' | 'warning' | 'note';
  /** The setting that it is about, such as ['curves', 0, 'file'], or empty. */
  readonly path: JsonPath;
  readonly file?: string;
  readonly values: object;
  /** A value for the setting at `path` that follows the advice. */
  readonly fix?: number;
  /** In the terms of project.json. */
  readonly message: string;
}

type Unworded = Omit<Diagnostic, 'message'>;
type Place = Partial<Pick<Diagnostic, 'path' | 'file' | 'fix'>>;

function sentenceOf({ code, file, values }: Unworded, terms: Terms): string {
  const sentence = SENTENCES[code] as (values: object, terms: Terms) => string;
  return sentence({ ...values, file: file && terms.file(file) }, terms);
}

const withMessage = (found: Unworded): Diagnostic => ({ ...found, message: sentenceOf(found, PROJECT_TERMS) });

/** Its sentence in other terms. Plain text, or a code from a later version, changes only in the name of its file. */
export function worded(found: Diagnostic, terms: Terms): string {
  const { code, file, message } = found;
  if (code !== 'text' && Object.hasOwn(SENTENCES, code)) return sentenceOf(found, terms);
  return file ? withFileNames(message, [file], terms) : message;
}

const ofSeverity =
  (severity: Diagnostic['severity']) =>
  <C extends Code>(code: C, { path = [], file, fix, ...values }: ValuesOf<C> & Place): Diagnostic =>
    withMessage({ code, severity, path, file, values, fix });

export const errorOf = ofSeverity('error');
export const warningOf = ofSeverity('warning');
export const noteOf = ofSeverity('note');

/** The same, as they concern the setting at `path` or one within it. */
export const under = (path: JsonPath, diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.map((found) => ({ ...found, path: [...path, ...found.path] }));

/** A reader's findings beside the setting that names its file, the warnings first. */
export const beside = (path: JsonPath, diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  under(path, diagnostics).sort((a, b) => Number(a.severity === 'note') - Number(b.severity === 'note'));

/** One about a fit, where several curves are fitted and it must name its own. */
export const naming = (file: string, diagnostic: Diagnostic): Diagnostic => withMessage({ ...diagnostic, file });

export interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}

/** As JSON output and the exported API list them. */
export function remarksOf(diagnostics: readonly Diagnostic[], terms = PROJECT_TERMS): Remarks {
  const sentences = (kind: Diagnostic['severity']): string[] =>
    diagnostics.filter(({ severity }) => severity === kind).map((found) => worded(found, terms));
  return { notes: sentences('note'), warnings: sentences('warning') };
}

/** As the terminal and the logs show them. */
export function remarkLines(diagnostics: readonly Diagnostic[], terms = PROJECT_TERMS): string[] {
  const { notes, warnings } = remarksOf(diagnostics, terms);
  return [...notes.map((text) => `Note: ${text}`), ...warnings.map((text) => `Warning: ${text}`)];
}

/** An error that can still be worded in other terms, in the thread that threw it. */
export class Refusal extends UserError {
  constructor(
    readonly diagnostic: Diagnostic,
    terms = PROJECT_TERMS,
  ) {
    super(worded(diagnostic, terms));
  }
}

export const distinct = (diagnostics: readonly Diagnostic[]): Diagnostic[] => [
  ...new Map(diagnostics.map((found) => [found.message, found])).values(),
];

/** The notes and warnings, each once. Throws the first error, if there is one. */
export function remarksOrThrow(diagnostics: readonly Diagnostic[], terms = PROJECT_TERMS): Diagnostic[] {
  const fault = diagnostics.find(({ severity }) => severity === 'error');
  if (fault) throw new Refusal(fault, terms);
  return distinct(diagnostics);
}

/** The result of some work; or, for bad input, undefined and an error at that place. */
export async function attempt<T>(
  diagnostics: Diagnostic[],
  { path, file }: Pick<Diagnostic, 'path' | 'file'>,
  work: () => T | Promise<T>,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (thrown) {
    if (!isUserError(thrown)) throw thrown;
    const found = thrown instanceof Refusal ? thrown.diagnostic : errorOf('text', { file, text: thrown.message });
    diagnostics.push({ ...found, path });
    return undefined;
  }
}
