// The files that a user gives, with each zip opened, and the models among them that can be ranked.
import { UserError } from '../errors';
import { filesInZip, isPredictionArchive } from '../formats/alphafold/archive';
import { folderOf, isSideFileName, isTemplate, modelNameOf } from '../formats/alphafold/file-names';
import { isStructureName } from '../formats/names';
import { looksLikeZip } from '../formats/zip-members';
import type { ReadFile } from '../run/load/file-cache';

export interface GivenFile {
  /** Its path. One from a zip starts with the zip's. */
  readonly name: string;
  read(): Promise<Uint8Array>;
  /** The folder or the zip that was given, where the file was not given by itself. */
  readonly source?: string;
  /** It lies in a folder within that. */
  readonly isNested?: boolean;
}

export const inNameOrder = (a: GivenFile, b: GivenFile): number =>
  a.name.localeCompare(b.name, 'en', { numeric: true });

/** A folder that holds all of a zip does not count as one within it. */
function filesOfZip(source: string, bytes: Uint8Array): GivenFile[] {
  const members = filesInZip({ name: source, bytes });
  const folders = members.map(({ path }) => folderOf(path));
  const top = folders.reduce((a, b) => (b.length < a.length ? b : a));
  const isWrapped = folders.every((folder) => folder.startsWith(top));
  return members
    .map(({ path, read }, i) => ({
      name: `${source}/${path}`,
      read: async () => read(),
      source,
      isNested: folders[i] !== (isWrapped ? top : ''),
    }))
    .sort(inNameOrder);
}

/** Each zip of structures gives way to its files. A file that cannot be read stays, and says why when it is used. */
export async function withZipsOpened(files: readonly GivenFile[]): Promise<GivenFile[]> {
  const opened: GivenFile[] = [];
  for (const file of files) {
    const mayBeZip = !file.source && !isStructureName(file.name);
    const bytes = mayBeZip ? await file.read().catch(() => undefined) : undefined;
    if (bytes && isPredictionArchive(bytes)) opened.push(...filesOfZip(file.name, bytes));
    else opened.push(bytes && looksLikeZip(bytes) ? { ...file, read: async () => bytes } : file);
  }
  return opened;
}

/** Within a folder's folders only the models of a prediction count, and not its templates. */
export const isModelFile = ({ name, isNested }: Pick<GivenFile, 'name' | 'isNested'>): boolean =>
  isStructureName(name) && !(isNested && (isTemplate(name) || !modelNameOf(name)));

/** AlphaFold 3 copies its best sample into the folder above them. */
export function withoutCopies<T extends { readonly name: string }>(models: readonly T[]): T[] {
  const samples = models.filter(({ name }) => /seed-\d+_sample-\d+[/\\]/.test(name));
  const folders = new Set(samples.map(({ name }) => modelNameOf(name)?.folder));
  return models.filter(({ name }) => !(name.endsWith('_model.cif') && folders.has(folderOf(name))));
}

/** All the models, with what lies beside them passed over. A file that was given by itself is otherwise meant as a model. */
export async function modelsAmong(given: readonly GivenFile[]): Promise<GivenFile[]> {
  const files = await withZipsOpened(given);
  const hasModels = files.some(({ name }) => modelNameOf(name));
  const isBeside = ({ name }: GivenFile): boolean =>
    hasModels && (isSideFileName(name) || /\.(?:json|np[yz]|csv)$/i.test(name));
  const models = files.filter((file) => (file.source ? isModelFile(file) : !isBeside(file)));
  const empty = files.find(({ source }) => source && !models.some((model) => model.source === source));
  if (empty) throw noModelsIn(empty.source!);
  return withoutCopies(models);
}

export const noModelsIn = (source: string): UserError =>
  new UserError(
    `${source} holds no .pdb or .cif file. Folders within it are searched only for the models of a prediction: give others by name.`,
  );

/** Reads these files by their names, and any other through `otherwise`. */
export const readerOf =
  (files: readonly GivenFile[], otherwise: ReadFile): ReadFile =>
  (path) =>
    files.find(({ name }) => name === path)?.read() ?? otherwise(path);
