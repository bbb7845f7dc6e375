// The parameters of what follows the sampling: clusters, polishing, the building of links, and the fitting of states.
import { judged, setBy, type Cooling } from './parameter';

/** Lengths are RMSDs in Å. */
export const CLUSTERS = {
  /** Arrangements within this count as one. For two bodies it is a ligand RMSD of about 9 Å. */
  radius: judged(3, [0.5, 10]),
  /** Within this they are variants of each other, rather than rivals. */
  variantRadius: judged(6, [1, 20]),
  /** A classic run is not polished, so its ends scatter more widely. */
  classicRadius: judged(4, [0.5, 10]),
  /** A small subunit can move far and hardly show in the whole, so this share of the worst copy's own RMSD counts too. */
  worstCopyShare: judged(0.4, [0, 1]),
  /** Solutions within this are one minimum. */
  sameMinimum: judged(1.5, [0.1, 3]),
  /** A minimum this far from a basin's centre counts for 1 / e there. */
  basinReach: judged(3.5, [1, 10]),
  mostMinima: judged(100, [10, 1000]),
  /** The minima that a search keeps are lucky as well as good. In weighing one against another, energies are divided by this. */
  selectionTemperature: setBy('The training complexes give 1.8, and the docking benchmark 2.')(2, [1, 5]),
};

export const POLISH = {
  /**
   * How much counts of what polishing gains. The polished target is exact, and sharp where the subunits are, but it also
   * flatters a wrong arrangement that absorbs the model's error.
   */
  gainShare: judged(0.5, [0, 1]),
  /** In kT behind the best: clusters beyond the first are not polished, and beyond the second get no further round. */
  maxFreeEnergyGap: judged(15, [1, 100]),
  furtherRoundGap: judged(6, [0, 100]),
  /** At most so many of the best get each further round. */
  survivorsByRound: judged([10, 4, 2]),
  /** So many clusters are polished, and solutions rescored, however far behind, so that there are alternatives to show. */
  fewestClusters: judged(6, [1, 100]),
  fewestSolutions: judged(60, [1, 1000]),
  mostUnguided: judged(6, [1, 100]),
  /** In kT. */
  cooling: judged<Cooling>([[0.5, 0.1], [0.25, 0.06], [0.1, 0.03], [0.03, 0.015]]), // prettier-ignore
  /** At each temperature, for six degrees of freedom. */
  mutations: judged(150, [10, 10_000]),
  /** In Å. A round's correction holds while the arrangement moves about this far. */
  settledWithin: judged(1, [0.1, 5]),
  /**
   * Refinement does not reduce a misfit that the error model allows, so nearly exact subunits can rest short of a deeper,
   * sharper minimum. Where no curve needs more than this error, the least is tried too.
   */
  nearlyExact: judged(0.5, [0, 16]),
  /**
   * The score's minimum may lie an Å from that of the data. So a listed model is refined with this share of the score's weight,
   * and stays there if, within so many Å, it gains so many kT of likelihood and fits with at most `nearlyExact`.
   */
  fittingShare: judged(0.15, [0, 1]),
  fittingReach: judged(2, [0, 6]),
  fittingGain: judged(2, [0, 20]),
  /** In kT: the most by which a model may fit worse than another, and still lead it by its score. */
  mostExcusedMisfit: judged(14, [3, 100]),
  /** In kT: a model that another must precede lies at least this far behind it. */
  outrankedBy: judged(2, [0.1, 20]),
  /** So many clusters are polished because they would precede the first, however poor their scores. */
  mostPreceding: judged(4, [0, 20]),
  /** A classic run's final descent has this share of the mutations that a step may take. */
  quenchShare: judged(0.3, [0.01, 1]),
};

export const LINKS = {
  /** While rigid bodies are polished, the true model of their links is the mean of so many explicit chains. */
  averagedChains: judged(3, [1, 20]),
  /** So many chains are tried for each link of a model, and at most so many in all. */
  drawsEach: judged(3, [0, 20]),
  mostDraws: judged(12, [0, 100]),
  /** In kT above the start's penalties: what a bent arrangement may have. */
  penaltyAllowance: judged(2, [0, 20]),
  /** In residues. A longer linker has torsions enough to close by itself, and a shorter one may move its bodies. */
  shortLinker: judged(12, [0, 50]),
  joiningRounds: judged(3, [0, 10]),
  /** In that move, an Å of a backbone's overlap counts as this many Å of motion, and a kT of the penalties as one. */
  overlapCost: judged(4, [0, 20]),
  /** A solvent parameter that moves by one standard deviation of its prior costs this much χ². */
  solventCost: judged(0.01, [1e-4, 1]),
};

const byFlexible = setBy('By hand, on the samples of bench:flexible.');

/** So many rounds, after which so many lines are left. The first temperature is a share of the best cost. */
export type Phases = readonly (readonly [rounds: number, survivors: number, heat: number])[];

export const CHAINS = {
  /** A run of the pool has so many sound snapshots of so many walkers. */
  walkers: judged(128, [8, 10_000]),
  snapshots: judged(10, [1, 100]),
  /** At normal and quick effort, and at thorough effort on the CPU and on a GPU. */
  runs: judged(8, [1, 100]),
  quickRuns: judged(2, [1, 100]),
  thoroughRuns: judged([24, 128]),
  /** In Å, between CA atoms. A real chain's attraction cancels much of its volume, so the pool's is less than that of a state, which is built. */
  poolDiameter: setBy(
    'With the basins of the backbone, by the Rg of disordered proteins: 2.54 Å × N^0.522 (Bernadó and Blackledge, 2009).',
  )(2.6, [0, 6]),
  stateDiameter: judged(4.5, [0, 6]),
  /** Between snapshots: for each torsion, and at least and at most in all. */
  mutationsEach: setBy('Successive Rg then correlate by about 0.2 on the samples of bench:flexible.')(2, [0.5, 100]),
  mutationRange: judged([250, 600]),
  /** Rings open under this share of their stiffness. */
  loosest: judged(0.003, [1e-6, 1]),
  /** In kT: how much more strained than the best quarter a conformer may be. */
  strainAllowance: judged(3, [0, 100]),
  /** In χ², for each kT of a state's strain beyond half of that. */
  strainCost: judged(0.03, [0, 1]),
  /** So many conformers are built to correct the pool's curves, before and after its first weighting. */
  typical: judged([2, 4]),
  /** Of the pool's curves. */
  components: judged(12, [2, 30]),
  /** The reweighting ends before fewer conformers than this count, and must gain so much in the χ² of points that it has not seen. */
  fewestEffective: judged(15, [1, 1000]),
  leastGain: judged(2, [0, 100]),
  /** Once fewer than so many count, a step must gain this share of it. Less could come from the error of the coarse curves. */
  fewEffective: judged(100, [1, 1000]),
  clearGain: judged(0.05, [0, 1]),
  /** In a round of refinement: in all, and at most of one state. Their turns are these shares of π: at least, and at most once atoms have been built. */
  copies: byFlexible(288, [16, 65_536]),
  mostCopies: byFlexible(28, [2, 65_536]),
  smallestTurn: judged(0.01, [1e-4, 1]),
  correctingTurn: judged(0.2, [0.01, 1]),
  /** The copies are blended once with each. */
  cautions: byFlexible([0.01, 0.1, 0.6]),
  /** Of single conformations: the starts, and the phases of their refinement. */
  starts: byFlexible(64, [1, 1000]),
  singlePhases: byFlexible<Phases>([[14, 24, 0.2], [40, 12, 0.3], [60, 4, 0.2]]), // prettier-ignore
  /** A line that could still gain is then built, and annealed with its own correction. */
  builtPhases: byFlexible<Phases>([[48, 4, 0.1]]), // prettier-ignore
  /** So many are built, or fewer where one state cannot be the answer. */
  listed: judged(4, [1, 10]),
  listedIfOutdone: judged(2, [1, 10]),
  /** Refinement ends where it can gain less than this share of χ², or where a single state has so many times the χ² of the pool. */
  slightGain: judged(0.02, [0, 0.5]),
  /** A single state that could be the answer is sought again, so many times at most, while its χ² is this share above that of the pool, or two fit better. */
  retries: byFlexible(6, [0, 50]),
  retryPhases: byFlexible<Phases>([[24, 32, 0.2], [70, 16, 0.3], [90, 4, 0.15]]), // prettier-ignore
  retryBuiltPhases: byFlexible<Phases>([[100, 4, 0.12], [100, 4, 0.06]]), // prettier-ignore
  quickRetries: judged(1, [0, 50]),
  thoroughRetries: judged(12, [0, 50]),
  retryGap: judged(0.03, [0, 1]),
  hopeless: judged(1.6, [1, 100]),
  corrections: byFlexible<Phases>([[24, 3, 0], [24, 1, 0], [24, 1, 0]]), // prettier-ignore
  ensembleCorrections: byFlexible<Phases>([[18, 2, 0], [12, 1, 0]]), // prettier-ignore
  /** Of ensembles: so many members of the pool are offered to so many starts, which get so many rounds for each state. */
  offered: judged(512, [10, 10_000]),
  ensembleStarts: judged(7, [1, 100]),
  ensembleHeat: judged(0.1, [0, 1]),
  ensembleRounds: byFlexible(30, [1, 100]),
};

/** Of bodies without links. The last four hold for links too. */
export const STATES = {
  /** The pool has a snapshot of each walker, so many times. */
  poolWalkers: judged(128, [1, 10_000]),
  poolSnapshots: judged(32, [1, 1000]),
  /** Snapshots that are passed over at first. */
  poolBurnIn: judged(4, [0, 100]),
  /** Between snapshots, for six degrees of freedom. */
  poolMutations: judged(25, [1, 1000]),
  /** In kT. */
  poolTemperature: judged(0.7, [0.1, 5]),
  /** So many members of the pool are built, to show its Rg and to choose from. */
  builtMembers: judged(80, [1, 10_000]),
  /** Random starts of the search for the best subset, and how many of the best subsets are tried. */
  subsetStarts: judged(24, [1, 500]),
  proposals: judged(3, [1, 20]),
  /** A start's χ² says little of where its refinement will end, so this many of the starts get each of the first rounds. */
  survivorsByRound: judged([10, 10, 5, 5, 3, 3]),
  /** Later rounds end when so many in a row have gained less than this share of χ². */
  idleRounds: judged(6, [1, 50]),
  leastGain: judged(0.01, [0, 0.5]),
  mostRounds: judged(30, [1, 500]),
  /** In units of χ². Each round anneals a walker from each of these temperatures on. */
  cooling: judged<Cooling>([[0.1, 0.3], [0.02, 0.1], [0.003, 0.03]]), // prettier-ignore
  mutations: judged(200, [10, 10_000]),
  /** A lighter state is not annealed: it hardly shows. */
  lightest: judged(0.02, [0, 0.5]),
  /** "auto" tries at most this many states. */
  mostStates: judged(5, [1, 10]),
  /** A state can change about this many independent features of a curve. */
  features: judged(10, [1, 50]),
  /** A fit with at most this misfit needs no further state. */
  adequateMisfit: judged(1.2, [1, 3]),
  /** What even the larger ensemble leaves unexplained is model error, and this share of it could have favoured either. */
  unexplainedShare: judged(0.25, [0, 1]),
};
