// checkpoint.json: enough to go on with a search, and to reach what it would have reached without a break.
import * as z from 'zod';
import { UserError } from '../errors';
import { recordedProject } from '../formats/project/project';
import type { HistoryPoint, Stage, Summary } from '../formats/project/summary';
import { hashOf } from '../maths/hash';
import { joinsByNumberAlone } from '../model/chains';
import { hasFlexibleEnd } from '../model/conditions';
import { remarksOf, warningOf, type Diagnostic } from '../model/diagnostics';
import type { Inputs } from '../model/inputs';
import { projectSchema, type Project } from '../model/settings';
import { PROGRAM } from '../program';
import type { SearchState } from '../search/strategy';
import { listed } from '../wording';

export const CHECKPOINT_FILE = 'checkpoint.json';

/** Which of a search's runs one process does: those whose number is `index` modulo `count`. Both count from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface Checkpoint {
  readonly formatVersion: 1;
  readonly program: Summary['program'];
  readonly started: string;
  /** With the seed filled in. */
  readonly project: Project;
  /** For each input file, a hash of what was read from it. */
  readonly fingerprints: Record<string, string>;
  /** Set where this is only a part of a search. */
  readonly shard?: Shard;
  /** The back end that the search began on. */
  engine?: { kind: 'cpu' | 'gpu'; device: string; reason: string; undecided?: true };
  /** Set where the search was set for a GPU, and was moved to the CPU when it was resumed. */
  movedToCpu?: true;
  /** Set where it began under a release without a plan, whose auto strategy had another target. */
  predatesPlan?: true;
  /** Set once the sampling is over. */
  stop?: Summary['stop'];
  state: SearchState;
  /** As `formatExactly` writes them: what each later stage gave, and the finished jobs of the one that is under way. */
  outputs: Partial<Record<Stage, string>>;
  jobs: Record<string, string>;
  /** The later stages that the time budget cut short. */
  cutShort: Stage[];
  stageSeconds: Partial<Record<Stage, number>>;
  /** Of the sampling stage. */
  annealSeconds: number;
  /** The part of that time in which the back end worked, and the part of this in which the host did too. */
  samplingSeconds: number;
  overlappedSeconds: number;
  history: HistoryPoint[];
  log: string[];
  warnings: string[];
  /** The same warnings as data. */
  diagnostics: Diagnostic[];
}

const finite = z.number();
const poses = z.array(z.object({ rotation: z.array(finite).length(4), position: z.array(finite).length(3) }));
const chain = z.looseObject({ counter: finite, poses: z.array(finite), best: z.array(finite), bestTarget: finite });
const storedSchema = z.looseObject({
  program: z.looseObject({ version: z.string() }),
  started: z.string(),
  project: projectSchema,
  fingerprints: z.record(z.string(), z.string()),
  shard: z.object({ index: z.int(), count: z.int() }).optional(),
  engine: z.looseObject({ kind: z.enum(['cpu', 'gpu']) }).optional(),
  stop: z.looseObject({ reason: z.string(), text: z.string() }).optional(),
  state: z.looseObject({
    runs: z.record(z.string(), z.array(z.object({ poses, target: finite, found: finite }))),
    evaluations: z.record(z.string(), finite),
    cohort: z.looseObject({ step: finite, chains: z.array(z.looseObject({ run: finite, chain })) }).optional(),
  }),
  outputs: z.record(z.string(), z.string()).optional(),
  jobs: z.record(z.string(), z.string()).optional(),
  annealSeconds: finite,
  samplingSeconds: finite.optional(),
  overlappedSeconds: finite.optional(),
  history: z.array(z.looseObject({ evaluations: finite })),
  log: z.array(z.string()),
  warnings: z.array(z.string()),
  diagnostics: z.array(z.looseObject({ code: z.string(), message: z.string() })).optional(),
});

/** Its reach is what a search depends on. */
const withoutReagent = (key: string, value: unknown): unknown => (key === 'linker' ? undefined : value);

function fingerprintsOf({ project, subunits, curves, conditions, bending }: Inputs): Checkpoint['fingerprints'] {
  const hashes: Checkpoint['fingerprints'] = Object.create(null);
  const add = (file: string, hash: string): string => (hashes[file] = (hashes[file] ?? '') + hash);
  for (const [i, { structure, scatterers, amplitudes }] of subunits.entries()) {
    // Stored fingerprints know a group by its element and hydrogens alone.
    const names = scatterers.groups.map(({ element, hydrogens }) => JSON.stringify([element, hydrogens]));
    const groups = [...new Set(names)];
    const kind = scatterers.kind.map((k) => groups.indexOf(names[k]));
    add(
      project.subunits[i].file,
      hashOf(structure.xyz, structure.trace, kind, `[${groups}]`, amplitudes?.coefficients ?? []),
    );
  }
  for (const { file, xyz, confidence } of bending?.alternatives ?? [])
    add(file, hashOf(xyz, confidence.plddt ?? [], confidence.errors ?? []));
  for (const { file, q, intensity, sigma, smearing, resolution } of curves) {
    const profiles = smearing ? [smearing.height, smearing.width] : [];
    add(
      file,
      hashOf(q, intensity, sigma, resolution ?? [], ...profiles.flatMap(({ offsets, weights }) => [offsets, weights])),
    );
  }
  // Stored fingerprints lack the restraints on flexible residues.
  for (const [source, doubtful] of [
    [project.contacts, undefined],
    [project.crossLinks, true],
  ] as const)
    // prettier-ignore
    if (source) add(source.file, hashOf(JSON.stringify(conditions.filter((one) => one.doubtful === doubtful && !hasFlexibleEnd(one)), withoutReagent)));
  return hashes;
}

/** The dotted names of the values in which two trees of settings differ. */
export function differingNames(a: unknown, b: unknown, name = ''): string[] {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b ? [] : [name];
  const [first, second] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  return [...new Set([...first.keys(), ...second.keys()])].flatMap((key) => {
    // Lists count from 1, as subunits and curves do.
    const step = Array.isArray(a) ? Number(key) + 1 : key;
    return differingNames(first.get(key), second.get(key), name ? `${name}.${step}` : `${step}`);
  });
}

const nothingDone = () => ({
  ...{ state: { runs: {}, evaluations: {} }, outputs: {}, jobs: {}, cutShort: [], history: [] },
  ...{ stageSeconds: {}, annealSeconds: 0, samplingSeconds: 0, overlappedSeconds: 0 },
});

export function newCheckpoint(inputs: Inputs): Checkpoint {
  const { search } = inputs.project;
  // The thread count changes no result, so results do not record it.
  const project = {
    ...inputs.project,
    search: { ...search, threads: undefined, seed: search.seed ?? Math.floor(1 + 999_999 * Math.random()) },
  };
  return {
    formatVersion: 1,
    program: PROGRAM,
    started: new Date().toISOString(),
    project,
    fingerprints: fingerprintsOf(inputs),
    ...nothingDone(),
    log: [],
    warnings: remarksOf(inputs.diagnostics).warnings,
    diagnostics: inputs.diagnostics.filter(({ severity }) => severity === 'warning'),
  };
}

function madeAnew(checkpoint: Checkpoint): Checkpoint {
  const log = checkpoint.log.length > 0 ? [...checkpoint.log, RUNS_MADE_ANEW] : [];
  return { ...checkpoint, ...nothingDone(), stop: undefined, log };
}

/**
 * An auto search that records no interface weight minimised χ², and its targets do not compare with free energies. If it had
 * ended, its solutions are polished and ranked as they are. Otherwise its runs are made anew, from the same seed.
 */
function fromChi2Search(checkpoint: Checkpoint): Checkpoint {
  const { runs, evaluations } = checkpoint.state;
  return checkpoint.stop ? { ...checkpoint, state: { runs, evaluations } } : madeAnew(checkpoint);
}

export function parseCheckpoint(text: string, fileName = CHECKPOINT_FILE): Checkpoint {
  const damaged = new UserError(`${fileName} is damaged, so this search cannot be resumed. Start a new search.`);
  let stored;
  try {
    stored = JSON.parse(text);
  } catch {
    throw damaged;
  }
  if (stored?.formatVersion > 1) {
    throw new UserError(
      `${fileName} has format version ${stored.formatVersion}, from a newer ${PROGRAM.name}. Update the program to resume this search.`,
    );
  }
  const checked = storedSchema.safeParse(
    stored && { ...stored, project: stored.project && recordedProject(stored.project) },
  );
  if (checked.success) {
    const { project, warnings, diagnostics = warnings.map((text) => warningOf('text', { text })) } = checked.data;
    const older = {
      samplingSeconds: stored.annealSeconds,
      stageSeconds: { sample: stored.annealSeconds },
      predatesPlan: true,
    };
    const checkpoint = { ...nothingDone(), ...(!stored.outputs && older), ...stored, project, diagnostics };
    const byChi2 = project.search.strategy === 'auto' && stored.project.penalties?.interface === undefined;
    return byChi2 ? fromChi2Search(checkpoint) : checkpoint;
  }
  if (typeof stored?.program?.version === 'string') checkVersion(stored);
  throw damaged;
}

export const RUNS_MADE_ANEW = 'This search began with an earlier method, so its runs are made anew.';

/** Earlier releases whose checkpoints `parseCheckpoint` brings up to date. */
const MIGRATED = ['0.1.0', '0.2.0'];

/** Any other version may score and move differently, and its runs cannot be ranked with this one's. */
function checkVersion({ program: { version } }: Checkpoint): void {
  if (version === PROGRAM.version || MIGRATED.includes(version)) return;
  throw new UserError(
    `This search began under ${PROGRAM.name} ${version}, and ${PROGRAM.version} might not reach the same result. Go on with version ${version}, or start a new search.`,
  );
}

/** `inputs` must have been loaded from the checkpoint's own project. */
export function checkResumable(checkpoint: Checkpoint, inputs: Inputs): void {
  checkVersion(checkpoint);
  const changed = differingNames(checkpoint.fingerprints, fingerprintsOf(inputs));
  if (changed.length === 0) return;
  const [have, them] = changed.length > 1 ? ['have', 'them'] : ['has', 'it'];
  throw new UserError(
    `${listed(changed)} ${have} changed since this search began, so the search cannot go on. Put ${them} back, or start a new search.`,
  );
}

export function resumedCheckpoint(text: string, inputs: Inputs): Checkpoint {
  const checkpoint = parseCheckpoint(text);
  checkResumable(checkpoint, inputs);
  const structures = inputs.subunits.map(({ structure }) => structure);
  const { search, symmetry, penalties } = checkpoint.project;
  // It took subunits whose numbers run on for one chain, and counted the interfaces within an asymmetric unit by half.
  // It kept no bonds, and no restraint on a flexible residue.
  const hadOtherScore =
    inputs.bonds.length > 0 ||
    inputs.conditions.some(hasFlexibleEnd) ||
    joinsByNumberAlone(structures, inputs.conditions, inputs.links).length > 0 ||
    (symmetry !== 'P1' && structures.length > 1 && penalties.interface > 0);
  // Its likelihood was another too. Its runs compare with each other, but not with further ones.
  const hadOtherTarget = checkpoint.predatesPlan && search.strategy === 'auto' && (hadOtherScore || !checkpoint.stop);
  return { ...(hadOtherTarget ? madeAnew(checkpoint) : checkpoint), predatesPlan: undefined, program: PROGRAM };
}
