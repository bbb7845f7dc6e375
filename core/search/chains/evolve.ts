// Refines a few ensembles side by side. In each round the back end bends many copies of their states a little, and each ensemble
// takes the copy, or the blend of copies, that helps it most. The mutations obey the polymer's statistics and the restraints.
import { joinedFloats, resultWords, STANDING, type Leg } from '../../backends/chains/chain-backend';
import * as L from '../../backends/chains/layout';
import { clamp } from '../../maths/numbers';
import { keyFor, pick, randomStream } from '../../maths/random';
import type { Planned } from '../../model/plan';
import { DOUBT_COST } from '../../target/constants';
import { blendsOf } from './blend';
import { keysFor, PURPOSE, rowOf, type ChainContext } from './context';
import { gainOf, type Candidate, type Conformer, type Scorer } from './scorer';

/** A chain with more gets fewer copies, each of which costs more. */
const USUAL_TORSIONS = 400;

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

/** The best first. `onRound` is told how many mutations were tried. */
export async function evolve(
  { inputs, packed, backend }: ChainContext,
  scorer: Scorer,
  starts: readonly Candidate[],
  { number, rounds, survivors, largestTurn, heat }: Evolution,
  signal: AbortSignal,
  onRound: (mutations: number) => void,
): Promise<Candidate[]> {
  const { copies, mostCopies, cautions, smallestTurn, strainAllowance, strainCost } = inputs.parameters.chains;
  const [torsions, words] = [packed[L.TORSIONS], resultWords(packed)];
  const strainOf = ({ result }: Conformer): number =>
    strainCost * Math.max(0, result[L.RESULT_STRAIN] - strainAllowance / 2) +
    doubtCostOf(inputs, starts[0].states.length) * result[L.RESULT_DOUBT];
  const withStrain = ({ cost, states }: Candidate): number =>
    states.reduce((total, state) => total + strainOf(state), cost);
  const ranked = (all: readonly Candidate[]): Candidate[] => all.toSorted((a, b) => withStrain(a) - withStrain(b));

  /** Each line's state that is refined in this round, and how its variants are judged. */
  function turnOf(line: Candidate, round: number) {
    const slot = round % line.states.length;
    const { target, columnOf } = scorer.beside(line.states.toSpliced(slot, 1));
    function judged(state: Conformer) {
      const column = columnOf(state);
      return { state, column, angles: state.angles, worth: gainOf(column, target) - strainOf(state) };
    }
    return { line, slot, target, judged, parent: judged(line.states[slot]) };
  }
  /** Of each turn, those that clash no more than its parent. */
  async function offspring(
    turns: readonly ReturnType<typeof turnOf>[],
    given: readonly Float32Array[][],
    leg: Leg,
    round: number,
  ) {
    const each = given[0].length;
    const keys = Uint32Array.from(keysFor(inputs, each * turns.length, PURPOSE.evolution, number, round));
    const bent = await backend.bend({ keys, angles: joinedFloats(given.flat()) }, leg, signal);
    return turns.map(
      (
        {
          judged,
          parent: {
            state: { correction, result },
          },
        },
        i,
      ) =>
        given[i]
          .map((_, k) => ({
            correction,
            angles: rowOf(bent.angles, i * each + k, torsions),
            result: rowOf(bent.results, i * each + k, words),
          }))
          .filter((child) => child.result[L.RESULT_CLASHES] <= result[L.RESULT_CLASHES])
          .map(judged),
    );
  }

  const afforded = copies * Math.min(1, USUAL_TORSIONS / torsions);
  const random = randomStream(keyFor(inputs.project.search.seed ?? 0, PURPOSE.evolution, number));
  let lines = starts;
  for (let round = 0; round < rounds && torsions > 0; round++) {
    const count = Math.round(starts.length * Math.min(1, survivors / starts.length) ** (round / (rounds - 1 || 1)));
    const turns = ranked(lines)
      .slice(0, count)
      .map((line) => turnOf(line, round));
    const temperature = 1e-9 + heat * withStrain(turns[0].line) * Math.max(0, 1 - (1.25 * round) / rounds);
    const each = clamp(Math.floor(afforded / count), 2, mostCopies);
    const successes = 1 + (Math.floor(round / lines[0].states.length) % 3);
    const leg: Leg = {
      mutations: 20 * successes,
      successes,
      sizes: [smallestTurn, largestTurn],
      stiffness: [1, 1],
      scatters: true,
    };
    const children = await offspring(
      turns,
      turns.map(({ parent }) => new Array<Float32Array>(each).fill(parent.angles)),
      leg,
      round,
    );
    const blends = await offspring(
      turns,
      turns.map(({ parent, target }, i) => blendsOf(parent, children[i], target, cautions)),
      STANDING,
      round,
    );
    lines = turns.map(({ line, slot, parent }, i) => {
      const all = [parent, ...children[i], ...blends[i]];
      const most = Math.max(...all.map(({ worth }) => worth));
      const { state } = pick(all, ({ worth }) => Math.exp((worth - most) / temperature), random());
      const next = scorer.candidateOf(
        line.states.with(slot, { ...state, angles: state.angles.slice(), result: state.result.slice() }),
      );
      return withStrain(next) < withStrain(line) + 20 * temperature ? next : line;
    });
    onRound(each * count * successes);
  }
  return ranked(lines).slice(0, survivors);
}
