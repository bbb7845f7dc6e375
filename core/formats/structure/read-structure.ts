// Reads a PDB or mmCIF file, told apart by content, and reports every choice that it makes.
import { UserError } from '../../errors';
import { centroid, gyrationRadius } from '../../maths/points';
import { distance, pointAt } from '../../maths/vectors';
import { noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { labelOfAtom, makeStructure, tally } from '../../model/structure/residues';
import type { Atom, Structure } from '../../model/structure/structure';
import { refuseControlFile } from '../atsas/control-files';
import { refuseOtherFormat } from '../other-formats';
import { decodeText } from '../text';
import { buildAssembly, pdbAssemblies, type Copying } from './assemblies';
import type { AtomRecord } from './atom-records';
import { checkStructure } from './check-structure';
import { collectModels, type FileModel } from './choose-atoms';
import { nameChains } from './name-chains';
import { PDB_ATOM, pdbRecords } from './read-pdb';
import { addReferences, pdbReferences, type Reference } from './references';

interface StructureReading {
  readonly structure: Structure;
  readonly diagnostics: readonly Diagnostic[];
}

const MMCIF_ATOMS = /^[ \t]*(?:loop_\s+)?_atom_site\./im;

/** A sasCIF file may hold a model's atoms beside its curve. It counts as a curve. */
export function looksLikeStructure(text: string): boolean {
  if (/^[ \t]*_sas_scan_intensity\./m.test(text)) return false;
  return MMCIF_ATOMS.test(text) || /^[ \t]*(?:ATOM|HETATM)[^\S\n]*[\d*][^\n]{8,80}\d[.,]\d/im.test(text);
}

function coordinates(records: readonly AtomRecord[]): Float64Array {
  const xyz = new Float64Array(3 * records.length);
  records.forEach(({ x, y, z }, i) => xyz.set([x, y, z], 3 * i));
  return xyz;
}

function atomOf(record: AtomRecord): Atom {
  const { element, residueNumber, insertionCode, hetero, occupancy, bFactor } = record;
  // Old files have names such as "N A". Without blanks, the rows of a written mmCIF file split into words.
  const [name, residueName, chain] = [record.name, record.residueName, record.chain].map((text) =>
    text.replace(/\s/g, ''),
  );
  const atom = { name, element, residueName, residueNumber, insertionCode, chain, hetero, occupancy, bFactor };
  return record.reference ? { ...atom, reference: record.reference } : atom;
}

/** The models of an ensemble are one molecule in one place. Those of an assembly differ, or are moved copies. */
function isAssembly([first, second]: readonly FileModel[]): boolean {
  if (first.records.length === 0 || second.records.length === 0) return false;
  const [a, b] = [coordinates(first.records), coordinates(second.records)];
  if (distance(centroid(a), centroid(b)) > gyrationRadius(a)) return true;
  if (first.records[0].chain !== second.records[0].chain || Math.abs(a.length - b.length) > 0.1 * a.length) return true;
  const count = Math.min(a.length, b.length) / 3;
  const samples = Array.from({ length: 50 }, (_, k) => Math.floor((k * count) / 50));
  const reach = (xyz: Float64Array, i: number): number => distance(pointAt(xyz, i), pointAt(xyz, count >> 1));
  const rigid = samples.every((i) => Math.abs(reach(a, i) - reach(b, i)) < 0.05);
  return rigid && samples.some((i) => distance(pointAt(a, i), pointAt(b, i)) > 3);
}

export interface StructureChoice {
  readonly models?: 'first' | 'all';
  /** The name of a biological assembly that the file describes, to be built from its first model. */
  readonly assembly?: string;
}

interface OpenedFile {
  readonly file: string;
  readonly text: string;
  /** The first few, of `count`. */
  readonly models: readonly FileModel[];
  readonly count: number;
  readonly diagnostics: readonly Diagnostic[];
}

async function openFile(bytes: Uint8Array, file: string, wanted: number): Promise<OpenedFile> {
  // Text that was copied from a web page has no-break spaces.
  const text = decodeText(bytes, file).replaceAll('\u00a0', ' ');
  const diagnostics: Diagnostic[] = [];
  const isMmcif = MMCIF_ATOMS.test(text);
  if (!isMmcif && !PDB_ATOM.test(text)) {
    refuseControlFile(text, file);
    refuseOtherFormat(text, file);
    throw new UserError(`${file} has no ATOM records and no _atom_site table. Give a PDB or mmCIF file.`);
  }
  const all = isMmcif
    ? await (await import('./read-mmcif')).mmcifRecords(text, file, diagnostics)
    : pdbRecords(text, file);
  return { file, text, ...collectModels(all, wanted, file), diagnostics };
}

/** The atoms of some of a file's models, and what was left out of them. */
function recordsOf({ file, text }: OpenedFile, used: readonly FileModel[], diagnostics: Diagnostic[]): AtomRecord[] {
  const records = used.flatMap((model) => model.records);
  if (records.every(({ element }) => element === 'H')) {
    throw new UserError(`${file} has no heavy atoms of a known element, other than water. Give an all-atom structure.`);
  }
  const sum = (key: 'waters' | 'alternates'): number => used.reduce((total, model) => total + model[key], 0);
  if (sum('waters') > 0) diagnostics.push(noteOf('waters-left-out', { file, count: sum('waters') }));
  if (sum('alternates') > 0) diagnostics.push(noteOf('alternates-left-out', { file, count: sum('alternates') }));
  const unknown = used.flatMap((model) => model.unknown);
  if (unknown.length > 0) {
    const names = tally(unknown.map(({ name }) => name || 'unnamed'));
    diagnostics.push(warningOf('unknown-elements', { file, names, first: labelOfAtom(unknown[0]) }));
  }
  if (text.startsWith('HEADER') && /^ATOM|^HETATM|^ANISOU/.test(text.slice(-200).trimEnd().replace(/^.*\n/s, ''))) {
    diagnostics.push(warningOf('no-end-record', { file }));
  }
  return records;
}

function readingOf(
  records: readonly AtomRecord[],
  { file, text }: OpenedFile,
  diagnostics: readonly Diagnostic[],
): StructureReading {
  const named = nameChains(records);
  const structure = makeStructure(records.map(atomOf), coordinates(records));
  const naming = named > 0 ? [noteOf('chains-named', { file, count: named })] : [];
  return { structure, diagnostics: [...diagnostics, ...naming, ...checkStructure(structure, file, text)] };
}

async function referencesOf(text: string): Promise<Reference[]> {
  if (!/^_struct_ref_seq\./m.test(text)) return pdbReferences(text);
  return MMCIF_ATOMS.test(text) ? (await import('./mmcif-references')).mmcifReferences(text) : [];
}

async function assembliesOf(text: string, file: string): Promise<Map<string, Copying[]>> {
  return MMCIF_ATOMS.test(text)
    ? (await import('./mmcif-assemblies')).mmcifAssemblies(text, file)
    : pdbAssemblies(text);
}

/** The assemblies that a file describes, each with the most copies that it makes of a chain. None where they cannot be read. */
export async function assembliesIn(text: string, file: string): Promise<Map<string, number>> {
  const described = /^REMARK 350|_pdbx_struct_assembly_gen/m.test(text);
  const assemblies = described ? await assembliesOf(text, file).catch(() => []) : [];
  return new Map(
    [...assemblies].map(([id, steps]) => [id, Math.max(0, ...steps.map(({ operators }) => operators.length))]),
  );
}

export async function readStructure(
  bytes: Uint8Array,
  file: string,
  { models: choice = 'first', assembly: id }: StructureChoice = {},
): Promise<StructureReading> {
  if (id !== undefined && choice === 'all')
    throw new UserError(`${file}: an assembly is built from the first model. Ask for it or for all models, not both.`);
  const opened = await openFile(bytes, file, choice === 'all' ? Infinity : 2);
  const [{ text, models, count }, diagnostics] = [opened, [...opened.diagnostics]];
  if (count > 1) {
    const assembly = isAssembly(models);
    diagnostics.push(noteOf('models-read', { file, count, all: choice === 'all' }));
    if (assembly && choice === 'first') diagnostics.push(warningOf('models-form-assembly', { file, count }));
    if (!assembly && choice === 'all') diagnostics.push(warningOf('models-overlap', { file }));
  }
  const records = recordsOf(opened, choice === 'all' ? models : models.slice(0, 1), diagnostics);
  addReferences(records, await referencesOf(text));
  if (id === undefined) return readingOf(records, opened, diagnostics);
  const built = buildAssembly(records, await assembliesOf(text, file), id, file);
  return readingOf(built.records, opened, [
    ...diagnostics,
    noteOf('assembly-built', { file, id, count: built.copies }),
  ]);
}

/** Each MODEL of a file as a structure of its own. */
export async function readEachModel(bytes: Uint8Array, file: string): Promise<StructureReading[]> {
  const opened = await openFile(bytes, file, Infinity);
  const { models, count } = opened;
  const doubt = count > 1 && isAssembly(models) ? [warningOf('models-scored-apart', { file, count })] : [];
  return (count > 1 ? models.map((model) => [model]) : [models]).map((used) => {
    const diagnostics = [...opened.diagnostics, ...doubt];
    return readingOf(recordsOf(opened, used, diagnostics), opened, diagnostics);
  });
}
