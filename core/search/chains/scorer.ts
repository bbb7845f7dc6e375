// Scores conformers, alone and together, by the linear problem of a fit.
import { fitSubset } from '../../maths/best-subsets';
import type { Correction, Fitter, Linear } from './fitter';
import { columnBy, type Projection } from './projection';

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

export class Scorer {
  private readonly projections = new WeakMap<Correction, Projection>();

  constructor(
    private readonly fitter: Fitter,
    readonly linear: Linear,
  ) {}

  projectionOf(correction: Correction): Projection {
    if (!this.projections.has(correction)) this.projections.set(correction, this.linear.projectionOf(correction));
    return this.projections.get(correction)!;
  }

  columnOf = ({ result, correction }: Omit<Conformer, 'angles'>): Float64Array =>
    columnBy(this.projectionOf(correction), this.fitter.coarseOf(result));

  candidateOf<State extends Conformer>(states: readonly State[]): Candidate<State> {
    const { members, amounts, cost } = fitSubset(states.map(this.columnOf), this.linear.target, [...states.keys()]);
    return { states, cost, amounts: states.map((_, k) => amounts[members.indexOf(k)] ?? 0) };
  }
}
