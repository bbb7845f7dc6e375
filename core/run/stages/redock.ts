// Docks the loose units of a predicted complex. The models are starts and priors: only if nothing near them fits is the rest searched.
import type { Platform } from '../../backends/platform';
import { unpackPoses } from '../../backends/backend';
import { keyFor } from '../../maths/random';
import type { State } from '../../model/assembly';
import { anneal } from '../../search/anneal';
import { searchAuto } from '../../search/auto';
import { dockingInputs, posesIn, rearranged, type Units } from '../../search/bend/loose-units';
import type { Start } from '../../search/bend/refiner';
import { posteriorWeights, wideLikelihoods } from '../../search/calibrate';
import type { SearchContext } from '../../search/context';
import { ClusterPolisher } from '../../search/polish-clusters';
import { scheduleFor } from '../../search/schedule';
import { finalSampling } from '../../search/standings';
import { allSolutions, byTarget, type Found, type SearchState } from '../../search/strategy';
import type { Task } from '../../search/task';
import { withContext } from '../workers/open-context';
import type { PreparedSearch } from './prepare';

/** It is given to the model that lies nearest. */
export interface Redocked extends Required<Start> {
  /** In Å, from that model. */
  readonly moved: number;
  /** In kT, with the prior. */
  readonly freeEnergy: number;
}

/** So many clusters are polished. */
const POLISHED = 10;

/** A short annealing from each start, without the leaps that would leave it. */
async function annealedFrom(
  context: SearchContext,
  starts: readonly State[],
  state: SearchState,
  { signal }: Task,
): Promise<Found[]> {
  const { inputs, problem, engine } = context;
  const annealing = {
    ...{ inputs, problem, signal, backend: engine.backend },
    likelihoods: wideLikelihoods(context, state.calibration ?? []),
    schedule: scheduleFor(inputs)
      .slice(2)
      .map((step) => ({ ...step, leaps: false, parents: 1 })),
  };
  const { seed = 0 } = inputs.project.search;
  const ends = await Promise.all(
    starts.map((poses, k) =>
      anneal(
        annealing,
        Array.from({ length: inputs.parameters.bending.dockingWalkers }, (_, walker) => ({
          key: keyFor(seed, -1, k, walker, Number(!!state.calibration)),
          poses,
        })),
      ),
    ),
  );
  return ends
    .flatMap(({ walkers }, run) =>
      walkers.map(({ best, bestTarget }) => ({ poses: unpackPoses(best), target: bestTarget, found: 1, run })),
    )
    .sort(byTarget);
}

/** `order` has the alternatives, the likeliest first, and `costs` what each pays as a start, in kT. The result has the best first. */
export function redock(
  { inputs: outer, control, monitor }: PreparedSearch,
  platform: Platform,
  { units, order, costs, anew }: { units: Units; order: readonly number[]; costs: readonly number[]; anew: boolean },
  task: Task,
): Promise<Redocked[]> {
  const { alternatives } = outer.bending!;
  const { dockingStarts, dockingCost, farMotion, mostGroups } = outer.parameters.bending;
  const given = dockingInputs(outer, units, alternatives[order[0]]);
  const starts = order.map((k) => posesIn(given, units, alternatives[k]));
  const name = anew ? 'anew' : 'near';

  async function dock(context: SearchContext): Promise<Redocked[]> {
    const { inputs, pool, sampling, compare } = context;
    const state: SearchState = { runs: {}, evaluations: {} };
    const { sampler } = inputs.choices;
    task.signal.addEventListener('abort', () => pool.cancel(task.signal.reason));
    task.signal.throwIfAborted();
    let solutions: Found[];
    if (anew && sampler.kind === 'population') {
      await searchAuto(context, sampler, state, inputs.project.search.seed ?? 0, {
        ...{ signal: task.signal, takes: () => true, log: () => {} },
        step: async ({ tried, fraction }) => (
          monitor.count(tried),
          task.update('Docking the molecules anew', 0.4 + 0.3 * fraction)
        ),
      });
      solutions = allSolutions(state).filter(({ unguided }) => !unguided);
    } else {
      task.update('Docking the molecules from each model', 0.15);
      const [best] = await annealedFrom(context, starts.slice(0, dockingStarts / 4), state, task);
      state.calibration = [await pool.run((worker) => worker.rescore(sampling, best.poses), task.signal)];
      solutions = await annealedFrom(context, starts.slice(0, dockingStarts), state, task);
    }
    function nearest(poses: State) {
      const apart = starts.map((start) => compare(poses, start).rmsd);
      const moved = Math.min(...apart);
      const k = apart.indexOf(moved);
      return {
        k,
        moved,
        cost: dockingCost * Math.min(moved, farMotion) + (moved < farMotion ? costs[order[k]] : Math.max(...costs)),
      };
    }
    const polisher = new ClusterPolisher(context, task, name, solutions, posteriorWeights(inputs), POLISHED);
    await polisher.polish(finalSampling(context, state));
    return polisher
      .clusters()
      .map(({ poses, freeEnergy }) => ({ poses, freeEnergy, ...nearest(poses) }))
      .sort((a, b) => a.freeEnergy + a.cost - b.freeEnergy - b.cost)
      .slice(0, mostGroups)
      .map(({ poses, freeEnergy, k, moved, cost }) => ({
        alternative: order[k],
        moved,
        freeEnergy: freeEnergy + cost,
        xyz: rearranged(alternatives[order[k]], units, starts[k], poses),
      }));
  }
  return task.remember(`docked ${name}`, () =>
    withContext(given, platform, (warning) => control.warn(warning), dock, control.whilePaused),
  );
}
