// Reads, checks and previews the inputs of a project, away from the interface.
import { sequonsIn } from '../../core/setup/sequons';
import '../jitless';
import { expose } from 'comlink';
import { zipSync } from 'fflate';
import { contrastsOf } from '../../core/checks/contrasts';
import { concentrationsOf } from '../../core/checks/concentrations';
import { candidatesFor, checkAnySymmetry, type Candidates } from '../../core/analysis/oligomers';
import { isUserError } from '../../core/errors';
import { isPredictionArchive } from '../../core/formats/alphafold/archive';
import { baseName, type NamedBytes } from '../../core/formats/names';
import { recogniseFile } from '../../core/formats/recognise-file';
import { parseRigidParts } from '../../core/formats/rigid-parts';
import { readSequences } from '../../core/formats/sequence/read-sequences';
import { assembliesIn } from '../../core/formats/structure/read-structure';
import { decodeText } from '../../core/formats/text';
import type { Points } from '../../core/model/dataset';
import { bareChain } from '../../core/setup/bare-sequence';
import { applyEdit, type Edit } from '../../core/setup/edits';
import { editsFor } from '../../core/setup/stated-parts';
import { expandAssembly, missingFrom } from '../../core/setup/new-project';
import { projectSchema, type Project } from '../../core/model/settings';
import { polymerChains } from '../../core/model/structure/residues';
import type { Contrasts } from '../../core/formats/project/summary';
import type { Pose } from '../../core/maths/pose';
import type { Body } from '../../core/model/body';
import type { InputCache, ReadFile } from '../../core/run/load/file-cache';
import { checkInputs, loadInputs, type CheckedInputs } from '../../core/run/load/load-inputs';
import { previewFit } from '../../core/run/preview';
import { moleculeOf, type Molecule } from '../viewer/scene';
import { cutIntoParts, symmetryOf } from './cut-structure';
import { proposedHinges } from '../../core/setup/propose-hinges';
import { checkData, distributionOfFit } from './data-check';
import { modelOfErrors, partsOf, proposeDomains } from './domains';
import { gatherDropped, modelsDropped } from './dropped-files';
import { linkTraces } from '../../core/model/flexible/link-traces';
import { readAnswers } from './read-answers';
import { storedSearches } from './stored-searches';

/** Where a project's files come from. Files are read again only when `epoch` changes. */
export interface Source {
  readonly id: string;
  readonly epoch: number;
}

export interface SubunitView {
  readonly name: string;
  readonly key: string;
  readonly start: Pose;
  readonly mates?: Body['mates'];
  /** How many chains of protein or nucleic acid it has, and their residues. */
  readonly chains: number;
  readonly residues: number;
  readonly hasAmplitudes: boolean;
}

export interface CheckedView extends Omit<CheckedInputs, 'subunits' | 'inputs'> {
  readonly subunits: readonly (SubunitView | undefined)[];
  /** Only those that the caller said it lacks, since atoms are costly to send. */
  readonly molecules: readonly Molecule[];
  readonly contrasts?: Contrasts;
  /** For each curve, in mg/mL: as given, or as its name has it. */
  readonly concentrations?: readonly (number | undefined)[];
}

let read: (id: string, path: string) => Promise<Uint8Array>;
let held = { source: '', files: new Map<string, Uint8Array>() };
const parsed: InputCache = new Map();
const described = new WeakMap<object, { molecule: Molecule; chains: number; residues: number }>();

function readerFor(source: Source): ReadFile {
  if (held.source !== JSON.stringify(source)) held = { source: JSON.stringify(source), files: new Map() };
  const { files } = held;
  return async (path) => files.get(path) ?? files.set(path, await read(source.id, path)).get(path)!;
}

const named = async (source: Source, name: string): Promise<NamedBytes> => ({
  name,
  bytes: await readerFor(source)(name),
});
const textAt = async (source: Source, path: string): Promise<string> =>
  decodeText(await readerFor(source)(path), baseName(path));

function describe(subunit: Body): { molecule: Molecule; chains: number; residues: number } {
  const { structure } = subunit;
  if (!described.has(structure)) {
    const chains = polymerChains(structure);
    described.set(structure, {
      molecule: moleculeOf({ structure, centre: subunit.centre }),
      chains: chains.length,
      residues: chains.flatMap(({ residues }) => residues).length,
    });
  }
  return described.get(structure)!;
}

function viewOf(subunit: Body): SubunitView {
  const { molecule, chains, residues } = describe(subunit);
  const { name, start, mates, amplitudes } = subunit;
  return { name, key: molecule.key, start, mates, chains, residues, hasAmplitudes: !!amplitudes };
}

const inputsService = {
  connect(reader: typeof read): void {
    read = reader;
  },

  async check(source: Source, project: Project, known: readonly string[]): Promise<CheckedView> {
    const { subunits, inputs, ...checked } = await checkInputs(project, readerFor(source), parsed);
    const molecules = subunits.flatMap((subunit) => (subunit ? [describe(subunit).molecule] : []));
    return {
      subunits: subunits.map((subunit) => subunit && viewOf(subunit)),
      molecules: molecules.filter(({ key }) => !known.includes(key)),
      ...checked,
      contrasts: inputs && contrastsOf(inputs),
      concentrations: inputs && concentrationsOf(inputs),
    };
  },

  /** The fit of the starting assembly. Undefined while the project has an error. */
  async preview(source: Source, project: Project) {
    const { inputs } = await checkInputs(project, readerFor(source), parsed);
    if (!inputs) return undefined;
    const poses = inputs.subunits.map(({ start }) => start);
    const { chains = [], ...score } = previewFit(inputs, poses);
    return { ...score, curves: inputs.curves, ...linkTraces(inputs, poses, chains) };
  },

  sequons: (source: Source, project: Project) => sequonsIn(project, readerFor(source), parsed),

  checkData: async (source: Source, project: Project) =>
    checkData(await checkInputs(project, readerFor(source), parsed)),

  /** The symmetries that the mass allows, or why it is unknown. Throws where no other symmetry can be tried. */
  async oligomers(source: Source, project: Project): Promise<{ proposed?: Candidates; obstacle?: string }> {
    checkAnySymmetry(project);
    const inputs = await loadInputs(project, readerFor(source));
    try {
      return { proposed: candidatesFor(inputs) };
    } catch (error) {
      if (isUserError(error)) return { obstacle: error.message };
      throw error;
    }
  },

  /** By these files of sequences or, without any, by the sequences that the structure files state. */
  async missing(source: Source, project: Project, files: readonly string[]) {
    const given = await Promise.all(
      files.map(async (path) => readSequences(await textAt(source, path), baseName(path)).sequences),
    );
    return missingFrom(project, readerFor(source), given.length > 0 ? given.flat() : undefined, new Map(parsed));
  },

  applyEdit: (source: Source, project: Project, edit: Edit) => applyEdit(project, edit, readerFor(source), parsed),
  /** The cuts that a list of flexible residues, or of rigid parts, asks for. */
  editsFor: async (source: Source, project: Project, { name, bytes }: NamedBytes) =>
    editsFor(project, { source: name, parts: parseRigidParts(decodeText(bytes, name), name) }, readerFor(source)),

  bareChain: async (source: Source, files: readonly string[]) =>
    bareChain(await Promise.all(files.map(async (path) => ({ ...(await named(source, path)), name: baseName(path) })))),
  proposeDomains: async (source: Source, file: string, errors?: string) =>
    proposeDomains(await named(source, file), errors === undefined ? undefined : await named(source, errors)),
  modelOfErrors: async (source: Source, errors: string, files: readonly string[]) =>
    modelOfErrors(await named(source, errors), await Promise.all(files.map((file) => named(source, file)))),
  assemblies: async (source: Source, file: string) => assembliesIn(await textAt(source, file), file),
  expandAssembly: async (source: Source, file: string, id: string) => expandAssembly(await named(source, file), id),

  ...storedSearches((id, path) => read(id, path)),

  recognise: (file: NamedBytes) => [{ ...file, ...recogniseFile(file.name, file.bytes) }],
  gatherDropped,
  modelsDropped,
  /** Nothing while the project has an error. */
  async hinges(source: Source, subunits: Project['subunits'], curves: Project['curves']) {
    const { inputs } = await checkInputs(projectSchema.parse({ subunits, curves }), readerFor(source));
    return inputs ? proposedHinges(inputs) : [];
  },
  distributions: (points: Points, fit: Float64Array, background?: number) =>
    [points.intensity, fit].map((values) => distributionOfFit(points, values, background)),
  distributionOfFit,
  isPredictionArchive,
  partsOf,
  readAnswers,
  cutIntoParts,
  symmetryOf,
  zip: (files: Record<string, Uint8Array>): Uint8Array => zipSync(files, { level: 3 }),
};

export type InputsService = typeof inputsService;

expose(inputsService);
