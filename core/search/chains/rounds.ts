// Rounds of the refinement of a few ensembles, each of which is a line. In a round a back end bends many copies of one state of each
// line a little, and the line takes the copy, or the blend of copies, that helps it most. The mutations obey the polymer's statistics
// and the restraints. All that goes in and out is plain data, and a line ends the same beside any others.
import { joinedFloats, rowOf, STANDING, type Bender, type Leg } from '../../backends/chains/chain-backend';
import * as L from '../../backends/chains/layout';
import { fitSubset } from '../../maths/best-subsets';
import { sum } from '../../maths/numbers';
import { keyFor, pick, uniform, type RandomKey } from '../../maths/random';
import { orthonormalBasis, removeAlong } from '../../maths/triangular';
import { blendsOf } from './blend';
import { columnBy, gainOf, type Projection } from './projection';

interface LineState {
  readonly angles: Float32Array;
  readonly result: Float32Array;
  readonly projection: Projection;
}

export interface Line {
  /** Of its random numbers. */
  readonly key: RandomKey;
  readonly states: readonly LineState[];
}

/** A line's states after the rounds, and their χ² with the cost of their strain, but for a constant. */
export interface Refined {
  readonly states: readonly Omit<LineState, 'projection'>[];
  readonly cost: number;
}

/** In χ² for each kT of a state's firm conditions beyond an allowance, and of its doubtful ones. */
export type StrainCosts = Readonly<Record<'firm' | 'allowance' | 'doubtful', number>>;

export interface Rounds {
  readonly target: Float64Array;
  /** Where the curves begin in a result. */
  readonly curvesAt: number;
  /** The number of the first, and the temperature of each. */
  readonly first: number;
  readonly temperatures: readonly number[];
  /** Of each line. */
  readonly copies: number;
  readonly sizes: Leg['sizes'];
  readonly cautions: readonly number[];
  readonly strainCosts: StrainCosts;
}

export const strainCostOf = ({ firm, allowance, doubtful }: StrainCosts, result: Float32Array): number =>
  firm * Math.max(0, result[L.RESULT_STRAIN] - allowance) + doubtful * result[L.RESULT_DOUBT];

/** How many mutations a copy has in a round: two to six, which found better fits than one to three on the samples of bench:flexible. */
export const successesIn = (round: number, states: number): number => 2 + (Math.floor(round / states) % 5);

export async function refineLines(
  bender: Bender,
  given: readonly Line[],
  { target: whole, curvesAt, first, temperatures, copies, sizes, cautions, strainCosts }: Rounds,
  signal?: AbortSignal,
): Promise<Refined[]> {
  const [{ angles: { length: torsions }, result: { length: words } }] = given[0].states; // prettier-ignore
  const columnOf = ({ result, projection }: LineState): Float64Array => columnBy(projection, result.subarray(curvesAt));
  const costOf = (states: readonly LineState[]): number =>
    fitSubset(states.map(columnOf), whole, [...states.keys()]).cost +
    sum(states.map(({ result }) => strainCostOf(strainCosts, result)));

  /** One state is refined, on what the others leave unexplained. */
  function turnOf({ states }: Line, slot: number) {
    const basis = orthonormalBasis(states.toSpliced(slot, 1).map(columnOf), 1e-9);
    const rest = (column: Float64Array): Float64Array => (basis.forEach((unit) => removeAlong(column, unit)), column);
    const target = rest(whole.slice());
    function judged(angles: Float32Array, result: Float32Array) {
      const column = rest(columnBy(states[slot].projection, result.subarray(curvesAt)));
      return { angles, result, column, worth: gainOf(column, target) - strainCostOf(strainCosts, result) };
    }
    return { target, judged, parent: judged(states[slot].angles, states[slot].result) };
  }

  /** Of each turn, those that clash no more than its parent. */
  async function offspring(
    turns: readonly ReturnType<typeof turnOf>[],
    starts: readonly Float32Array[][],
    leg: Leg,
    round: number,
  ) {
    const each = starts[0].length;
    const keys = new Uint32Array(2 * each * turns.length);
    given.forEach(({ key }, i) => {
      const [own] = keyFor(...key, round);
      for (let k = 0; k < each; k++) keys.set(keyFor(own, key[1], k), 2 * (i * each + k));
    });
    const bent = await bender.bend({ keys, angles: joinedFloats(starts.flat()) }, leg, signal);
    return turns.map(({ judged, parent }, i) =>
      starts[i]
        .map((_, k) => judged(rowOf(bent.angles, i * each + k, torsions), rowOf(bent.results, i * each + k, words)))
        .filter(({ result }) => result[L.RESULT_CLASHES] <= parent.result[L.RESULT_CLASHES]),
    );
  }

  let lines = given.map((line) => ({ ...line, cost: costOf(line.states) }));
  for (const [step, temperature] of temperatures.entries()) {
    const [round, size] = [first + step, given[0].states.length];
    const turns = lines.map((line) => turnOf(line, round % size));
    const successes = successesIn(round, size);
    const children = await offspring(
      turns,
      turns.map(({ parent }) => new Array<Float32Array>(copies).fill(parent.angles)),
      { mutations: 20 * successes, successes, sizes, stiffness: [1, 1], scatters: true },
      round,
    );
    const blends = await offspring(
      turns,
      turns.map(({ parent, target }, i) => blendsOf(parent, children[i], target, cautions)),
      STANDING,
      round,
    );
    lines = lines.map((line, i) => {
      const all = [turns[i].parent, ...children[i], ...blends[i]];
      const most = Math.max(...all.map(({ worth }) => worth));
      const { angles, result } = pick(
        all,
        ({ worth }) => Math.exp((worth - most) / temperature),
        uniform(line.key, round, 0),
      );
      const { projection } = line.states[round % size];
      const states = line.states.with(round % size, { projection, angles: angles.slice(), result: result.slice() });
      const cost = costOf(states);
      return cost < line.cost + 20 * temperature ? { ...line, states, cost } : line;
    });
  }
  return lines.map(({ states, cost }) => ({ cost, states: states.map(({ angles, result }) => ({ angles, result })) }));
}
