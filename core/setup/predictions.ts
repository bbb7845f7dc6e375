// Finds the files that are alternative models of one prediction, and the errors that go with the first of them.
import { isTemplate, modelNameOf, type ModelName } from '../formats/alphafold/file-names';
import { isPrediction } from '../formats/alphafold/pae';
import { baseName, isStructureName, type NamedBytes } from '../formats/names';
import type { FileKind } from '../formats/recognise-file';
import { readStructure } from '../formats/structure/read-structure';
import { decodeText } from '../formats/text';
import { warningOf, type Diagnostic } from '../model/diagnostics';
import type { GivenFile } from './given-files';
import { looksPredicted } from '../model/structure/plddt';
import { namesakesFirst } from './sort-files';

/** Its models, the best or else the first of them first. */
export type Prediction = GivenFile[];

const textOf = async (file: GivenFile): Promise<string> => decodeText(await file.read(), file.name);

/** The names of the residues, which is quicker to find than the whole structure of each of a hundred models. */
export const residuesIn = (text: string): string =>
  Array.from(
    text.matchAll(/^(?:ATOM|HETATM).*?\s"?(?:CA|C1')"?\s+(?:\.\s+)?([A-Z]\w{0,3})\s/gm),
    ([, name]) => name,
  ).join();

export async function hasPlddt(bytes: Uint8Array, name: string): Promise<boolean> {
  const text = decodeText(bytes, name);
  if (isPrediction(text, name)) return true;
  // A structure that cannot be read says so when it is loaded.
  const reading = await readStructure(bytes, name).catch(() => undefined);
  return !!reading && looksPredicted(reading.structure, text);
}

export const isPredicted = (file: GivenFile): Promise<boolean> =>
  file
    .read()
    .then((bytes) => hasPlddt(bytes, file.name))
    .catch(() => false);

const NAMES_ERRORS = /pae|aligned_error|full_data|confidences|scores/i;

const isErrorsName = ({ name }: GivenFile): boolean => /\.(?:json|np[yz])(?:\.gz)?$/i.test(name);

/**
 * Models are of one prediction if their names say so and their sequences are the same. A name that anyone might choose, such as
 * "kinase_model_1", needs a further sign, since two such files may well be meant as two subunits.
 */
export async function predictionsAmong(files: readonly GivenFile[]): Promise<Prediction[]> {
  const groups: { models: (GivenFile & ModelName)[]; residues?: string }[] = [];
  for (const file of files.filter(({ name }) => isStructureName(name) && !isTemplate(name))) {
    const named = modelNameOf(file.name);
    if (!named) continue;
    // Nobody has picked the files of a program's own folder, so their names suffice. One that cannot be read says so later.
    const residues =
      file.source && named.isOfProgram ? undefined : await textOf(file).then(residuesIn, () => file.name);
    const group = groups.find(
      (one) =>
        (one.residues ?? residues) === (residues ?? one.residues) &&
        one.models.every(({ folder, job }) => folder === named.folder && (job === named.job || !job || !named.job)),
    );
    if (group) group.models.push({ ...file, ...named });
    else groups.push({ models: [{ ...file, ...named }], residues });
  }
  const predictions: Prediction[] = [];
  for (const { models } of groups) {
    const [first] = models.sort((a, b) => a.order - b.order);
    const hasErrors = files.some(
      (file) => file.source === first.source && isErrorsName(file) && NAMES_ERRORS.test(baseName(file.name)),
    );
    if (models.some(({ isOfProgram }) => isOfProgram) || hasErrors || (await isPredicted(first)))
      predictions.push(models.map(({ name }) => files.find((file) => file.name === name)!));
  }
  return predictions;
}

/** AlphaFold 2 names its errors after the network that made a model, and lists those by rank in ranking_debug.json. */
async function originalName({ name }: GivenFile, files: readonly GivenFile[]): Promise<string> {
  const [, folder, rank] = /^(.*)ranked_(\d+)\.\w+$/.exec(name) ?? [];
  const ranking = files.find((file) => file.name === `${folder}ranking_debug.json`);
  const [, order = ''] = (ranking && /"order"\s*:\s*\[([^\]]*)/.exec(await textOf(ranking))) ?? [];
  const network = order.match(/[\w-]+/g)?.[Number(rank)];
  return network ? `${folder}${network}.pdb` : name;
}

/** Of the files that may hold errors, those of this prediction: the likeliest to be of its first model come first. */
export async function errorsOf(prediction: Prediction, files: readonly GivenFile[]): Promise<GivenFile[]> {
  const { source } = prediction[0];
  const beside = files.filter((file) => file.source === source);
  const models = beside.filter(({ name }) => isStructureName(name) && !isTemplate(name));
  // Where names tell nothing, the errors are left to any other structure.
  const rivals = [...models.filter((model) => !prediction.includes(model)), ...prediction];
  const own = beside.filter((file) => isErrorsName(file) && prediction.includes(namesakesFirst(file.name, rivals)[0]));
  return namesakesFirst(await originalName(prediction[0], beside), own);
}

/** Different predictions of one sequence whose names do not connect them. They may be meant as copies, and so all stay. */
export async function unlinkedModels(files: readonly (NamedBytes & FileKind)[]): Promise<Diagnostic[]> {
  const bySequence = new Map<string, Map<string, NamedBytes>>();
  for (const file of files.filter(({ kind }) => kind === 'structure')) {
    const text = decodeText(file.bytes, file.name);
    const residues = residuesIn(text);
    bySequence.set(residues, (bySequence.get(residues) ?? new Map()).set(text, file));
  }
  const remarks: Diagnostic[] = [];
  for (const [first, ...others] of Array.from(bySequence.values(), (byText) => [...byText.values()])) {
    if (
      others.length > 0 &&
      (await hasPlddt(first.bytes, first.name)) &&
      (await hasPlddt(others[0].bytes, others[0].name))
    )
      remarks.push(warningOf('models-as-copies', { names: [first, ...others].map(({ name }) => baseName(name)) }));
  }
  return remarks;
}
