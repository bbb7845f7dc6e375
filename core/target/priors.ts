// What is expected of a sample and of its model before the curve is seen. `npm run bench:priors` fits the figures that are
// marked so to measured curves of known structures, and cross-validates them by protein.

export const FAULTS = ['oligomer', 'aggregates', 'repulsion', 'size'] as const;
export type Fault = (typeof FAULTS)[number];

export const byFault = <T>(value: (fault: Fault, index: number) => T): Record<Fault, T> =>
  Object.fromEntries(FAULTS.map((fault, k) => [fault, value(fault, k)])) as Record<Fault, T>;

type Gaussian = readonly [mean: number, deviation: number];

/** A figure that is summed over: its values, with their prior probabilities. */
export interface Alternatives<Value> {
  readonly values: readonly Value[];
  readonly probabilities: readonly number[];
}

export interface Priors {
  /** Fitted. The contrast is in e/Å³. */
  readonly solvent: Readonly<Record<'volume' | 'radius' | 'contrast', Gaussian>>;
  /** Fitted, with unbound complexes too: the q in 1/Å at which the model's error has doubled, and its correlation length times Rg. */
  readonly doubling: number;
  readonly length: number;
  /** The size of that error, by judgement. Exact subunits need 0.2 or less, unbound ones about 1, and measured samples 1 to 8. */
  readonly error: Alternatives<number>;
  /** A factor on the noise, for the merged and smoothed curves whose errors do not average out. The probabilities are fitted. */
  readonly noise: Alternatives<number>;
  /** As a share of the curve's last intensity, by judgement. A well subtracted buffer leaves a small one. */
  readonly constant: Alternatives<number>;
  /** Each is absent, slight or strong, in the units of sample-faults.ts. The probabilities are fitted. */
  readonly faults: Readonly<Record<Fault, Alternatives<Gaussian>>>;
}

// prettier-ignore
export const PRIORS: Priors = {
  solvent: { volume: [1, 0.026], radius: [1.05, 0.175], contrast: [0.014, 0.0067] },
  doubling: 0.05,
  length: 1.5,
  error: { values: [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8, 16], probabilities: [0.04, 0.04, 0.08, 0.18, 0.28, 0.2, 0.12, 0.04, 0.02] },
  noise: { values: [1, 2, 4], probabilities: [0.65, 0.27, 0.08] },
  constant: { values: [0.2, 1, 10], probabilities: [0.75, 0.2, 0.05] },
  faults: {
    oligomer: { values: [[0, 0], [0.04, 0.02], [0.15, 0.08]], probabilities: [0.67, 0.25, 0.08] },
    aggregates: { values: [[0, 0], [0.06, 0.03], [0.3, 0.15]], probabilities: [0.85, 0.13, 0.02] },
    repulsion: { values: [[0, 0], [0.03, 0.015], [0.12, 0.06]], probabilities: [0.9, 0.08, 0.02] },
    size: { values: [[0, 0], [0, 0.01], [0, 0.03]], probabilities: [0.61, 0.19, 0.2] },
  },
};
