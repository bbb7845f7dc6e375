// The parameters of the auto strategy's sampling.
import { judged, setBy } from './parameter';

export interface Effort {
  readonly leastRuns: number;
  readonly mostRuns: number;
  /** The search may end when this many runs have found the best arrangement. */
  readonly agreeing: number;
  /** In a run of a problem with six degrees of freedom. */
  readonly walkers: number;
  /** In a scan of a pair, and a factor on the walkers that refine its peaks. */
  readonly rotations: number;
  readonly breadth: number;
  /** The most clusters that are polished. */
  readonly polished: number;
}

/** One temperature of a run. */
export interface CoolingStep {
  /** The share of the walkers that enter it. Where some are dropped, the rest go on from their best. */
  readonly keep: number;
  /** If set, only this share go on, and their clones take the places of the rest. */
  readonly parents?: number;
  readonly mutations: number;
  /** In kT. */
  readonly temperature: number;
  readonly sizes: readonly [number, number];
  /** Whether the moves include those that leave a basin. */
  readonly leaps: boolean;
  /** The data are used up to this q, in 1/Å. */
  readonly qMax: number;
  /** Shares of the full weights: of the interface score, and of the contacts and the soft walkers' cross penalty. */
  readonly score: number;
  readonly stiffness: number;
}

const byDepth = setBy(
  'By the depth of the minima found in a given time, on eight docking pairs and the development cases.',
);

export const EFFORTS = {
  quick: judged<Effort>({
    leastRuns: 2,
    mostRuns: 4,
    agreeing: 2,
    walkers: 200,
    rotations: 600,
    breadth: 0.7,
    polished: 16,
  }),
  normal: judged<Effort>({
    leastRuns: 3,
    mostRuns: 16,
    agreeing: 3,
    walkers: 400,
    rotations: 1200,
    breadth: 1,
    polished: 40,
  }),
  thorough: judged<Effort>({
    leastRuns: 8,
    mostRuns: 40,
    agreeing: 6,
    walkers: 1600,
    rotations: 3600,
    breadth: 2.5,
    polished: 100,
  }),
};

export const SAMPLING = {
  refinement: judged<Effort>({
    leastRuns: 1,
    mostRuns: 1,
    agreeing: 1,
    walkers: 16,
    rotations: 0,
    breadth: 0,
    polished: 4,
  }),
  /** For two bodies. A refinement takes the steps without leaps. */
  // prettier-ignore
  schedule: byDepth<readonly CoolingStep[]>([
    { keep: 1, mutations: 25, temperature: 2.4, sizes: [0.2, 1], leaps: true, qMax: 0, score: 0, stiffness: 0.03 },
    { keep: 1, mutations: 150, temperature: 2.1, sizes: [0.15, 1], leaps: true, qMax: 0.2, score: 1, stiffness: 0.03 },
    { keep: 1, mutations: 150, temperature: 1.7, sizes: [0.12, 1], leaps: true, qMax: 0.2, score: 1, stiffness: 0.07 },
    { keep: 1, mutations: 150, temperature: 1.4, sizes: [0.08, 0.8], leaps: true, qMax: 0.2, score: 1, stiffness: 0.15 },
    { keep: 0.6, mutations: 120, temperature: 0.9, sizes: [0.04, 0.3], leaps: false, qMax: 0.22, score: 1, stiffness: 0.4 },
    { keep: 0.5, mutations: 120, temperature: 0.55, sizes: [0.02, 0.15], leaps: false, qMax: Infinity, score: 1, stiffness: 1 },
    { keep: 0.6, mutations: 100, temperature: 0.3, sizes: [0.01, 0.08], leaps: false, qMax: Infinity, score: 1, stiffness: 1 },
  ]),
  /** A walk grows with these powers of the complexity, and of half the number of mates. */
  complexityPower: byDepth(1.5, [0, 3]),
  crowdingPower: byDepth(0.3, [0, 1]),
  /** A basin holds a walker only below a temperature that falls with the degrees of freedom, from this complexity on. */
  coolsFrom: byDepth(1.5, [1, 10]),
  /** Of the walkers of several bodies: the share that are cloned, and a factor on those that reach the cold steps. */
  clonedShare: byDepth(0.2, [0.01, 1]),
  coldShare: byDepth(0.5, [0.01, 1]),
  /**
   * The shares of the walkers that are soft: with the usual tolerance, and with a small one, which a shell needs to tell its
   * arrangements apart. Among more than two copies the interface score jams a walker, and soft ones find the best 3 to 10
   * times as often. Under dihedral symmetry, moves along the axes free it.
   */
  softShares: byDepth({ twoCopies: [1 / 6, 0], dihedral: [0.2, 0.15], moreCopies: [0.35, 0.4] }),
  smallTolerance: byDepth(0.125, [0.06, 1]),
  /** At most this share of the walkers stay unguided when they cool. */
  unguidedShare: judged(0.1, [0, 0.5]),
  /** Random starts lie within this share of the expected diameter from the middle. */
  startRadius: judged(0.4, [0.1, 1]),
  /** The largest scaled steps, in Å and radians. */
  spatialStep: judged(20, [1, 100]),
  angleStep: judged(1.5, [0.1, Math.PI]),
  /** A contact over more residues than this has no one place to pivot on. */
  longestPivot: judged(30, [1, 200]),
  /** A subunit has moves about so many others, and so many of its contacts. */
  mostPartners: judged(6, [1, 30]),

  /** The calibration run's shares of a run's walkers and of their mutations. It is short, since all others wait for it. */
  calibrationWalkers: judged(0.5, [0.05, 1]),
  calibrationLength: judged(0.35, [0.05, 1]),
  /** How many of its arrangements calibrate. */
  calibrators: judged(4, [1, 20]),
  /** Arrangements bury more or less water than those, by about this share. */
  burialSpread: judged(0.4, [0, 2]),
  /**
   * Allowing for the sample's faults blurs a faultless curve. So the sampling does so only where every calibrator needs this much
   * error, and at this share of a slight fault. Polishing always sums over them.
   */
  faultsFrom: judged(4, [0, 32]),
  faultShare: judged(1, [0, 3]),
  /** The interface score has its own soft repulsion. This share of the cross penalty remains, against deep overlap. */
  crossShare: judged(0.05, [0, 1]),

  /** Table look-ups an evaluation. Past this a problem gets fewer walkers and runs, to bound its time. */
  largeProblem: judged(2000, [100, 1e6]),
  fewestWalkers: judged(48, [1, 1000]),
  /** The share of the runs that one flexible chain gets, for whose states the search gives only a start. */
  flexibleRunShare: judged(0.4, [0, 1]),
  /** The most arrangements that a run keeps: of those that follow the whole target, and of the unguided. */
  keptSolutions: judged(40, [1, 500]),
  keptUnguided: judged(6, [0, 100]),
  /** So many of the best clusters are watched for whether they recur. */
  watchedClusters: judged(8, [1, 50]),
  /** In kT behind the best: an arrangement with about a tenth of its probability, and one with none to speak of. */
  contendingGap: judged(4, [0, 20]),
  decisiveGap: judged(8, [0, 40]),
};
