// summary.json: what a run found. Paths are relative to its folder, and subunits, mates and curves count from 1.
import type { Vec3 } from '../../maths/vectors';
import type { Diagnostic } from '../../model/diagnostics';
import type { Choices } from '../../model/plan';
import type { AngularUnit, Penalties, Project, Weights } from '../../model/settings';

/** The folder of a project that holds a folder for each saved search. */
export const RESULTS = 'results';
export const SUMMARY_FILE = 'summary.json';

/** Of a search, in their order. */
export const STAGES = ['prepare', 'sample', 'polish', 'build', 'states', 'rank', 'judge', 'write'] as const;
export type Stage = (typeof STAGES)[number];

export interface ResidueLabel {
  subunit: number;
  mate: number;
  /** Where it is flexible: the link that holds it, which has the subunit's mates. */
  link?: number;
  /** Its number in a contacts file, or its place in the link. */
  ordinal: number;
  /** As in the structure file, such as "PRO B 303". */
  label: string;
  /** As in the written models. Older results lack it. */
  inModel?: string;
}

export const writtenLabel = ({ label, inModel = label }: ResidueLabel): string => inModel;

/** Follows the name of its subunit. */
export const givenLabel = ({ label, inModel = label }: ResidueLabel): string =>
  inModel === label ? '' : `, where it is ${label.replace(/^\S+ /, '')}`;

/** Residues of a written model that have one origin. */
export interface ChainOrigin {
  chain: string;
  first: number;
  last: number;
  mate: number;
  /** Where they were given: the subunit, the chain in its file, and what was added to their numbers. */
  subunit?: number;
  givenChain?: string;
  shift?: number;
  /** Where they were built. */
  link?: number;
}

/** Of the written coordinates, with all symmetry mates. */
export interface ModelGeometry {
  /** Pairs of heavy atoms within 2.2 Å that are neither bonded nor in neighbouring residues. Those of the inputs count too. */
  clashes: number;
  brokenBonds: number;
}

export interface ContactResult {
  /** In Å, like `distance`. */
  limit: number;
  distance: number;
  met: boolean;
  /** It is from the table of cross-links, and may be false. */
  crossLink?: true;
  /** The cross-link's reagent, where it is not the project's. */
  linker?: string;
  /** The closest pair among the alternatives. */
  residues: [ResidueLabel, ResidueLabel];
}

export interface FitQuality {
  chi2: number;
  /** The fit is scale × I + constant. */
  scale: number;
  constant: number;
  /** Absent where the amplitudes were given, with their solvent already in them. */
  solvent?: { volume: number; radius: number; contrast: number };
  /** The correlation-map test: the longest run of residuals of one sign, and the chance of one so long. */
  longestRun: number;
  pValue: number;
  /** The largest |data − fit| / σ. */
  worstResidual: number;
  /** In Å, by Guinier's law over the same points as for the data, where they have a Guinier region. 0 where I rises with q. */
  rg: number;
  warnings: string[];
}

export interface InterfaceResult {
  /** A docking score, in kT for the whole particle or under a symmetry for two asymmetric units, and before its weight. Lower is better. */
  score: number;
  /** The solvent-accessible area of the separate copies less that of the whole complex, in Å². */
  buriedArea: number;
}

/** What a refined model came from. */
export interface ModelStart {
  /** As the project names it, with the number of the model where it has several. */
  file: string;
  model?: number;
  /** For each curve. */
  chi2: number[];
  /** How far the refinement moved it, in Å. */
  rmsd: number;
  /** The same beside the results, with the atoms of the refined model. */
  written: string;
  /** Those that were turned against each other. */
  domains?: string[];
}

/** Of a structure that bends. */
export interface RefinementSummary {
  outcome: 'confirmed' | 'adjusted' | 'rejected';
  /** Whether interfaces were in doubt, so that its molecules were docked. */
  docked: boolean;
  /** The given models, by χ². Those of a group agree in their structures. */
  alternatives: { file: string; model?: number; chi2: number[]; group: number; plddt?: number; iptm?: number }[];
}

export interface ModelSummary {
  file: string;
  /** One for each curve, like `chi2` and `quality`. */
  fits: string[];
  chi2: number[];
  /** The mean of chi2, each times its curve's weight, plus the weighted penalties. */
  target: number;
  /** That the true arrangement is in its cluster. Absent from classic searches, refinements and older results. */
  probability?: number;
  /** Auto: what it ranks by, in kT above the first model: −ln likelihood, the weighted interface score and the penalties, over its cluster. */
  freeEnergy?: number;
  /** Older results lack this and the next. */
  interface?: InterfaceResult;
  geometry?: ModelGeometry;
  start?: ModelStart;
  cluster: number;
  /** How many solutions fell into its cluster, and their root-mean-square RMSD from the best of them in Å. */
  found: number;
  spread: number;
  /** The RMSD from the first model, in Å. */
  rmsd: number;
  /** Whether it rivals the first model: by its probability, or without one by the data and restraints. */
  competitive: boolean;
  /** Before weighting. */
  penalties: Penalties;
  /** For each subunit, the settings that would start it where this model has it. */
  poses: { euler: Vec3; position: Vec3 }[];
  /** Lays this model on the first: turn it about the origin by these angles, then shift it. */
  superposition: { euler: Vec3; shift: Vec3 };
  contacts: ContactResult[];
  quality: FitQuality[];
  /** Where any curve is of a mixture: for each curve, each component's share of the mass, and its standard error. */
  fractions?: number[][];
  fractionErrors?: number[][];
}

/** Several conformations that fit the curves together. */
export interface Ensemble {
  /** All the states, as the models of one file. */
  file: string;
  /** One for each curve, like `chi2` and `quality`. */
  fits: string[];
  chi2: number[];
  quality: FitQuality[];
  /** The heaviest first. `rg` is that of the atoms, in Å. */
  states: {
    file: string;
    weight: number;
    weightError: number;
    rg: number;
    poses: ModelSummary['poses'];
    geometry?: ModelGeometry;
  }[];
}

/** What was learnt by fitting more than one state. */
export interface Flexibility {
  /** For one state, two and so on: χ² for each curve. */
  chi2: number[][];
  /** The fewest states that the data demand. */
  states: number;
  /** The search was stopped, or ran out of time, before more states were tried, and so the data may demand more. */
  cutShort?: true;
  /** In Å: of the atoms of the best single conformation, and of conformations that were drawn without regard to the data. */
  rg: number;
  poolRg: number[];
}

/** How one measure of the conformers is distributed, in Å. The shares of each list add up to 1. */
export interface Histogram {
  /** One more than there are bins. */
  edges: number[];
  pool: number[];
  fit: number[];
  /** The standard error of each of the fit's shares. */
  error: number[];
  mean: { pool: number; fit: number; error: number };
  deviation: { pool: number; fit: number; error: number };
}

/** A flexible sample as a whole: a pool that was drawn without regard to the data, and reweighted to fit them. */
export interface Distribution {
  poolSize: number;
  /** How many conformers of equal weight would average as well as the reweighted pool does. */
  effectiveSize: number;
  /** The strength of the prior, by cross-validation. Absent where the data ask for no change. */
  theta?: number;
  /** For each curve, like the next three: of the reweighted pool, and of the pool as it was drawn. */
  chi2: number[];
  poolChi2: number[];
  fits: string[];
  quality: FitQuality[];
  /** Where any curve is of a mixture: each component's share of the mass. */
  fractions?: number[][];
  /** Of the atoms of the largest particle. */
  rg: Histogram;
  dMax: Histogram;
  /** Between the centres of subunits that can move against each other. */
  distances: (Histogram & { subunits: [number, number] })[];
  /** By Rg, against a free chain. "same" says that the data cannot tell them apart. */
  size: 'compact' | 'extended' | 'same';
  width: 'narrower' | 'broader' | 'same';
  /** The peaks of the fit's Rg, with their shares. */
  populations: { rg: number; share: number }[];
}

export interface Dissociation {
  curves: number[];
  /** Which component is the complex, and into how many particles it comes apart. */
  component: number;
  parts: number;
  /** For more than two parts, the constant is this to the power of one less than their number. */
  kdMicromolar: number;
  /** Its range of one standard error. An end is absent where the data set none. */
  least?: number;
  most?: number;
  /** For each of the curves: in mg/mL, and the complex's share of the mass that this constant gives. */
  concentrations: number[];
  expected: number[];
}

/** A residue pair whose distance differs between the arrangements that fit. */
export interface TellingPair {
  residues: [ResidueLabel, ResidueLabel];
  /** In Å, the shortest over all copies, in the best model of each competitive cluster (five at most). */
  distances: number[];
  /** How many copies of each residue the complex has. Older results lack it, and measured to one of a subunit's identical chains. */
  copies?: [number, number];
}

/** How well a model explains a curve: within the noise, about as well as known structures explain theirs, or worse. */
export type FitGrade = 'noise' | 'usual' | 'worse';

/** What would explain a misfit, or shows that the project does not describe the sample. */
export interface Cause {
  /** docs/results.md describes each. */
  kind: 'oligomer' | 'aggregates' | 'repulsion' | 'size' | 'heavier' | 'lighter' | 'flexible' | 'model' | 'interface';
  /** Absent where it is of no one curve. */
  curve?: number;
  /** What was found, and what to do about it, as clauses. */
  text: string;
  action: string;
  /** A share of the mass in dimers, a share of I(0), a relative change of size, or a ratio of masses. */
  amount?: number;
  /** What χ² would be if it were allowed for. It is never the reported one. */
  chi2?: number;
  /** It brings χ² there only together with the cause before it. Otherwise causes of one curve are alternatives. */
  together?: true;
  /** In 1/Å: from here on it hardly shows, where that leaves enough of the low angles. */
  qMin?: number;
}

export interface Verdict {
  /** Which arrangement: "undecided" where too little was searched to say, or the project is in doubt. */
  kind: 'unique' | 'ambiguous' | 'no-fit' | 'undecided';
  /** Three sentences: which arrangement, how well it fits, and what to do. Older results have only the first. */
  headline: string;
  explanation?: string;
  advice?: string;
  /** Of the first model or the ensemble, on the curve that it fits worst. Older results lack both. */
  fit?: FitGrade;
  causes?: Cause[];
  /** Sentences. The last are one for each curve, in order. */
  details: string[];
  tellingPairs: TellingPair[];
}

export const sentencesOf = ({ headline, explanation, advice }: Verdict): string[] =>
  [headline, explanation, advice].filter((one) => one !== undefined);

/** One point of the plots of a search. */
export interface HistoryPoint {
  evaluations: number;
  /** Counts temperature steps from 1. */
  step: number;
  temperature: number;
  /** The share of this step's mutations that were accepted. */
  acceptance: number;
  /** Of the best model so far: target = mean χ² + penalty. */
  target: number;
  chi2: number[];
  penalty: number;
  /** Auto: how far the run's trial models are behind its best, in kT, at the ranks 10, 25, 50, 75 and 90%. */
  population?: number[];
}

/** What a curve shows by itself. Older results lack all of it. */
export interface CurveFacts {
  /** In Å, like `dMax` and `distributionRg`, which are from P(r). */
  rgError?: number;
  i0?: number;
  /** Of a neutron curve, in its unit of intensity: the flat level that its Rg, I(0) and P(r) are without. */
  background?: number;
  /** In 1/Å. */
  guinierRange?: [number, number];
  dMax?: number;
  /** Where P(r) ends in a low tail: Dmax may be as little as this. */
  dMaxLeast?: number;
  distributionRg?: number;
  /** From the shape of an X-ray curve of a protein. */
  massKDa?: number;
  /** Of the atoms that are modelled, or of a mixture's largest component. */
  constructKDa?: number;
}

/** What neutrons see. D2O and deuteration are fractions. A contrast is of the dry molecule, in 10⁻⁶ Å⁻². */
export interface Contrasts {
  /** For each subunit, with its deuteration in the first neutron curve that holds it. It `varies` if another has it otherwise. */
  subunits: { deuteration: number; matchPoint: number; varies?: boolean }[];
  /** For each neutron curve: each subunit's contrast, or null if it is absent, then the whole particle's contrast and match point. */
  curves: {
    curve: number;
    d2o: number;
    subunits: (number | null)[];
    contrast: number;
    matchPoint: number;
    smearedBy?: 'file' | 'wavelength';
  }[];
  /** Match points from I(0), where curves are on one scale. `deuteration`, of the labelled subunits, would give the measured one. */
  series: { curves: number[]; measured: number; error: number; expected: number; deuteration?: number }[];
}

export interface Summary {
  formatVersion: 1;
  program: { name: string; version: string };
  /** ISO 8601. */
  started: string;
  backend: 'cpu' | 'gpu';
  device: string;
  backendReason: string;
  seed: number;
  strategy: 'auto' | 'classic';
  /** Each choice of method, with its reason. Older results lack it: see `recordedKinds`. */
  plan?: Choices;
  /** Auto: the weights that ranked the models, and whether no allowance was made for the model's error. Older results lack it. */
  objective?: { weights: Weights; closestFit: boolean };
  /** Independent runs that were finished. */
  runs: number;
  /** Proposed mutations. */
  evaluations: number;
  setupSeconds: number;
  annealSeconds: number;
  /**
   * In seconds. The first three add up to the search, with its results: `sampling` is while the back end works, and `host`
   * while it waits. `overlapped` is the part of `sampling` in which the host worked too. `stages` divides the same
   * time by stage. Pauses do not count. Older results lack some or all of this.
   */
  timings?: {
    setup: number;
    sampling: number;
    host: number;
    overlapped: number;
    stages?: Partial<Record<Stage, number>>;
  };
  /** Only a search that ended as "interrupted" can be resumed. */
  stop: { reason: 'converged' | 'runs' | 'time' | 'interrupted'; text: string };
  verdict: Verdict;
  curves: ({
    file: string;
    points: number;
    unit: AngularUnit;
    qFirst: number;
    qLast: number;
    rg?: number;
  } & CurveFacts)[];
  /** Only where a curve is of neutrons. */
  contrasts?: Contrasts;
  /** Only where several states were fitted. */
  ensemble?: Ensemble;
  /** Only where several were tried. */
  flexibility?: Flexibility;
  /** The kinds of chain that were built. Older results lack it. */
  polymers?: ('peptide' | 'RNA' | 'DNA' | 'glycan')[];
  /** With links. Older results lack it. */
  distribution?: Distribution;
  refinement?: RefinementSummary;
  /** By the first model, for each mixture of a complex with its parts that has concentrations. */
  dissociation?: Dissociation[];
  /** How many solutions were clustered: the total that `found` is a part of. */
  solutions: number;
  /**
   * The best first: by probability, or without one by target. Auto lists one for each cluster; classic lists every run.
   * With links, the first is the conformation that fits best once they are built. `plan.ranking` says which order it is.
   */
  models: ModelSummary[];
  /** Where each chain of the written models comes from. Older results lack it. */
  chains?: ChainOrigin[];
  warnings: string[];
  /** The same warnings as data. Older results lack it. */
  diagnostics?: Diagnostic[];
  log: string;
  /** At most a few hundred points. */
  history: HistoryPoint[];
  /** The settings that were used, the seed among them. Its paths are relative to the project's folder. */
  project: Project;
}

/** The best model, and the best of each other cluster that rivals it. */
export function contenders<T extends Pick<ModelSummary, 'cluster' | 'competitive'>>(models: readonly T[]): T[] {
  return models.filter(
    (model, i) => i === 0 || (model.competitive && models.find(({ cluster }) => cluster === model.cluster) === model),
  );
}
