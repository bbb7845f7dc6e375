// The pool: conformers that a polymer's statistics and the restraints allow, drawn without regard to the data. It is made in runs,
// each of which depends on nothing but the seed and its number.
import { joinedFloats, resultWords, rowOf, type Leg } from '../../backends/chains/chain-backend';
import * as L from '../../backends/chains/layout';
import { clamp } from '../../maths/numbers';
import { keyFor, randomStream } from '../../maths/random';
import { anyAngles } from '../../model/flexible/torsion-tree';
import type { Planned } from '../../model/plan';
import { keysFor, PURPOSE, type ChainContext } from './context';

export interface PoolRun {
  /** Of each conformer. */
  readonly results: Float32Array;
  /** Of the last few alone, from which states can be built. */
  readonly angles: Float32Array;
  readonly kept: number;
  readonly mutations: number;
}

/** `width` is that of the engine. A run that is asked for by number is one of the pool. */
export function poolRuns({ choices: { sampler }, project, parameters: { chains } }: Planned, width: number): number {
  if (sampler.kind === 'chains' && sampler.runs) return sampler.runs;
  const effort = project.search.strategy === 'classic' ? 'normal' : project.search.effort;
  return effort === 'thorough'
    ? chains.thoroughRuns[Number(width > 0)]
    : effort === 'quick'
      ? chains.quickRuns
      : chains.runs;
}

/** The first frees the starts of their clashes. The others lead to each snapshot: rings open and close anew, and then settle. */
function legsFor({ inputs, problem: { skeleton, conditions } }: ChainContext): { first: Leg; each: Leg[] } {
  const { mutationsEach, mutationRange, loosest } = inputs.parameters.chains;
  const mutations = clamp(Math.round(mutationsEach * skeleton.torsions.length), mutationRange[0], mutationRange[1]);
  const free: Leg = { mutations, successes: mutations, sizes: [0.6, 1], stiffness: [1, 1], scatters: true };
  const closing: Leg[] = [
    { ...free, sizes: [0.3, 1], stiffness: [loosest, 0.3], scatters: false },
    { ...free, sizes: [0.02, 0.5], stiffness: [0.3, 1] },
  ];
  const isFirm = conditions.some(({ doubtful }) => !doubtful);
  return {
    first: {
      ...free,
      mutations: 2 * mutations,
      successes: 2 * mutations,
      stiffness: [1e-6, isFirm ? 1e-6 : 1],
      scatters: false,
    },
    each: isFirm ? closing : [free],
  };
}

/** Those that clash no more than the best quarter do, and are strained little more. */
function soundAmong({ inputs }: ChainContext, results: readonly Float32Array[]): number[] {
  const quartile = (field: number): number =>
    results.map((one) => one[field]).sort((a, b) => a - b)[results.length >> 2];
  const [clashes, strain] = [
    quartile(L.RESULT_CLASHES),
    quartile(L.RESULT_STRAIN) + inputs.parameters.chains.strainAllowance,
  ];
  return [...results.keys()].filter(
    (i) => results[i][L.RESULT_CLASHES] <= clashes && results[i][L.RESULT_STRAIN] <= strain,
  );
}

/** Of each of the first runs. The states begin from these. */
const KEPT_SNAPSHOTS = 2;

/** The runs are made side by side. `onLeg` is told the share that is done. */
export async function drawRuns(
  context: ChainContext,
  runs: readonly number[],
  signal: AbortSignal,
  onLeg: (part: number) => void,
): Promise<PoolRun[]> {
  const { inputs, problem, packed, backend } = context;
  const { walkers, snapshots } = inputs.parameters.chains;
  const [torsions, words, wanted] = [packed[L.TORSIONS], resultWords(packed), walkers * snapshots];
  const [{ first, each }, draw] = [legsFor(context), anyAngles(problem.skeleton)];
  const all = runs.map((run) => {
    const random = randomStream(keyFor(inputs.project.search.seed ?? 0, PURPOSE.start, run));
    const angles: Float32Array = Float32Array.from(Array.from({ length: walkers }, () => draw(random)).flat());
    return {
      run,
      angles,
      results: [] as Float32Array[],
      found: [] as { result: Float32Array; angles: Float32Array }[],
      mutations: 0,
    };
  });
  let legs = 0;
  async function advance(open: typeof all, leg: Leg): Promise<void> {
    const keys = Uint32Array.from(open.flatMap(({ run }) => keysFor(inputs, walkers, PURPOSE.pool, run, legs)));
    const bent = await backend.bend({ keys, angles: joinedFloats(open.map(({ angles }) => angles)) }, leg, signal);
    legs++;
    open.forEach((one, r) => {
      one.angles = rowOf(bent.angles, r, walkers * torsions);
      one.results = Array.from({ length: walkers }, (_, i) => rowOf(bent.results, r * walkers + i, words));
      one.mutations += walkers * leg.mutations;
    });
  }
  await advance(all, first);
  for (const one of all) {
    // A walker that is still caught would seldom come free.
    const least = Math.min(...one.results.map((result) => result[L.RESULT_CLASHES]));
    const free = [...one.results.keys()].filter((i) => one.results[i][L.RESULT_CLASHES] === least);
    one.angles = joinedFloats(
      one.results.map((_, i) => rowOf(one.angles, free.includes(i) ? i : free[i % free.length], torsions)),
    );
  }
  for (let open = all; open.length > 0; open = open.filter(({ found }) => found.length < wanted)) {
    for (const leg of each) await advance(open, leg);
    for (const one of open) {
      const sound = soundAmong(context, one.results);
      one.found.push(
        ...(sound.length > 0 ? sound : [0]).map((i) => ({
          result: one.results[i],
          angles: rowOf(one.angles, i, torsions),
        })),
      );
    }
    onLeg(Math.min(1, ...all.map(({ found }) => found.length / wanted)));
  }
  return all.map(({ run, found, mutations }) => {
    const own = found.slice(-wanted);
    const kept = run <= inputs.parameters.chains.runs ? own.slice(-KEPT_SNAPSHOTS * walkers) : [];
    return {
      results: joinedFloats(own.map(({ result }) => result)),
      angles: joinedFloats(kept.map(({ angles }) => angles)),
      kept: kept.length,
      mutations,
    };
  });
}
