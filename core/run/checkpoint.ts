// checkpoint.json: enough to go on with a search, and to reach what it would have reached without a break.
import * as z from 'zod';
import { UserError } from '../errors';
import { projectSchema, type Project } from '../formats/project-schema';
import type { HistoryPoint, Summary } from '../formats/summary';
import { PROGRAM } from '../program';
import type { SearchState } from '../search/strategy';
import type { Inputs } from './inputs';

export const CHECKPOINT_FILE = 'checkpoint.json';

export interface Checkpoint {
  readonly formatVersion: 1;
  readonly program: Summary['program'];
  readonly started: string;
  /** With the seed filled in. */
  readonly project: Project;
  readonly fingerprint: string;
  /** The back end that the search began on, and how wide it made the search. */
  engine?: { kind: 'cpu' | 'gpu'; device: string; reason: string; width: number };
  /** Set once the search is over, and only its results remain to be written. */
  stop?: Summary['stop'];
  state: SearchState;
  annealSeconds: number;
  history: HistoryPoint[];
  log: string[];
  warnings: string[];
}

const finite = z.number();
const poses = z.array(z.object({ rotation: z.array(finite).length(4), position: z.array(finite).length(3) }));
const storedSchema = z.looseObject({
  started: z.string(),
  project: projectSchema,
  fingerprint: z.string(),
  state: z.looseObject({
    runs: z.record(z.string(), z.array(z.object({ poses, target: finite, found: finite }))),
    evaluations: z.record(z.string(), finite),
  }),
  annealSeconds: finite,
  history: z.array(z.looseObject({ evaluations: finite })),
  log: z.array(z.string()),
  warnings: z.array(z.string()),
});

/** A hash of the numbers that were read (FNV-1a), to notice an input file that has changed. */
function fingerprintOf({ subunits, curves, conditions }: Inputs): string {
  const arrays = [
    ...subunits.flatMap(({ structure, scatterers, amplitudes }) => [
      structure.xyz,
      scatterers.kind,
      amplitudes?.coefficients ?? [],
    ]),
    ...curves.flatMap(({ q, intensity, sigma, smearing }) => [q, intensity, sigma, smearing?.height.weights ?? []]),
    new TextEncoder().encode(JSON.stringify(conditions)),
  ];
  let hash = 0x811c9dc5;
  for (const values of arrays)
    for (const word of new Uint32Array(new Float32Array(values).buffer))
      hash = Math.imul(hash ^ word ^ (hash >>> 15), 0x01000193);
  return (hash >>> 0).toString(16);
}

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
    fingerprint: fingerprintOf(inputs),
    state: { runs: {}, evaluations: {} },
    annealSeconds: 0,
    history: [],
    log: [],
    warnings: [...inputs.warnings],
  };
}

export function parseCheckpoint(text: string, fileName = CHECKPOINT_FILE): Checkpoint {
  const damaged = new UserError(`${fileName} is damaged, so this run cannot be resumed. Start a new run.`);
  let stored;
  try {
    stored = JSON.parse(text);
  } catch {
    throw damaged;
  }
  if (stored?.formatVersion > 1) {
    throw new UserError(
      `${fileName} has format version ${stored.formatVersion}, from a newer ${PROGRAM.name}. Update the program to resume this run.`,
    );
  }
  const checked = storedSchema.safeParse(stored);
  if (!checked.success) throw damaged;
  return { ...stored, project: checked.data.project };
}

/** `inputs` must have been loaded from the checkpoint's own project. */
export function resumedCheckpoint(text: string, inputs: Inputs): Checkpoint {
  const checkpoint = parseCheckpoint(text);
  if (checkpoint.fingerprint !== fingerprintOf(inputs)) {
    throw new UserError(
      'The structures, curves or contacts have changed since this run began, so it cannot be resumed. Put them back, or start a new run.',
    );
  }
  return checkpoint;
}
