// Checks the shards of a split search, and joins them into the checkpoint that one machine would have reached.
import { isUserError, UserError } from '../errors';
import { distinct, remarkLines, remarksOf, warningOf, type Diagnostic } from '../model/diagnostics';
import { samplerOf } from '../model/plan';
import { PROGRAM } from '../program';
import { allSolutions } from '../search/strategy';
import { counted, listed } from '../wording';
import { differingNames, parseCheckpoint, type Checkpoint, type Shard } from './checkpoint';

/** What all shards share: their number, and the empty checkpoint that each starts from. */
export interface Split {
  readonly count: number;
  readonly start: Checkpoint;
}

export interface FoundShard {
  /** Its folder, and the shard that the folder is named for. */
  readonly place: string;
  readonly index: number;
  /** The text of its checkpoint. */
  readonly text?: string;
  readonly running: boolean;
}

export interface Review {
  /** One for each shard that can be merged, in order. */
  readonly finished: Checkpoint[];
  /** Each `fault` is a clause that follows "Shard i". */
  readonly lacking: { index: number; fault: string; running: boolean }[];
  /** Sentences on what is left out without harm. */
  readonly notes: string[];
}

const MOST_NAMES = 4;

/** Such as "seed 8 instead of 7", if `other` belongs to another search. */
export function howSplitsDiffer({ start, count }: Split, other: Split): string | undefined {
  const { program, project, fingerprints } = other.start;
  const instead = (what: string, theirs: unknown, ours: unknown): string[] =>
    theirs === ours ? [] : [`${what} ${theirs} instead of ${ours}`];
  const [found] = [
    ...instead('program version', program.version, start.program.version),
    ...instead('shard count', other.count, count),
    ...(['seed', 'runs', 'backend'] as const).flatMap((name) =>
      instead(name, project.search[name], start.project.search[name]),
    ),
  ];
  if (found) return found;
  const settings = differingNames(start.project, project).slice(0, MOST_NAMES);
  if (settings.length > 0) return `other settings of ${listed(settings)}`;
  const files = differingNames(start.fingerprints, fingerprints).slice(0, MOST_NAMES);
  return files.length > 0 ? `other contents of ${listed(files)}` : undefined;
}

/** Where no subunit can move, a search makes no run, and all its work is done once the shards are merged. */
const makesRuns = ({ project }: Checkpoint): boolean => !['none', 'hinges'].includes(samplerOf(project).kind);

/** How many of the shard's own runs it has, and how many it should have. */
function tally({ state, project }: Checkpoint, { index, count }: Shard): [done: number, due: number] {
  let [done, due] = [0, 0];
  for (let run = index; run <= (project.search.runs ?? 1); run += count, due++) done += Number(run in state.runs);
  return [done, due];
}

const isOfThisVersion = ({ program }: Checkpoint): boolean => program.version === PROGRAM.version;

/** A clause, if its free energies compare with those of the shards of its own version, but not with any that are made now. */
export function versionFault(checkpoint: Checkpoint): string | undefined {
  if (isOfThisVersion(checkpoint) || checkpoint.project.search.strategy !== 'auto') return undefined;
  return `ran under version ${checkpoint.program.version}, whose runs cannot be ranked with those of ${PROGRAM.version}`;
}

/** The checkpoint of a shard of this search, or a clause that says why the text is not one. */
export function readShard(split: Split, text: string): (Checkpoint & { shard: Shard }) | string {
  let checkpoint;
  try {
    checkpoint = parseCheckpoint(text);
  } catch (error) {
    if (!isUserError(error)) throw error;
    return 'has a checkpoint that is damaged, or is from another version of the program';
  }
  const { shard, stop } = checkpoint;
  if (!shard) return 'holds a whole search, not a shard';
  // A search that an earlier release split goes on under this one.
  const program = isOfThisVersion(checkpoint) ? split.start.program : checkpoint.program;
  const difference = howSplitsDiffer(split, { start: { ...checkpoint, program }, count: shard.count });
  if (difference) return `belongs to another search, with ${difference}`;
  const [done, due] = tally(checkpoint, shard);
  if (stop && stop.reason !== 'time' && done < due && makesRuns(checkpoint))
    return 'has a checkpoint that has lost some of its runs';
  return { ...checkpoint, shard };
}

/** A clause, if a GPU was asked for and the shard had to leave it, other than at the user's wish. */
export function backendFault({ engine, project, movedToCpu }: Checkpoint): string | undefined {
  if (!engine || movedToCpu || engine.kind === project.search.backend) return undefined;
  return `ran on another back end, the ${engine.device}, because ${engine.reason}`;
}

export function reviewShards(split: Split, found: readonly FoundShard[]): Review {
  const read = found.map((shard) => ({
    ...shard,
    content: shard.text === undefined ? 'ended before its first checkpoint' : readShard(split, shard.text),
  }));
  // Shards that all fell back to the processor still agree with each other.
  const mixed = read.some(
    ({ content }) => typeof content !== 'string' && content.stop && !content.movedToCpu && !backendFault(content),
  );
  const endedEarlier = read.flatMap(({ content }) =>
    typeof content !== 'string' && content.stop && versionFault(content) ? [content.shard.index] : [],
  );
  const allEndedEarlier = new Set(endedEarlier).size === split.count;
  const finished = new Map<number, { place: string; checkpoint: Checkpoint }>();
  const faulty: (FoundShard & { fault: string })[] = [];
  const notes: string[] = [];

  for (const { content, ...shard } of read) {
    const reject = (fault: string): void =>
      void faulty.push({ ...shard, fault: shard.running ? 'is still running' : fault });
    if (typeof content === 'string') {
      reject(content);
      continue;
    }
    const { index } = content.shard;
    const [done, due] = tally(content, content.shard);
    const earlier = finished.get(index);
    const unlike = (mixed && backendFault(content)) || (!allEndedEarlier && versionFault(content));
    if (index !== shard.index) reject(`holds a copy of shard ${index}`);
    else if (!content.stop) reject(`is unfinished, with ${done} of its ${counted(due, 'run')} done`);
    else if (unlike) reject(unlike);
    else if (!earlier) finished.set(index, { place: shard.place, checkpoint: content });
    else if (differingNames(earlier.checkpoint.state.runs, content.state.runs).length === 0)
      notes.push(`Shard ${index} is repeated in ${shard.place}, and counts once.`);
    else {
      throw new UserError(
        `Shard ${index} is in both ${earlier.place} and ${shard.place}, with different results. Move one of them away, and collect again.`,
      );
    }
  }

  const indices = Array.from({ length: split.count }, (_, i) => i + 1);
  const lacks = (index: number): boolean => index <= split.count && !finished.has(index);
  for (const { place, fault } of faulty.filter(({ index }) => !lacks(index)))
    notes.push(`${place} ${fault}, and is left out.`);
  return {
    finished: indices.flatMap((index) => finished.get(index)?.checkpoint ?? []),
    lacking: indices.filter(lacks).map((index) => {
      const attempt = faulty.find((shard) => shard.index === index);
      const fault = attempt?.fault ?? 'is missing: it has not started, or failed at once';
      return { index, fault, running: attempt?.running ?? false };
    }),
    notes,
  };
}

/** Every shard repeats the calibration run, so it shows whether the machines compute alike. */
function calibrationWarnings(shards: readonly Checkpoint[]): Diagnostic[] {
  const differs = ({ state }: Checkpoint): boolean =>
    Object.entries(shards[0].state.runs).some(
      ([run, solutions]) => run in state.runs && differingNames(solutions, state.runs[Number(run)]).length > 0,
    );
  const odd = shards.flatMap((shard, i) => (differs(shard) ? [i + 1] : []));
  return odd.length > 0 ? [warningOf('shards-differ', { shards: odd })] : [];
}

/** `shards` are all the finished shards of a review. Resuming the checkpoint writes the results. */
export function mergeShards(shards: readonly Checkpoint[]): Checkpoint {
  const [first] = shards;
  const states = shards.map(({ state }) => state).reverse();
  // Only a time budget leaves runs under way.
  const chains = shards.flatMap(({ state }) => state.cohort?.chains ?? []);
  const state = {
    ...first.state,
    runs: Object.assign({}, ...states.map(({ runs }) => runs)),
    evaluations: Object.assign({}, ...states.map(({ evaluations }) => evaluations)),
    pool: first.state.pool && Object.assign({}, ...states.map(({ pool }) => pool)),
    cohort: chains.length > 0 ? { step: 0, chains } : undefined,
  };
  const [best] = allSolutions(state);
  if (!best && !state.cohort && !state.pool && makesRuns(first))
    throw new UserError('No shard finished a run within the time budget. Search again with a larger one, or none.');
  const leader = best && best.run > 0 ? (best.run - 1) % shards.length : 0;
  const slowest = shards.reduce((a, b) => (b.annealSeconds > a.annealSeconds ? b : a));
  const doubts = calibrationWarnings(shards);
  const diagnostics = [...distinct(shards.flatMap((shard) => shard.diagnostics)), ...doubts];
  // Each log opens with the same account of the inputs.
  const parting = first.log.findIndex((line, i) => shards.some(({ log }) => log[i] !== line));
  const shared = parting < 0 ? first.log.length : parting;
  return {
    ...first,
    shard: undefined,
    stop: (shards.find(({ stop }) => stop?.reason === 'time') ?? first).stop,
    state,
    stageSeconds: slowest.stageSeconds,
    annealSeconds: slowest.annealSeconds,
    samplingSeconds: slowest.samplingSeconds,
    overlappedSeconds: slowest.overlappedSeconds,
    history: shards[leader].history,
    log: [
      ...first.log.slice(0, shared),
      ...shards.flatMap(({ log }, i) => log.slice(shared).map((line) => `Shard ${i + 1}: ${line}`)),
      `Merged from ${counted(shards.length, 'shard')}. The time is the slowest one's, and the history is that of shard ${leader + 1}.`,
      ...remarkLines(doubts),
    ],
    warnings: remarksOf(diagnostics).warnings,
    diagnostics,
  };
}
