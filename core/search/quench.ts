// The classic schedule stops while its walkers are still warm, so a run's best lies a little off its minimum. One more step,
// with no temperature and smaller moves, settles it there.
import { newWalker, unpackPoses } from '../backends/backend';
import { keyFor } from '../maths/random';
import { ITERATIONS_PER_SUBUNIT, scheduleOf } from './classic';
import type { SearchContext } from './context';
import type { Solution } from './strategy';

/** Always on the CPU, so that merged shards give what one machine would, whatever their back end. */
export async function quench<T extends Solution & { run: number }>(
  { inputs: { project, parameters }, sampling, cpu }: SearchContext,
  solutions: readonly T[],
  signal: AbortSignal,
): Promise<T[]> {
  if (!project.annealing.quench) return [...solutions];
  const mutations = Math.ceil(
    parameters.polish.quenchShare *
      Math.min(scheduleOf(project).maxIterations, ITERATIONS_PER_SUBUNIT * project.subunits.length),
  );
  const advanced = await cpu.advance(
    { ...sampling, moves: sampling.moves.map((move) => ({ ...move, scaled: true })) },
    solutions.map(({ run, poses }) => newWalker(keyFor(project.search.seed ?? 0, run, 0), poses)),
    { temperature: 0, mutations, successes: mutations, sizes: [0.02, 0.3] },
    signal,
  );
  return solutions.map((solution, i) => ({ ...solution, poses: unpackPoses(advanced[i].walker.best) }));
}
