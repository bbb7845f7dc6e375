// Anneals a few ensembles side by side, and drops the worst as it goes. Their rounds run on the threads, or with a GPU's help.
import { curvesAt } from '../../backends/chains/chain-backend';
import * as L from '../../backends/chains/layout';
import { clamp, sum } from '../../maths/numbers';
import { keyFor } from '../../maths/random';
import type { Planned } from '../../model/plan';
import { DOUBT_COST } from '../../target/constants';
import { PURPOSE, type ChainContext } from './context';
import { refineLines, strainCostOf, successesIn, type Line, type Refined, type Rounds } from './rounds';
import { byCost, type Candidate, type Scorer } from './scorer';

/** A chain with more gets fewer copies and shorter jobs, since each copy costs more. */
const USUAL_TORSIONS = 400;
/** The lines are compared after so many rounds. */
const ROUNDS_IN_JOB = 6;
/** With fewer pairs of beads, judging the copies on one thread would take longer than all threads take for the whole round. */
const PAIRS_FOR_DEVICE = 5e5;

export interface Evolution {
  /** It tells this evolution's random numbers from any other's. */
  readonly number: number;
  readonly rounds: number;
  /** So many candidates are left at its end. */
  readonly survivors: number;
  readonly largestTurn: number;
  /** The first temperature, as a share of the best cost. With 0, every step is the best one. */
  readonly heat: number;
}

/** In χ² for each kT of a state's missed cross-links. A single model pays as its target does. In an ensemble, another state may meet them. */
export const doubtCostOf = ({ project, parameters, curves }: Planned, states: number): number =>
  states > 1
    ? parameters.chains.strainCost
    : (curves.length * project.penalties.contacts * DOUBT_COST) / L.DOUBT_ENERGY;

async function refined(
  { packed, pool, backend, width, onKernel }: ChainContext,
  lines: readonly Line[],
  rounds: Rounds,
  signal: AbortSignal,
): Promise<Refined[]> {
  if (width > 0 && packed[L.MATES] * packed[L.CHANNELS] * packed[L.BEADS] ** 2 > PAIRS_FOR_DEVICE)
    return refineLines(backend, lines, rounds, signal);
  const size = Math.ceil(lines.length / pool.size);
  const jobs = await Promise.all(
    Array.from({ length: Math.ceil(lines.length / size) }, (_, job) =>
      pool.run((worker) => worker.refineLines(lines.slice(job * size, (job + 1) * size), rounds), signal),
    ),
  );
  onKernel?.(Math.max(...jobs.map(({ kernelSeconds }) => kernelSeconds)));
  return jobs.flatMap((job) => job.lines);
}

/** The best first. `onRounds` is told how many have been done since, and how many mutations they made. */
export async function evolve(
  context: ChainContext,
  scorer: Scorer,
  starts: readonly Candidate[],
  { number, rounds, survivors, largestTurn, heat }: Evolution,
  signal: AbortSignal,
  onRounds: (rounds: number, mutations: number) => void,
): Promise<Candidate[]> {
  const { inputs, packed } = context;
  const { copies, mostCopies, cautions, smallestTurn, strainAllowance, strainCost } = inputs.parameters.chains;
  const [size, share] = [starts[0].states.length, Math.min(1, USUAL_TORSIONS / packed[L.TORSIONS])];
  const strainCosts = { firm: strainCost, allowance: strainAllowance / 2, doubtful: doubtCostOf(inputs, size) };
  const shared = {
    target: scorer.linear.target,
    curvesAt: curvesAt(packed),
    sizes: [smallestTurn, largestTurn] as const,
    cautions,
    strainCosts,
  };
  const inJob = Math.ceil(share * ROUNDS_IN_JOB);
  let lines = starts
    .map(({ states, cost }) => ({
      states,
      cost: cost + sum(states.map(({ result }) => strainCostOf(strainCosts, result))),
    }))
    .sort(byCost);
  const [leader] = lines;
  for (let first = 0; first < rounds && packed[L.TORSIONS] > 0; first += inJob) {
    const numbers = Array.from({ length: Math.min(inJob, rounds - first) }, (_, k) => first + k);
    const left = Math.min(1, survivors / starts.length) ** ((first + numbers.length / 2) / rounds);
    const going = lines.slice(0, Math.round(starts.length * left));
    const each = clamp(Math.floor((share * copies) / going.length), 2, mostCopies);
    const temperatures = numbers.map((round) => 1e-9 + heat * going[0].cost * Math.max(0, 1 - (1.25 * round) / rounds));
    const ends = await refined(
      context,
      going.map(({ states }, i) => ({
        key: keyFor(inputs.project.search.seed ?? 0, PURPOSE.evolution, number, i),
        states: states.map(({ angles, result, correction }) => ({
          // A view would take all of its buffer to the worker.
          ...{ angles: angles.slice(), result: result.slice() },
          projection: scorer.projectionOf(correction),
        })),
      })),
      { ...shared, first, temperatures, copies: each },
      signal,
    );
    lines = ends
      .map(({ states, cost }, i) => ({
        cost,
        states: states.map((state, k) => ({ ...state, correction: going[i].states[k].correction })),
      }))
      .sort(byCost);
    onRounds(numbers.length, each * going.length * sum(numbers.map((round) => successesIn(round, size))));
  }
  // The heat may have driven every line out of the best basin.
  if (leader.cost < lines[0].cost) lines.unshift(leader);
  return lines.slice(0, survivors).map(({ states }) => scorer.candidateOf(states));
}
