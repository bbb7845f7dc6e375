// How a sentence names files and settings. A form and a command each have names of their own for them.

export type NeutronSetting = 'd2o' | 'deuteration' | 'resolution' | 'wavelengthSpread' | 'concentration';

export interface Terms {
  file(path: string): string;
  setting(key: 'qMin' | 'qMax' | 'minSuccesses' | 'unit' | 'subunits' | 'curves' | NeutronSetting): string;
  /** A clause that tells the user to make a choice. */
  choose(key: 'unit' | 'models' | 'numbering' | 'radiation' | 'resolution' | 'bends', value: string): string;
}

/** As in project.json. */
export const PROJECT_TERMS: Terms = {
  file: (path) => path,
  setting: (key) => (/[A-Z]/.test(key) ? key : `"${key}"`),
  choose: (key, value) =>
    ({
      unit: `set "unit" to "${value}"`,
      radiation: `set "radiation" to "${value}"`,
      resolution: `set "resolution" to "${value}"`,
      models: `set "models": "${value}"${value === 'all' ? ' for this subunit' : ''}`,
      bends: value === 'true' ? 'set "bends" to true, which finds its hinges' : 'remove "bends"',
      numbering: `set "numbering" to "${value}" in the project's "contacts"`,
    })[key],
};

/** For each code, its sentence. */
export type Sentences = Record<string, (values: never, terms: Terms) => string>;

/** The values of a sentence about a file. `file` comes to it already in the reader's terms. */
export type OfFile<Values = unknown> = Values & { file: string };

/** For text that was worded elsewhere, and is known to name these files. */
export const withFileNames = (text: string, files: readonly string[], terms: Terms): string =>
  files.reduce((named, file) => named.replaceAll(file, () => terms.file(file)), text);
