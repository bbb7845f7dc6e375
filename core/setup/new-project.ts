// A project from whatever files a user has: structures, curves, sequences, predicted aligned errors and control files.
import { UserError } from '../errors';
import { baseName, nameAfter, stemOf, type NamedBytes } from '../formats/names';
import type { FileKind } from '../formats/recognise-file';
import { parseRigidParts } from '../formats/rigid-parts';
import { readSequences } from '../formats/sequence/read-sequences';
import { statedSequences, type Sequence } from '../formats/sequence/stated-sequences';
import { assembliesIn, readStructure } from '../formats/structure/read-structure';
import { formatStructure } from '../formats/structure/write-mmcif';
import { decodeText } from '../formats/text';
import { noteOf, remarksOf, warningOf, type Diagnostic, type Remarks } from '../model/diagnostics';
import { projectSchema, subunitSchema, type CurveSettings, type GlycanSettings, type Project } from '../model/settings';
import type { InputCache, ReadFile } from '../run/load/file-cache';
import { checkInputs } from '../run/load/load-inputs';
import type { Folder } from '../sasref/file-names';
import { counted, listed, quoted } from '../wording';
import { alternativesAmong } from './alternatives';
import { bareChain } from './bare-sequence';
import { withDomains } from './cut-predictions';
import { parseFlexible } from './flexible-ranges';
import { gatherFiles, type Recognised as Given } from './gather-files';
import type { GivenFile } from './given-files';
import { importControlFile } from './import-control-file';
import { linkChanges, linksBeside, residuesIn, missingResidues, type Missing } from './missing-residues';
import { withGlycans } from './sequons';
import { withStatedParts } from './stated-parts';
import { curvesAmong, namesOfKind, subunitFiles } from './sort-files';

export interface NewProjectOptions {
  readonly symmetry?: string;
  /** The biological assembly to expand, in each file that describes one of this name. */
  readonly assembly?: string;
  /** Whether to add the residues that SEQRES or entity_poly name and the structures lack. */
  readonly addMissing?: boolean;
  /** Whether predictions stay in one piece. */
  readonly whole?: boolean;
  /** Whether structures that do not say that they are predictions are cut by their B factors too. */
  readonly cut?: boolean;
  /** The residues at which the structures are cut, as `subunits[].residues` is written. */
  readonly flexible?: string;
  /** Whether the structures are alternative models of one sample, which may bend. */
  readonly hinges?: boolean;
  /** The tree that each free sequon gets. */
  readonly glycans?: GlycanSettings['tree'];
  /** The D2O fractions of the neutron curves, in order. */
  readonly d2o?: readonly number[];
}

export interface NewProject extends Remarks {
  readonly project: Project;
  /** Reads the files that it names, those that were unpacked or expanded among them. */
  readonly read: ReadFile;
}

const textOf = ({ name, bytes }: NamedBytes): string => decodeText(bytes, name);

async function fromControlFile([first, ...others]: readonly Given[], folderOf: (file: string) => Folder) {
  if (!first) return { project: projectSchema.parse({}), notes: [], warnings: [], files: [] };
  if (others.length > 0)
    throw new UserError(`${first.name} and ${others[0].name} each describe a whole project. Give one of them.`);
  const imported = await importControlFile(first, folderOf(first.name));
  const absent = imported.files.filter(({ found }) => !found).map(({ name }) => name);
  if (absent.length > 0)
    throw new UserError(
      `${first.name} names ${listed(absent)}, which cannot be found. Put them beside it, or give them too.`,
    );
  return imported;
}

function withFiles(project: Project, given: readonly Given[]): Project {
  const namesOf = (kind: FileKind['kind']): string[] => namesOfKind(given, kind);
  const [bodies, [contacts], [crossLinks]] = [subunitFiles(given), namesOf('contacts'), namesOf('cross-links')];
  for (const kind of ['contacts', 'cross-links'] as const)
    if (namesOf(kind).length > 1)
      throw new UserError(`${listed(namesOf(kind))} all hold ${kind}. Join them in one file.`);
  const [list] = namesOf('list');
  if (list) throw new UserError(`${list} is one of SASREFCV's lists. Give the answers that name it.`);
  return projectSchema.parse({
    ...project,
    ...(project.subunits.length === 0 && bodies.length > 0 && { name: nameAfter(bodies) }),
    subunits: [...project.subunits, ...bodies.map((file) => subunitSchema.parse({ file }))],
    curves: [...project.curves, ...curvesAmong(given)],
    ...(contacts && { contacts: { file: contacts } }),
    ...(crossLinks && { crossLinks: { file: crossLinks } }),
  });
}

/** The entities of a written file have only the residues that are present, so it keeps its source's sequences in such lines. */
const STATED = '# Sequence stated in the source: ';

async function sequencesIn(file: NamedBytes): Promise<Sequence[]> {
  const text = textOf(file);
  const kept = Array.from(text.matchAll(new RegExp(`^${STATED}(\\w+)`, 'gm')), ([, letters]) => letters);
  return kept.length > 0 ? kept.map((letters) => ({ name: file.name, letters })) : statedSequences(text);
}

/** The file as a structure of that assembly. `remarks` gains the doubts that the new file no longer shows. */
export async function expandAssembly(
  file: NamedBytes,
  assembly: string,
  remarks: Diagnostic[] = [],
): Promise<NamedBytes> {
  const { structure, diagnostics } = await readStructure(file.bytes, file.name, { assembly });
  remarks.push(
    ...diagnostics.filter(({ code }) => ['unknown-elements', 'no-end-record', 'several-atom-tables'].includes(code)),
  );
  const stated = new Set((await sequencesIn(file)).map(({ letters }) => `${STATED}${letters}\n`));
  const text = formatStructure(structure) + [...stated].join('');
  return { name: `${stemOf(file.name)}-assembly${assembly}.cif`, bytes: new TextEncoder().encode(text) };
}

async function withAssemblies(
  given: readonly Given[],
  id: string | undefined,
  remarks: Diagnostic[],
): Promise<Given[]> {
  const files: Given[] = [];
  for (const one of given) {
    const copies = one.kind === 'structure' ? await assembliesIn(textOf(one), one.name) : new Map<string, number>();
    const [offer] = [...copies].filter(([, count]) => count > 1);
    if (offer && id === undefined)
      remarks.push(noteOf('assembly-offered', { file: one.name, id: offer[0], count: offer[1] }));
    files.push(id !== undefined && copies.has(id) ? { ...one, ...(await expandAssembly(one, id, remarks)) } : one);
  }
  if (id !== undefined && files.every((one, i) => one === given[i]))
    throw new UserError(
      `No structure describes an assembly ${quoted(id)}. Leave out --assembly to see those that they do.`,
    );
  return files;
}

/** With a fraction for each curve, or for each that is or may be of neutrons. */
function withHeavyWater(project: Project, given: readonly Given[], fractions: readonly number[]): Project {
  const isHinted = ({ file }: CurveSettings): boolean =>
    given.find(({ name }) => name === file)?.radiation?.radiation === 'neutron';
  const { curves } = project;
  const neutrons = fractions.length === curves.length ? curves : curves.filter(isHinted);
  if (neutrons.length !== fractions.length)
    throw new UserError(
      `--d2o has ${counted(fractions.length, 'fraction')}, for ${counted(curves.length, 'curve')} of which ${neutrons.length} seem to be of neutrons. Give one for each of those, or for every curve, in order.`,
    );
  const measured = (curve: CurveSettings): CurveSettings =>
    neutrons.includes(curve) ? { ...curve, radiation: 'neutron', d2o: fractions[neutrons.indexOf(curve)] } : curve;
  return { ...project, curves: curves.map(measured) };
}

/** What the subunits lack of these sequences, or of those that their own files state. Nothing while a subunit cannot be read. */
export async function missingFrom(
  project: Project,
  read: ReadFile,
  given?: readonly Sequence[],
  cache?: InputCache,
): Promise<Missing> {
  const { subunits } = await checkInputs(
    { ...project, curves: [], contacts: undefined, crossLinks: undefined },
    read,
    cache,
  );
  if (subunits.some((body) => !body || body.amplitudes)) return { links: [], unused: [] };
  const sequences = [...(given ?? [])];
  // A subunit that takes only some residues of its file has left the others out on purpose.
  for (const file of new Set(given ? [] : project.subunits.flatMap((one) => (one.residues ? [] : one.file))))
    sequences.push(...(await sequencesIn({ name: file, bytes: await read(file) })));
  const parts = subunits.map((body, i) => ({ file: project.subunits[i].file, structure: body!.structure }));
  const missing = missingResidues(parts, sequences);
  return given ? missing : { links: linksBeside(missing.links, project.links), unused: [] };
}

/** A sequence that the user gave is the sample's. One that a structure file states may not be, and is only offered. */
async function withMissing(
  project: Project,
  read: ReadFile,
  given: readonly Given[],
  add: boolean,
  remarks: Diagnostic[],
) {
  const files = given.filter(({ kind }) => kind === 'sequence');
  const sequences =
    files.length > 0 ? files.flatMap((one) => readSequences(textOf(one), one.name).sequences) : undefined;
  const missing = await missingFrom(project, read, sequences);
  const { links, unused, bare = [], surplus = [], doubled = [] } = missing;
  if (unused.length > 0) remarks.push(warningOf('sequences-unmatched', { names: unused }));
  remarks.push(...surplus.map((facts) => warningOf('residues-surplus', facts)));
  const all = linkChanges(project.links, missing).links;
  for (const { link, ...facts } of doubled) {
    const number = all.findIndex((other) => JSON.stringify(other) === JSON.stringify(link)) + 1;
    remarks.push(warningOf('subunit-in-link', { ...facts, link: number || undefined }));
  }
  if (links.length + bare.length === 0) return project;
  const facts = { residues: residuesIn(links), places: links.length };
  if (!sequences && !add) return (remarks.push(noteOf('residues-offered', facts)), project);
  return { ...project, links: all.length > 0 ? all : undefined };
}

/** `folderOf` finds the files that a control file names. The project names each file as `paths` or that folder do. */
export async function newProject(
  paths: readonly (string | GivenFile)[],
  readGiven: ReadFile,
  folderOf: (controlFile: string) => Folder,
  {
    symmetry,
    assembly,
    addMissing = false,
    whole = false,
    cut = false,
    flexible,
    hinges,
    glycans,
    d2o,
  }: NewProjectOptions = {},
): Promise<NewProject> {
  const loose = (name: string): GivenFile => ({ name, read: () => readGiven(name) });
  const all = paths.map((one) => (typeof one === 'string' ? loose(one) : one));
  const models = hinges ? await alternativesAmong(all) : undefined;
  const {
    files: recognised,
    faults,
    remarks,
  } = await gatherFiles(
    models ? [{ name: models.files[0].name, read: async () => models.files[0].bytes }, ...models.others] : all,
  );
  if (faults.length > 0) throw new UserError(faults.join('\n'));
  const imported = await fromControlFile(
    recognised.filter(({ kind }) => kind === 'control'),
    folderOf,
  );
  const isNamed = ({ name }: Given): boolean => imported.files.some(({ path }) => baseName(path) === baseName(name));
  const given = await withAssemblies(
    recognised.filter((one) => !isNamed(one)),
    assembly,
    remarks,
  );
  const held: NamedBytes[] = [...given, ...(models?.files ?? [])];
  const read: ReadFile = async (path) => held.find(({ name }) => name === path)?.bytes ?? readGiven(path);
  let project = withFiles({ ...imported.project, ...(symmetry && { symmetry }) }, given);
  const sequences = given.filter(({ kind }) => kind === 'sequence');
  const bare = project.subunits.length === 0 && sequences.length > 0 ? bareChain(sequences) : undefined;
  if (bare) {
    held.push(bare.file);
    project = {
      ...project,
      name: bare.name,
      links: bare.links,
      subunits: [subunitSchema.parse({ file: bare.file.name, name: bare.name })],
    };
    remarks.push(noteOf('chain-without-structure', { residues: bare.residues }));
  }
  if (project.subunits.length === 0)
    throw new UserError(
      'None of these files is a structure. Give a PDB or mmCIF file for each subunit, or the sequence of a disordered protein.',
    );
  const stated = [
    ...(flexible === undefined ? [] : [{ source: '--flexible', parts: parseFlexible(flexible) }]),
    ...given
      .filter(({ kind }) => kind === 'rigid-parts')
      .map((one) => ({ source: one.name, parts: parseRigidParts(textOf(one), one.name) })),
  ];
  if (stated.length > 1)
    throw new UserError(`${listed(stated.map(({ source }) => source))} each say what is flexible. Give one of them.`);
  if (stated.length > 0) project = await withStatedParts(project, stated[0], read, held, remarks);
  if (models) {
    project.subunits[0] = { ...models.settings, ...project.subunits[0] };
    for (const { name } of sequences)
      remarks.push(warningOf('file-passed-over', { text: `${name}, since a structure that bends gains no residues.` }));
  }
  if (!whole && !models) project = await withDomains(project, given, cut, remarks);
  if (d2o) project = withHeavyWater(project, given, d2o);
  if (!bare && !models) project = await withMissing(project, read, given, addMissing, remarks);
  if (glycans) project = await withGlycans(project, glycans, read, remarks);
  const { notes, warnings } = remarksOf(remarks);
  return { project, read, notes: [...imported.notes, ...notes], warnings: [...imported.warnings, ...warnings] };
}
