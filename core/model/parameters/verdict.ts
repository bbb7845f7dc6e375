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

export const VERDICT = {
  /** Up to this misfit a fit is within the noise. Up to the next it is never worse than those of known structures. */
  imperfectMisfit: judged(1.4, [1, 5]),
  noFitMisfit: judged(2.5, [1, 20]),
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
  standsOut: setBy('Over nine in ten of the first models above it are right, in `npm run bench:calibration`.')(
    0.75,
    [0.5, 1],
  ),
  /** In Å RMSD: variants this near add their probabilities to the first's. */
  sameArrangement: setBy("The benchmark's limit for a right oligomer. With more, a wrong pair would stand out.")(
    4,
    [0, 10],
  ),
};

const byKnownAndWrong = setBy(
  'Between the right and the wrong projects of `npm run bench:misfits`, `bench:docking` and `bench:wrong`.',
);

export const CAUSES = {
  /** The model's error, in units of what unbound subunits need: above that of all but the worst known structures, and above all. */
  poorError: byKnownAndWrong(5.6, [1, 16]),
  mostError: byKnownAndWrong(11, [1, 16]),
  /** Particles may associate or repel if the likelihood leaves less than this for an ideal solution. */
  mostIdeal: byKnownAndWrong(0.55, [0, 1]),
  /** So too if more than this amount takes away this share of the χ² above the noise. A close fit needs that amount. */
  plainAmount: byKnownAndWrong(0.05, [0, 1]),
  plainShare: byKnownAndWrong(0.85, [0, 1]),
  /** A smaller amount is not named if another listed model fits within the noise. */
  amountBesideRival: byKnownAndWrong(0.08, [0, 1]),
  /** The size may differ if it leaves less than this for the right one, and χ² is this much above the noise, in units of it. */
  mostRightSize: byKnownAndWrong(0.25, [0, 1]),
  sizeFrom: byKnownAndWrong(1.5, [0, 10]),
  /** A fault is named if it takes away this share of the χ² above the noise, and this much of the sum over the points. */
  leastShare: judged(0.33, [0, 1]),
  leastGain: judged(12, [0, 100]),
  /** Smaller amounts are within the error of a model. */
  leastAmount: judged(0.015, [0, 0.2]),
  leastSize: byKnownAndWrong(0.02, [0, 0.06]),
  /** A second fault is tried if the first leaves this much, in units of the noise. */
  pairFrom: judged(0.4, [0, 10]),
  /** Faults that leave within this share of the misfit of each other are alternatives. */
  alikeShare: judged(0.15, [0, 1]),
  /** In standard deviations of its prior: a hydration layer that casts doubt on the mass, and one that stands in for mass. */
  suspectLayer: byKnownAndWrong(1.5, [0, 5]),
  heavyLayer: byKnownAndWrong(2, [0, 5]),
  /** The mass from the volume of correlation over the model's. Only 2 of 82 right projects exceed it. */
  slightlyHeavier: byKnownAndWrong(1.1, [1, 2]),
  /** In kT: an oligomer with a lower interface score may stand out although it fits poorly. */
  strongInterface: byKnownAndWrong(-35, [-200, 0]),
  /** No interface is plausible if no model reaches this score, of those whose misfit is within this factor of the first's. */
  weakInterface: byKnownAndWrong(-6, [-30, 0]),
  fitsAlike: byKnownAndWrong(1.75, [1, 10]),
};
