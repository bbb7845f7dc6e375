// The parameters of the probabilities and the verdict.
import { judged, setBy } from './parameter';

const byLikelihood = setBy('Fitted by `npm run bench:calibration`, which also cross-validates it.');

export const PROBABILITIES = {
  /** Free energies are divided by this, since they are less sure than their unit says. */
  temperature: byLikelihood(2.1, [0.5, 10]),
  /** A factor on the arrangements that are still to be found, as the recurrence of the listed ones estimates them. */
  unfound: byLikelihood(2, [0, 50]),
  /** In that estimate, the runs count as at most so many independent trials. */
  trials: byLikelihood(2, [1, 100]),
  /** In kT. That estimate falls by e for each so much of the first model's lead, up to a lead that says no more. */
  leadScale: byLikelihood(20, [1, 1e6]),
  mostLead: judged(40, [0, 200]),
  /** The clusters that are not listed weigh this many times as much as one at the end of the list. */
  unlisted: byLikelihood(2, [0.1, 100]),
  /** This much is always left for arrangements that were not found, however far the first model leads. */
  neverSure: judged(0.005, [0, 0.2]),
  /** A model is competitive if it is at least this share as probable as the first. */
  rivalShare: judged(0.1, [0, 1]),
  /** In kT: an arrangement whose likelihood is within this of the first's fits as well. */
  fitsAsWell: setBy('A likelihood ratio of 20, where by convention evidence becomes strong.')(3, [0, 10]),
};

const byKnownStructures = setBy(
  'By judgement: the worst known structure of docs/recovery.md has 1.9, and `lar` over 3.',
);

export const VERDICT = {
  /** Misfits above which a fit is imperfect, and no fit. */
  imperfectMisfit: byKnownStructures(1.4, [1, 5]),
  noFitMisfit: byKnownStructures(2.5, [1, 20]),
  /** The forward model's own error, as a share of the noise's χ². */
  modelError: judged(0.1, [0, 1]),
  /** A correlation-map p under this is strongly systematic. */
  systematicP: setBy('A hundredth of the usual 0.01, which real curves often fail by a little.')(1e-4, [0, 0.05]),
  /** A contact that is missed by more than this many Å breaks the restraints. */
  brokenContact: setBy('About the play of a side chain.')(3, [0, 20]),
  /** So does a cross penalty above this. */
  brokenCross: setBy('Unbound subunits in their true complex reach about 1.')(1.5, [0, 10]),
  /** This much cross penalty counts against no classic run. */
  nativeCross: setBy("What a crystal's interface can cost.")(0.1, [0, 1]),
  /** In e/Å³: a hydration layer that stands in for missing mass. */
  heavyLayer: setBy("Between the benchmarks' true complexes and three pairs with another protein's curve.")(
    0.0375,
    [0.02, 0.05],
  ),
  /** Fewer runs than this show neither that an arrangement recurs, nor that none fits. */
  enoughRuns: judged(3, [1, 20]),
  /** From this probability of an arrangement that is still unfound, the search has not converged. */
  unconverged: judged(0.2, [0, 1]),
  /** The probability from which an arrangement stands out. */
  standsOut: setBy("The docking benchmark's first models above it have a mean of 0.9.")(0.8, [0.5, 1]),
  /** In Å RMSD: variants this near add their probabilities to the first's. */
  sameArrangement: setBy("The benchmark's limit for a right oligomer. With more, a wrong pair would stand out.")(
    4,
    [0, 10],
  ),
};
