// Times both back ends on a project, and checks each against the f64 reference.

export interface BackendTiming {
  /** Such as "CPU, 8 threads", or the adapter's name. */
  readonly device: string;
  /** An adapter that runs on the CPU. Its speed says nothing of a real GPU's. */
  readonly software: boolean;
  /** How many chains ran at once. */
  readonly chains: number;
  /** Proposed mutations a second. */
  readonly evaluationsPerSecond: number;
  /** The largest relative difference from the reference's intensities. */
  readonly deviation: number;
  readonly agrees: boolean;
  /** Where it does not agree: a phrase that says what differs. */
  readonly disagreement?: string;
}

export interface Comparison {
  readonly cpu: BackendTiming;
  /** Or a sentence that says why no GPU was timed. */
  readonly gpu: BackendTiming | string;
  /** A sentence or two for the user: which is faster, and whether they agree. */
  readonly verdict: string;
}
