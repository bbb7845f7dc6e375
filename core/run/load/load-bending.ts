// A subunit that bends: its alternative models, matched atom for atom, with what each prediction says of itself.
import { isPrediction, readPae } from '../../formats/alphafold/pae';
import { paeOfAnotherModel, rowsIn } from '../../formats/alphafold/pae-rows';
import { readEachModel, readStructure } from '../../formats/structure/read-structure';
import { decodeText } from '../../formats/text';
import { centroid } from '../../maths/points';
import type { Body } from '../../model/body';
import { attempt, errorOf, noteOf, Refusal, type Diagnostic } from '../../model/diagnostics';
import type { Alternative, Bending } from '../../model/inputs';
import { LIMITS } from '../../model/limits';
import { askedSampler } from '../../model/plan';
import type { Project, SubunitSettings } from '../../model/settings';
import { looksPredicted, plddtOf } from '../../model/structure/plddt';
import {
  coordinatesOf,
  labelOfAtom,
  polymerChains,
  residuesAndLigands,
  selectAtoms,
} from '../../model/structure/residues';
import { covers, parseStretches } from '../../model/structure/split-structure';
import type { Structure } from '../../model/structure/structure';
import { scatterersOf } from '../../scattering/atomic-groups';
import type { Parser, ReadFile } from './file-cache';

type Source = Pick<SubunitSettings, 'file' | 'pae' | 'iptm'>;

interface Model extends Pick<Alternative, 'file' | 'model' | 'iptm'> {
  readonly structure: Structure;
  /** Both by the residues of its polymer chains. */
  readonly plddt?: readonly number[];
  readonly pae?: { readonly size: number; readonly errors: Float32Array; readonly rows: readonly number[] };
}

/** What rules out bending, if anything does. */
function obstacleIn(project: Project): string | undefined {
  const { subunits, symmetry, links, glycans, contacts, crossLinks, disulfides, curves, search, solvent } = project;
  const obstacles = {
    'further subunits': subunits.length > 1,
    'a symmetry': symmetry !== 'P1',
    'flexible residues': !!links?.length,
    'flexible glycans': !!glycans?.length,
    'contacts, cross-links or further disulfides': !!(contacts ?? crossLinks ?? disulfides?.length),
    'a mixture': curves.some(({ components = [] }) => components.length > 1),
    'several states': (search.states ?? 1) !== 1,
    'the classic strategy': askedSampler(project).kind === 'classic',
    'a fixed hydration layer': solvent.layer === 'subunits' || /\.alm(\.gz)?$/i.test(subunits[0].file),
  };
  return Object.entries(obstacles).find(([, applies]) => applies)?.[0];
}

export function* checkBending(project: Project): Generator<Diagnostic> {
  for (const [i, { file, bends, ...rest }] of project.subunits.entries()) {
    const other = bends && obstacleIn(project);
    if (other) yield errorOf('bends-with-more', { path: ['subunits', i, 'bends'], file, other });
    for (const setting of ['alternatives', 'domains'] as const)
      if (!bends && rest[setting]?.length)
        yield errorOf('needs-bends', { path: ['subunits', i, setting], file, setting });
  }
}

async function modelsIn({ file, pae: errorsFile }: Source, areOne: boolean, read: ReadFile): Promise<Model[]> {
  const bytes = await read(file);
  const readings = areOne ? [await readStructure(bytes, file, { models: 'all' })] : await readEachModel(bytes, file);
  const [text, pae] = [decodeText(bytes, file), errorsFile && readPae(await read(errorsFile), errorsFile)];
  return readings.map(({ structure }, k) => {
    const rows = pae ? rowsIn(pae, structure) : undefined;
    if (pae && !rows) throw paeOfAnotherModel(pae, [{ name: file, structure }]);
    const isPredicted = !!pae || isPrediction(text, file) || looksPredicted(structure, text);
    return {
      ...{ file, structure, model: readings.length > 1 ? k + 1 : undefined },
      ...(isPredicted && { plddt: plddtOf(structure) }),
      ...(pae && rows && k === 0 && { pae: { ...pae, rows } }),
    };
  });
}

/** Programs letter and number their chains in their own ways, so an atom is known either by those or by its place. */
function atomKeys(structure: Structure): string[][] {
  const { atoms } = structure;
  const [places, counts] = [new Array<string>(atoms.length), new Map<string, number>()];
  for (const { first, end, polymer } of residuesAndLigands(structure)) {
    const kind = polymer ? '' : atoms[first].residueName;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    places.fill(`${atoms[first].residueName} ${counts.get(kind)}`, first, end);
  }
  return [atoms.map((atom) => `${labelOfAtom(atom)} ${atom.name}`), atoms.map(({ name }, i) => `${places[i]} ${name}`)];
}

/** For each atom of `first`, the same in a model, or -1. */
function matched(first: readonly string[][], model: Structure): number[] {
  const ways = atomKeys(model).map((keys, way) => {
    const indices = new Map(keys.map((key, i) => [key, i]));
    return first[way].map((key, i) => (keys[i] === key ? i : (indices.get(key) ?? -1)));
  });
  const missing = (way: readonly number[]): number => way.filter((atom) => atom < 0).length;
  return missing(ways[1]) < missing(ways[0]) ? ways[1] : ways[0];
}

/** Models may differ in their hydrogens, and in this share of their other atoms, as in the oxygen of a terminus. */
const MOST_MISSING = 0.01;

function checkSame(
  first: Structure,
  settings: SubunitSettings,
  { file, structure }: Model,
  atoms: readonly number[],
): void {
  const taken = new Set(atoms);
  const lacking = first.atoms.filter((_, i) => atoms[i] < 0);
  const further = settings.residues ? [] : structure.atoms.filter((_, i) => !taken.has(i));
  const differing = [...lacking, ...further].filter(({ element }) => element !== 'H');
  if (differing.length <= MOST_MISSING * first.atoms.length) return;
  const [count, example] = [differing.length, labelOfAtom(differing[0])];
  throw new Refusal(errorOf('alternative-differs', { file, first: settings.file, count, example }));
}

/** `atoms` are its own, for those of `common`. */
function alternativeOf(
  { structure, plddt, pae, ...model }: Model,
  common: Structure,
  atoms: readonly number[],
): Alternative {
  const residuesIn = (one: Structure) => polymerChains(one).flatMap(({ residues }) => residues);
  const ordinals = new Int32Array(structure.atoms.length);
  residuesIn(structure).forEach(({ first, end }, k) => ordinals.fill(k, first, end));
  const own = residuesIn(common).map(({ first }) => ordinals[atoms[first]]);
  const rows = own.map((k) => pae?.rows[k] ?? 0);
  const errors =
    pae &&
    new Float32Array(own.length ** 2).map(
      (_, i) => pae.errors[rows[Math.floor(i / own.length)] * pae.size + rows[i % own.length]],
    );
  return {
    ...model,
    xyz: coordinatesOf(structure, atoms),
    bFactors: Float64Array.from(atoms, (atom) => structure.atoms[atom].bFactor),
    confidence: { plddt: plddt && own.map((k) => plddt[k]), errors },
  };
}

/** A residue that no range names goes with the one before it. */
function domainsIn(structure: Structure, ranges: readonly string[], file: string): Int32Array {
  const stretches = ranges.map((range) => parseStretches(range, structure));
  const named = structure.atoms.map((atom) => stretches.findIndex((own) => own.some((one) => covers(one, atom))));
  const range = ranges.find((_, k) => !structure.trace.some((atom) => named[atom] === k));
  if (range !== undefined) throw new Refusal(errorOf('domain-empty', { file, range }));
  let last = named.find((domain) => domain >= 0)!;
  return Int32Array.from(named, (domain) => (domain < 0 ? last : (last = domain)));
}

/** The body keeps the atoms that all the models have. Undefined where `problems` gains an error. */
export async function loadBending(
  settings: SubunitSettings,
  given: Body,
  parser: Parser,
  problems: Diagnostic[],
): Promise<{ body: Body; bending: Bending } | undefined> {
  const [sources, keys] = [[settings, ...(settings.alternatives ?? [])], atomKeys(given.structure)];
  const all: { model: Model; atoms: number[] }[] = [];
  for (const [k, source] of sources.entries()) {
    const { file, pae, iptm } = source;
    const path = ['subunits', 0, ...(k > 0 ? ['alternatives', k - 1] : []), 'file'];
    const loaded = await attempt(problems, { path, file }, async () => {
      const key = JSON.stringify(['alternative', file, pae, settings.models]);
      for (const model of await parser(key, (read) => modelsIn(source, settings.models === 'all', read))) {
        all.push({ model: { ...model, iptm }, atoms: matched(keys, model.structure) });
        checkSame(given.structure, settings, model, all.at(-1)!.atoms);
      }
      if (all.length > LIMITS.rankedModels)
        throw new Refusal(errorOf('too-many-alternatives', { file, limit: LIMITS.rankedModels }));
      return true;
    });
    if (!loaded) return undefined;
  }
  const { atoms } = given.structure;
  const kept = [...atoms.keys()].filter((atom) => all.every((one) => one.atoms[atom] >= 0));
  const structure = kept.length < atoms.length ? selectAtoms(given.structure, kept) : given.structure;
  const heavy = (one: Structure): number => one.atoms.filter(({ element }) => element !== 'H').length;
  const count = heavy(given.structure) - heavy(structure);
  if (count > 0) problems.push(noteOf('alternatives-trimmed', { path: ['subunits', 0, 'file'], count }));
  const centre = centroid(structure.xyz);
  const body =
    structure === given.structure
      ? given
      : {
          ...given,
          structure,
          centre,
          scatterers: scatterersOf(structure, settings.file).scatterers,
          start: { ...given.start, position: settings.position ?? centre },
        };
  const { file, domains: ranges } = settings;
  const domains =
    ranges &&
    (await attempt(problems, { path: ['subunits', 0, 'domains'], file }, () => domainsIn(structure, ranges, file)));
  const alternatives = all.map((one) =>
    alternativeOf(
      one.model,
      structure,
      kept.map((atom) => one.atoms[atom]),
    ),
  );
  return ranges && !domains ? undefined : { body, bending: { alternatives, domains } };
}
