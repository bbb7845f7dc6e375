// Alternative models of one sample among a user's files, each with the errors and the ipTM that its program wrote beside it.
import { isUserError, UserError } from '../errors';
import { filesInZip } from '../formats/alphafold/archive';
import { folderOf, isSideFileName } from '../formats/alphafold/file-names';
import { baseName, isStructureName, type NamedBytes } from '../formats/names';
import { readNumpy } from '../formats/numpy';
import { recogniseFile } from '../formats/recognise-file';
import { decodeText } from '../formats/text';
import { looksLikeZip } from '../formats/zip-members';
import type { SubunitSettings } from '../model/settings';
import { isModelFile, withoutCopies, withZipsOpened, type GivenFile } from './given-files';
import { errorsOf, predictionsAmong } from './predictions';

type Source = Pick<SubunitSettings, 'file' | 'pae' | 'iptm'>;

export interface Alternatives {
  /** Of the one subunit that they make. */
  readonly settings: Source & Pick<SubunitSettings, 'bends' | 'alternatives'>;
  /** Under the names that it gives them. */
  readonly files: NamedBytes[];
  /** What is no part of a model or a prediction. */
  readonly others: GivenFile[];
}

const isScores = ({ name }: GivenFile): boolean => /\.(?:json|np[yz])(?:\.gz)?$/i.test(name);

/** Chai writes it as an array of an .npz, and the others as JSON. */
function iptmIn(bytes: Uint8Array, name: string): number | undefined {
  const array = looksLikeZip(bytes) && filesInZip({ name, bytes }).find(({ path }) => path === 'iptm.npy');
  const value = array
    ? readNumpy(array.read(), name)?.at(0)
    : /\.json/i.test(name)
      ? /"iptm"\s*:\s*([\d.]+)/.exec(decodeText(bytes, name))?.[1]
      : undefined;
  // A single chain is given 0.
  return Number(value) > 0 && Number(value) <= 1 ? Number(Number(value).toFixed(3)) : undefined;
}

/** A file that cannot be read as either is one of the many others that programs write. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isUserError(error)) return undefined;
    throw error;
  }
}

/** ColabFold keeps each model as it was before its relaxation too. */
const withoutUnrelaxed = (models: readonly GivenFile[]): GivenFile[] =>
  models.filter(
    ({ name }) =>
      !name.includes('unrelaxed_') || !models.some((other) => other.name === name.replace('unrelaxed_', 'relaxed_')),
  );

export async function alternativesAmong(given: readonly GivenFile[]): Promise<Alternatives> {
  const all = await withZipsOpened(given);
  const isModel = async (file: GivenFile): Promise<boolean> =>
    file.source || isStructureName(file.name)
      ? isModelFile(file)
      : file.read().then((bytes) => unlessUnreadable(() => recogniseFile(file.name, bytes).kind) === 'structure');
  const found = await Promise.all(all.map(isModel));
  const models = withoutUnrelaxed(withoutCopies(all.filter((_, k) => found[k])));
  if (models.length === 0)
    throw new UserError(
      'None of these files is a structure. Give PDB or mmCIF files, or the folder or zip of a prediction.',
    );
  const files: NamedBytes[] = [];
  async function kept(file: GivenFile, among: readonly GivenFile[]): Promise<string> {
    const base = baseName(file.name);
    const isShared = among.some((other) => other !== file && baseName(other.name) === base);
    const wanted = isShared ? `${baseName(folderOf(file.name).slice(0, -1))}_${base}` : base;
    const name = files.some((one) => one.name === wanted) ? `${files.length + 1}_${wanted}` : wanted;
    files.push({ name, bytes: await file.read() });
    return name;
  }
  // Models that are not refined must not take another's errors.
  const beside = all.filter((file, k) => !found[k] || models.includes(file));
  const sources: Source[] = [];
  for (const model of models) {
    const source: Source = { file: await kept(model, models) };
    for (const file of await errorsOf([model], beside)) {
      if (source.pae && source.iptm) break;
      const bytes = await file.read();
      source.iptm ??= unlessUnreadable(() => iptmIn(bytes, file.name));
      if (!source.pae && unlessUnreadable(() => recogniseFile(file.name, bytes).kind) === 'pae')
        source.pae = await kept(file, all);
    }
    sources.push(source);
  }
  const outputs = new Set((await predictionsAmong(all)).map(([{ source }]) => source));
  const isBeside = (file: GivenFile): boolean =>
    isScores(file) ||
    !!file.isNested ||
    (outputs.has(file.source) && (isSideFileName(file.name) || /\.csv$/i.test(file.name)));
  const [first, ...alternatives] = sources;
  return {
    settings: { ...first, bends: true, ...(alternatives.length > 0 && { alternatives }) },
    files,
    others: all.filter((file, k) => !found[k] && !isBeside(file)),
  };
}
