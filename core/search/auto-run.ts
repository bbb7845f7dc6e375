// One run of the auto strategy: walkers from random starts, and where the plan says so, an assembly that is grown from scans.
// A run depends only on the seed, its number, and what the calibration run left.
import { unpackPoses, type Walker } from '../backends/backend';
import { sum } from '../maths/numbers';
import { keyFor, randomStream, type RandomKey } from '../maths/random';
import type { State } from '../model/assembly';
import { startOf } from '../model/inputs';
import type { Effort } from '../model/parameters/sampling';
import type { Planned } from '../model/plan';
import { anneal, byBest, type Annealing } from './anneal';
import { growAssembly } from './assembly/grow';
import { release } from './assembly/release';
import { wideLikelihoods } from './calibrate';
import { cluster } from './cluster';
import type { SearchContext } from './context';
import { randomStart } from './random-start';
import { localScheduleFor, scheduleFor } from './schedule';
import { spreadOf, totalOf, type SearchState, type Solution, type Step } from './strategy';

const PURPOSE = { anneal: 0, start: 1, growth: 2, release: 3 };
/** About when an assembly grows, as shares of a run's time. */
const [GROWS_FROM, GROWS_TO] = [0.15, 0.9];

export interface RunStep extends Omit<Step, 'fraction' | 'leader'> {
  /** How much of the run is done. */
  readonly part: number;
  /** The run's own leader. */
  readonly poses: State;
}

export interface RunOrder {
  readonly run: number;
  readonly seed: number;
  readonly effort: Effort;
  readonly state: Pick<SearchState, 'calibration' | 'docks'>;
  readonly signal: AbortSignal;
  readonly onStep: (step: RunStep) => Promise<void>;
  readonly onHost: <T>(work: () => T | Promise<T>) => Promise<T>;
}

export interface Outcome {
  readonly solutions: Solution[];
  readonly unguided: Solution[];
  /** All its mutations, and those that its steps' reports left out. */
  readonly evaluations: number;
  readonly unreported: number;
  /** Whether docking found an arrangement far better than any from the random starts. */
  readonly dockingLeads: boolean;
}

export function docksIn({ choices: { docking } }: Planned, { docks }: RunOrder['state'], run: number): boolean {
  return docking.kind === 'assembly' || (docking.kind === 'pair' && (run === 0 || !!docks));
}

function startsOf({ inputs, startRadius }: SearchContext, { run, seed, effort, state }: RunOrder) {
  const { sampling, docking } = inputs.parameters;
  // For a pair, the calibration run shows whether docking finds more than the full number of walkers.
  const areFewer = docksIn(inputs, state, run) && (run > 0 || inputs.choices.docking.kind === 'assembly');
  const share = (run === 0 ? sampling.calibrationWalkers : 1) * (areFewer ? docking.randomShare : 1);
  return Array.from({ length: Math.ceil(share * effort.walkers) }, (_, walker) => {
    const random = randomStream(keyFor(seed, run, walker, PURPOSE.start));
    const poses = inputs.choices.starts.kind === 'given' ? startOf(inputs) : randomStart(inputs, startRadius, random);
    return { key: keyFor(seed, run, walker, PURPOSE.anneal), poses };
  });
}

function distinct({ inputs, compare }: SearchContext, walkers: readonly Walker[], most: number): Solution[] {
  const ends = walkers.map(({ best, bestTarget }) => ({ poses: unpackPoses(best), target: bestTarget }));
  const clusters = cluster(ends, compare, inputs.parameters.clusters.radius, most);
  return clusters.map(({ members }) => ({ ...members[0], found: members.length }));
}

export async function makeRun(context: SearchContext, order: RunOrder): Promise<Outcome> {
  const { inputs, problem, engine, pool, startRadius } = context;
  const { run, seed, effort, state, signal, onHost } = order;
  const { smallTolerance, calibrationLength, keptSolutions, keptUnguided, calibrators, decisiveGap } =
    inputs.parameters.sampling;
  const [likelihoods, sharpLikelihoods] = [1, smallTolerance].map((error) =>
    wideLikelihoods(context, state.calibration ?? [], error),
  );
  const annealing = { inputs, problem, backend: engine.backend, likelihoods, sharpLikelihoods, signal };
  let evaluations = 0;
  let poses = startOf(inputs);

  function tell(from: number, to: number, step: Omit<RunStep, 'poses'>): Promise<void> {
    evaluations += step.tried;
    return order.onStep({ ...step, poses, part: from + (to - from) * step.part });
  }
  const telling =
    (from: number, to: number): Annealing['onStep'] =>
    (part, temperature, advanced, guided) => {
      poses = unpackPoses(guided[0].best);
      const activity = `annealing ${advanced.length} trial models`;
      return tell(from, to, { activity, part, temperature, population: spreadOf(guided), ...totalOf(advanced) });
    };
  async function dock(): Promise<Walker[]> {
    const keyOf = (purpose: number): RandomKey => keyFor(seed, run, -1, purpose);
    const finerScores = (states: readonly State[]): Promise<number[]> =>
      pool.run((worker) => onHost(() => worker.finerScores(states)), signal);
    const docking = { ...annealing, finerScores, startRadius, effort };
    const growth = await growAssembly(docking, keyOf(PURPOSE.growth), (step) =>
      tell(GROWS_FROM, GROWS_TO, { ...step, temperature: 0, accepted: 0, complete: 0 }),
    );
    return release(docking, growth, keyOf(PURPOSE.release), telling(GROWS_TO, 1));
  }

  const docks = docksIn(inputs, state, run);
  const isLocal = inputs.choices.sampler.kind === 'local';
  const schedule = isLocal ? localScheduleFor(inputs) : scheduleFor(inputs, run === 0 ? calibrationLength : 1);
  const triesGiven = run === 1 && inputs.choices.starts.kind === 'random-and-given';
  const local = triesGiven ? localScheduleFor(inputs) : [];
  const ends = await Promise.all([
    anneal({ ...annealing, schedule, onStep: telling(0, docks ? GROWS_FROM : 1) }, startsOf(context, order)),
    ...(triesGiven ? [anneal({ ...annealing, schedule: local }, [{ key: keyFor(seed, run), poses }])] : []),
  ]);
  const docked = docks ? await dock() : [];
  const unreported = sum(local.map(({ mutations }) => mutations));
  const all = [...ends.flatMap(({ walkers }) => walkers), ...docked].sort(byBest);
  return onHost(() => ({
    solutions: distinct(context, all, run > 0 ? keptSolutions : calibrators),
    unguided: distinct(context, run > 0 ? ends[0].unguided : [], keptUnguided),
    evaluations: evaluations + unreported,
    unreported,
    dockingLeads: docks && docked[0].bestTarget < ends[0].walkers[0].bestTarget - decisiveGap,
  }));
}
