// Scores conformers, alone and together, by the linear problem of a fit.
import { fitSubset } from '../../maths/best-subsets';
import { dotProduct } from '../../maths/numbers';
import { orthonormalBasis, removeAlong } from '../../maths/triangular';
import type { Correction, Fitter, Linear } from './fitter';

export interface Conformer {
  readonly angles: Float32Array;
  readonly result: Float32Array;
  /** Its own if it has been built, or else that of an ancestor or of the pool. */
  readonly correction: Correction;
}

export interface Candidate<State extends Conformer = Conformer> {
  readonly states: readonly State[];
  /** Of the linear problem. */
  readonly amounts: readonly number[];
  readonly cost: number;
}

export const byCost = (a: { cost: number }, b: { cost: number }): number => a.cost - b.cost;

/** What a column takes off Σ target². */
export const gainOf = (column: Float64Array, target: Float64Array): number =>
  Math.max(0, dotProduct(column, target)) ** 2 / (dotProduct(column, column) || 1);

export class Scorer {
  private readonly makers = new WeakMap<Correction, ReturnType<Linear['columnsBy']>>();

  constructor(
    private readonly fitter: Fitter,
    readonly linear: Linear,
  ) {}

  columnOf = ({ result, correction }: Omit<Conformer, 'angles'>): Float64Array => {
    if (!this.makers.has(correction)) this.makers.set(correction, this.linear.columnsBy(correction));
    return this.makers.get(correction)!(this.fitter.coarseOf(result));
  };

  candidateOf<State extends Conformer>(states: readonly State[]): Candidate<State> {
    const { members, amounts, cost } = fitSubset(states.map(this.columnOf), this.linear.target, [...states.keys()]);
    return { states, cost, amounts: states.map((_, k) => amounts[members.indexOf(k)] ?? 0) };
  }

  /** The problem that is left for one state, once the others have explained what they can. */
  beside(others: readonly Conformer[]): { target: Float64Array; columnOf(state: Conformer): Float64Array } {
    const basis = orthonormalBasis(others.map(this.columnOf), 1e-9);
    const rest = (column: Float64Array): Float64Array => (basis.forEach((unit) => removeAlong(column, unit)), column);
    return { target: rest(this.linear.target.slice()), columnOf: (state) => rest(this.columnOf(state)) };
  }
}
