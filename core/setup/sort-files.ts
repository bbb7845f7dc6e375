// Which of a user's files play which part in a project, and which belong together.
import { folderOf } from '../formats/alphafold/file-names';
import { stemOf } from '../formats/names';
import type { FileKind } from '../formats/recognise-file';
import { curveSchema, type CurveSettings } from '../model/settings';

type Recognised = FileKind & { readonly name: string };

/** In shared words. */
const IN_ONE_FOLDER = 0.5;

const keyOf = (name: string): string => stemOf(name).toLowerCase();
const wordsOf = (name: string): string[] => keyOf(name).split(/[^\p{L}\p{N}]+/u);

export const namesOfKind = (files: readonly Recognised[], kind: FileKind['kind']): string[] =>
  files.filter((file) => file.kind === kind).map(({ name }) => name);

/** The structure that amplitudes name, here or among those `present` in the project, is no subunit of its own. */
export function subunitFiles(files: readonly Recognised[], present: readonly Recognised[] = []): string[] {
  const companions = [...files, ...present].flatMap(({ name, structureName }) =>
    structureName === undefined ? [] : [structureName, name].map(keyOf),
  );
  return files
    .filter(({ name, kind }) => kind === 'amplitudes' || (kind === 'structure' && !companions.includes(keyOf(name))))
    .map(({ name }) => name);
}

/** Each word counts as often as both names have it, and so does each pair of words, which tells rank 1 from model 1. */
function likeness(a: string, b: string): number {
  const [own, others] = [a, b].map((name) => {
    const words = wordsOf(name);
    return [...words, ...words.slice(1).map((word, i) => `${words[i]} ${word}`)];
  });
  const { length: shared } = own.flatMap((word) =>
    others.includes(word) ? others.splice(others.indexOf(word), 1) : [],
  );
  return (folderOf(a) === folderOf(b) ? IN_ONE_FOLDER : 0) + shared - (shared > 0 ? others.length / 100 : 0);
}

/** Those whose names share most with this one come first. Only that tells two predictions of one length apart. */
export function namesakesFirst<T extends { readonly name: string }>(name: string, files: readonly T[]): T[] {
  return files
    .map((file) => ({ file, score: likeness(name, file.name) }))
    .sort((a, b) => b.score - a.score)
    .map(({ file }) => file);
}

/** A curve is of X-rays unless its file is surely of neutrons. Where it only may be, the check of the project asks. */
export const curvesAmong = (files: readonly Recognised[]): CurveSettings[] =>
  files
    .filter(({ kind }) => kind === 'curve')
    .map(({ name, radiation }) =>
      curveSchema.parse({ file: name, radiation: radiation?.isSure ? radiation.radiation : undefined }),
    );
