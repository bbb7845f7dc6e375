// A pool of arrangements that the restraints allow, drawn without regard to the data.
import { newWalker, unpackPoses } from '../backends/backend';
import type { Move } from '../backends/moves';
import { keyFor } from '../maths/random';
import type { State } from '../model/assembly';
import { firstRows, withWeight } from '../target/discrepancy';
import { weightedPenalty } from '../target/penalties';
import { autoMoves } from './auto-moves';
import type { SearchContext } from './context';

export interface PoolMember {
  readonly poses: State;
  /** The fast model's, for each curve. */
  readonly intensities: readonly Float64Array[];
}

export function flexibleMoves(context: SearchContext, leaps: boolean): Move[] {
  return autoMoves(context.inputs, context.problem.geometry, leaps).filter(({ members }) => members.length > 0);
}

/** Only the start itself where nothing can bend. It is drawn on the CPU, so that it does not depend on the device. */
export async function drawPool(context: SearchContext, start: State, signal?: AbortSignal): Promise<PoolMember[]> {
  const { inputs, sampling, cpu } = context;
  const { poolWalkers, poolSnapshots, poolBurnIn, poolMutations, poolTemperature } = inputs.parameters.states;
  const moves = flexibleMoves(context, true);
  const weights = { ...sampling.weights, shift: 0 };
  const blind = {
    weights,
    moves,
    discrepancies: sampling.discrepancies.map((one) => withWeight(firstRows(one, 4), 0)),
  };
  const mutations = Math.ceil(poolMutations * inputs.complexity);
  const step = { temperature: poolTemperature, mutations, successes: mutations, sizes: [0.1, 1] as const };
  let walkers = Array.from({ length: poolWalkers }, (_, k) =>
    newWalker(keyFor(inputs.project.search.seed ?? 0, 0, 0, 0, k), start),
  );
  const states = [start];
  for (let snapshot = -poolBurnIn; snapshot < poolSnapshots && moves.length > 0; snapshot++) {
    walkers = (await cpu.advance(blind, walkers, step, signal)).map(({ walker }) => walker);
    if (snapshot >= 0) states.push(...walkers.map(({ poses }) => unpackPoses(poses)));
  }
  const evaluated = await cpu.evaluate(sampling, states);
  const most = weightedPenalty(weights, evaluated[0].penalties) + inputs.parameters.links.penaltyAllowance;
  return states.flatMap((poses, k) =>
    weightedPenalty(weights, evaluated[k].penalties) <= most ? [{ poses, intensities: evaluated[k].intensities }] : [],
  );
}
