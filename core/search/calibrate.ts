// What the auto strategy minimises, in kT: −ln likelihood + weight × interface score + the weighted penalties.
// Rescorings teach its fast model about buried water and the solvent, at no cost a mutation.
import type { SamplingSettings } from '../backends/backend';
import type { Construct, Problem } from '../backends/problem';
import { mean } from '../maths/numbers';
import type { Planned } from '../model/plan';
import type { Weights } from '../model/settings';
import { mixedBy, type Discrepancy } from '../target/discrepancy';
import { likelyBalance, studentForm, whitened, type Tolerance } from '../target/likelihood';
import { byFault, PRIORS } from '../target/priors';
import type { Correction } from './rescore';

/** For each of a few arrangements that fit, a correction for each curve. */
export type Calibration = readonly (readonly Correction[])[];

type Setting = { readonly inputs: Planned; readonly problem: Problem };

/** No allowance for the model's error, which would only blur a fit that the curves alone decide. */
const CLOSEST: Tolerance = { error: 0, constant: 10 };

/** The frame is free, and final models are centred: the shift penalty would only slow the moves. */
export function posteriorWeights(
  { choices: { objective }, parameters }: Planned,
  interfaceWeight = objective.weights.interface,
): Weights {
  const cross = objective.weights.cross * Math.max(parameters.sampling.crossShare, 1 - interfaceWeight);
  return { ...objective.weights, cross, shift: 0, interface: interfaceWeight };
}

function likelihoodOf(
  { choices, parameters }: Planned,
  { errors, discrepancy }: Construct,
  allowed: Tolerance,
  corrections: readonly Correction[],
): Discrepancy {
  const tolerance = choices.objective.kind === 'closest-fit' ? CLOSEST : allowed;
  const { burialSpread } = parameters.sampling;
  const offset = discrepancy.offset.map((_, k) => mean(corrections.map((one) => one.offset[k])) || 0);
  const [{ intensity, changes, shares = [1] } = { intensity: [...errors!.noise.offset], changes: [] }] = corrections;
  const spread = corrections.map((one) =>
    one.offset.map((value, k) => (value - offset[k]) / Math.sqrt(corrections.length)),
  );
  const burial = corrections.length > 1 ? [Array.from(offset, (value) => burialSpread * value)] : [];
  const doubts = [...spread, ...burial].map((change) => [...mixedBy(shares, change)]);
  return {
    ...whitened(errors!, tolerance, { intensity, changes: [...changes, ...doubts] }),
    offset,
    balance: likelyBalance(discrepancy),
  };
}

const slightFaults = (share: number): Tolerance['faults'] =>
  byFault((fault) => share * Math.hypot(...PRIORS.faults[fault].values[1]));

/**
 * For a wide search, by default with the tolerance of unbound subunits whatever the sample: the Student form makes up for a
 * larger error, and polishing for a smaller. Without a calibration the solvent is unknown, and the tolerance is twice that.
 */
export function wideLikelihoods({ inputs, problem }: Setting, calibration: Calibration, error = 1): Discrepancy[] {
  return problem.constructs.map((construct, curve) => {
    const corrections = calibration.map((one) => one[curve]);
    const least = (name: 'error' | 'constant' | 'noise'): number =>
      Math.min(...corrections.map(({ tolerance }) => tolerance[name] ?? 1));
    const { faultsFrom, faultShare } = inputs.parameters.sampling;
    const faults = least('error') >= faultsFrom ? slightFaults(faultShare) : undefined;
    const usual =
      corrections.length > 0
        ? { error, constant: least('constant'), noise: least('noise'), faults }
        : { error: 2 * error, constant: 10 };
    return likelihoodOf(inputs, construct, usual, corrections);
  });
}

/** About one arrangement, with the tolerance that it needs. */
export function localLikelihoods({ inputs, problem }: Setting, corrections: readonly Correction[]): Discrepancy[] {
  return problem.constructs.map((construct, curve) =>
    likelihoodOf(inputs, construct, corrections[curve].tolerance, [corrections[curve]]),
  );
}

/** As the kernels take them, with the bands that reach `qMax` and at least `leastBands`. */
export function upTo(
  { constructs }: Problem,
  likelihoods: readonly Discrepancy[],
  qMax = Infinity,
  leastBands = 1,
): Discrepancy[] {
  return constructs.map(({ errors, qGrid }, curve) => {
    const bands = Math.max(leastBands, Math.ceil(qGrid.s.filter((s) => s < qMax).length / 4));
    return studentForm(errors!, likelihoods[curve], bands, constructs.length);
  });
}

/** Gives the plain χ², with the fitted solvent, at the arrangement that the corrections belong to. */
export function correctedSampling(plain: SamplingSettings, corrections: readonly Correction[]): SamplingSettings {
  const discrepancies = plain.discrepancies.map((base, curve) => ({
    ...base,
    offset: corrections[curve] ? Float64Array.from(corrections[curve].fittedOffset) : base.offset,
  }));
  return { ...plain, weights: { ...plain.weights, shift: 0 }, discrepancies };
}
