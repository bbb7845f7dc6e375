// From whatever a user gives at once, folders and zips among it, to the files that a project can use.
import { isUserError, UserError } from '../errors';
import { isSideFileName, isTemplate } from '../formats/alphafold/file-names';
import { readPae, SideFile } from '../formats/alphafold/pae';
import { baseName, stemOf, type NamedBytes } from '../formats/names';
import { recogniseFile, type FileKind } from '../formats/recognise-file';
import { readSequences } from '../formats/sequence/read-sequences';
import { decodeText } from '../formats/text';
import { noteOf, warningOf, type Diagnostic } from '../model/diagnostics';
import { listed } from '../wording';
import { withZipsOpened, type GivenFile } from './given-files';
import { errorsOf, isPredicted, predictionsAmong, unlinkedModels, type Prediction } from './predictions';
import { namesakesFirst } from './sort-files';

export type Recognised = NamedBytes & FileKind;

export interface Gathered {
  readonly files: Recognised[];
  /** Why each of the files that were given by themselves cannot be used. */
  readonly faults: string[];
  readonly remarks: Diagnostic[];
}

type Found = Recognised & Pick<GivenFile, 'source'>;

async function recognised({ name, read, source }: GivenFile): Promise<Found | UserError> {
  try {
    const bytes = await read();
    return { name, bytes, source, ...recogniseFile(name, bytes) };
  } catch (error) {
    if (isUserError(error)) return error;
    throw error;
  }
}

/** Each job in a zip or a folder may be a subunit or a trial of its own, and nothing tells which. Models that were picked are subunits. */
function refuseSeveral(predictions: readonly Prediction[]): void {
  const jobs = predictions.filter(([first, second]) => first.source && (second || first.isNested));
  for (const [{ source }] of jobs) {
    const names = jobs.filter(([model]) => model.source === source).map(([{ name }]) => baseName(name));
    if (names.length < 2) continue;
    throw new UserError(
      `${source} holds ${names.length} predictions, such as ${listed(names.slice(0, 2))}. Give the files of those that are subunits of your sample.`,
    );
  }
}

/** The first model of a prediction stands for it, with its own errors. Those are `kept`, and their alternatives are `needless`. */
async function chooseModels(outputs: readonly Prediction[], files: readonly GivenFile[], remarks: Diagnostic[]) {
  const [kept, needless] = [new Set<GivenFile>(), new Set<GivenFile>()];
  for (const prediction of outputs) {
    const [first, ...others] = prediction;
    kept.add(first);
    let hasErrors = false;
    for (const file of (await errorsOf(prediction, files)).filter(({ name }) => !isSideFileName(name))) {
      const found: Found | UserError | undefined = hasErrors ? undefined : await recognised(file);
      (!found || found instanceof SideFile ? needless : kept).add(file);
      hasErrors ||= !isUserError(found) && found?.kind === 'pae';
    }
    for (const file of others) needless.add(file);
    if (others.length > 0)
      remarks.push(noteOf('alternative-models', { file: baseName(first.name), count: prediction.length }));
  }
  return { kept, needless };
}

/** ColabFold writes the errors of its best model twice. */
function withoutSecondErrors(found: readonly Found[], remarks: Diagnostic[]): Found[] {
  const [model, other] = found.filter(({ kind }) => kind === 'structure');
  const errors = found.filter(({ kind }) => kind === 'pae');
  if (!model || other || errors.length < 2) return [...found];
  const [used, ...rest] = namesakesFirst(model.name, errors);
  const { size } = readPae(used.bytes, used.name);
  const surplus = rest.filter(({ bytes, name }) => readPae(bytes, name).size === size);
  remarks.push(
    ...surplus.map(({ name }) => noteOf('errors-surplus', { file: name, model: model.name, used: used.name })),
  );
  return found.filter((file) => !surplus.includes(file));
}

/** A file from a zip or a folder is known by its base name, after that of its source where two would be alike. */
function named(found: readonly Found[]): Recognised[] {
  const bases = found.map(({ name }) => baseName(name));
  return found.map(({ source, ...file }, i) => {
    const isTaken = bases.some((base, k) => k !== i && base === bases[i]);
    return source === undefined ? file : { ...file, name: isTaken ? `${stemOf(source)}_${bases[i]}` : bases[i] };
  });
}

/** What the user should know of how these files are read. */
function remarksOn(files: readonly Recognised[]): Diagnostic[] {
  const remarks = files.flatMap(({ name, bytes, kind }) =>
    kind === 'sequence' ? remarksOnSequences(bytes, name) : [],
  );
  const [first, ...more] = files.filter(({ radiation }) => radiation?.isSure && radiation.radiation === 'neutron');
  if (!first) return remarks;
  const others = more.map(({ name }) => baseName(name));
  return [...remarks, noteOf('taken-for-neutrons', { file: first.name, reason: first.radiation!.reason, others })];
}

/** Throws only where a zip or a folder cannot be used at all. */
export async function gatherFiles(given: readonly GivenFile[]): Promise<Gathered> {
  const files = await withZipsOpened(given);
  const [faults, remarks]: [string[], Diagnostic[]] = [[], []];
  const predictions = await predictionsAmong(files);
  refuseSeveral(predictions);
  // A single model that was given by itself comes with no more than the user chose.
  const outputs = predictions.filter(([first, second]) => first.source || second);
  const { kept, needless } = await chooseModels(outputs, files, remarks);
  const [found, beside, nested]: [Found[], string[], string[]] = [[], [], []];
  const sideFiles = new Map<string, string>();
  for (const file of files.filter((one) => !needless.has(one))) {
    const { name, source, isNested } = file;
    const isOutput = outputs.some(([first]) => first.source === source);
    if (!kept.has(file) && (isNested || (isOutput && (isSideFileName(name) || isTemplate(name))))) {
      (isOutput ? beside : nested).push(name);
      continue;
    }
    const one = await recognised(file);
    const isModel = outputs.some(([first]) => first === file);
    if (one instanceof SideFile) sideFiles.set(name, one.message);
    else if (isUserError(one) && (source === undefined || isModel)) faults.push(one.message);
    else if (isUserError(one)) remarks.push(warningOf('file-passed-over', { text: one.message }));
    // ColabFold's table of queries repeats what the model holds.
    else if (isOutput && one.kind === 'sequence' && /\.(?:csv|json)$/i.test(name)) beside.push(name);
    else found.push(isModel ? { ...one, isPrediction: await isPredicted(file) } : one);
  }
  const passed = [...sideFiles.keys(), ...beside].map(baseName);
  if (found.length === 0) faults.push(...sideFiles.values());
  else if (passed.length > 0) remarks.push(noteOf('side-files', { names: passed }));
  if (nested.length > 0) remarks.push(warningOf('folders-passed-over', { count: nested.length, first: nested[0] }));
  const usable = named(withoutSecondErrors(found, remarks));
  return { files: usable, faults, remarks: [...remarks, ...(await unlinkedModels(usable)), ...remarksOn(usable)] };
}

/** A fault in the file is reported where its sequences are used. */
function remarksOnSequences(bytes: Uint8Array, name: string): Diagnostic[] {
  try {
    return readSequences(decodeText(bytes, name), name).diagnostics;
  } catch (error) {
    if (isUserError(error)) return [];
    throw error;
  }
}
