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
import { errorsOf, predictionsAmong, type Prediction } from './predictions';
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

/** Each prediction of a zip or a folder may be a subunit or a trial of its own, and nothing tells which. */
function refuseSeveral(predictions: readonly Prediction[]): void {
  for (const [{ source }] of predictions) {
    const own = predictions.filter(([model]) => source && model.source === source).map(([{ name }]) => baseName(name));
    if (own.length < 2) continue;
    throw new UserError(
      `${source} holds ${own.length} predictions, such as ${listed(own.slice(0, 2))}. Give the files of those that are subunits of your sample.`,
    );
  }
}

/** The first model of each prediction stands for it, with its own errors. Returns the files that this makes needless. */
async function alternativesIn(predictions: readonly Prediction[], files: readonly GivenFile[], into: Gathered) {
  const needless = new Set<GivenFile>();
  for (const prediction of predictions.filter((one) => one.length > 1 || one[0].source)) {
    const [first, ...others] = prediction;
    const candidates = (await errorsOf(prediction, files)).filter(({ name }) => !isSideFileName(name));
    let hasErrors = false;
    for (const file of candidates) {
      const found: Found | UserError | undefined = hasErrors ? undefined : await recognised(file);
      if (!found || found instanceof SideFile) needless.add(file);
      else hasErrors = !isUserError(found) && found.kind === 'pae';
    }
    for (const file of others) needless.add(file);
    if (others.length > 0)
      into.remarks.push(noteOf('alternative-models', { file: baseName(first.name), count: prediction.length }));
  }
  return needless;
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

/** Throws only where a zip or a folder cannot be used at all. */
export async function gatherFiles(given: readonly GivenFile[]): Promise<Gathered> {
  const files = await withZipsOpened(given);
  const gathered: Gathered = { files: [], faults: [], remarks: [] };
  const predictions = await predictionsAmong(files);
  refuseSeveral(predictions);
  const needless = await alternativesIn(predictions, files, gathered);
  const outputs = predictions.filter((one) => one.length > 1 || one[0].source);
  const [found, beside, nested]: [Found[], string[], string[]] = [[], [], []];
  const sideFiles = new Map<string, string>();
  for (const file of files.filter((one) => !needless.has(one))) {
    const output = outputs.find(([{ source }]) => source === file.source);
    const isOwn = output && (file === output[0] || (await errorsOf(output, files)).includes(file));
    if (output && (isSideFileName(file.name) || isTemplate(file.name) || (file.isNested && !isOwn))) {
      beside.push(file.name);
    } else if (file.isNested && !isOwn) {
      nested.push(file.name);
    } else {
      const one = await recognised(file);
      // ColabFold's table of queries repeats what the model holds.
      if (!isUserError(one) && output && one.kind === 'sequence' && /\.(?:csv|json)$/i.test(one.name))
        beside.push(one.name);
      else if (!isUserError(one)) found.push(file === output?.[0] ? { ...one, isPrediction: true } : one);
      else if (one instanceof SideFile) sideFiles.set(file.name, one.message);
      else if (file.source === undefined || file === output?.[0]) gathered.faults.push(one.message);
      else gathered.remarks.push(warningOf('file-passed-over', { text: one.message }));
    }
  }
  const { faults, remarks } = gathered;
  const passed = [...sideFiles.keys(), ...beside].map(baseName);
  if (found.length === 0) faults.push(...sideFiles.values());
  else if (passed.length > 0) remarks.push(noteOf('side-files', { names: passed }));
  if (nested.length > 0) remarks.push(warningOf('folders-passed-over', { count: nested.length, first: nested[0] }));
  const usable = named(withoutSecondErrors(found, remarks));
  for (const { name, bytes } of usable.filter(({ kind }) => kind === 'sequence'))
    remarks.push(...remarksOnSequences(bytes, name));
  const [neutrons, ...more] = usable.filter(({ radiation }) => radiation?.isSure && radiation.radiation === 'neutron');
  if (neutrons) {
    const others = more.map(({ name }) => baseName(name));
    remarks.push(noteOf('taken-for-neutrons', { file: neutrons.name, reason: neutrons.radiation!.reason, others }));
  }
  return { files: usable, faults, remarks };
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
