// Which faults of the sample would explain what a model leaves of a curve, and how much of each.
// The likelihood says whether there is any. Their amounts are then fitted to the plain χ², each by itself and then in pairs.
import { centralDifferences, minimise } from '../maths/least-squares';
import type { MethodParameters } from '../model/parameters';
import { intensityIn } from '../scattering/solvent';
import { fitScale } from '../target/discrepancy';
import type { Evidence } from '../target/evidence';
import { fitIntensity, type CurveFit, type Measurement } from '../target/fit-curve';
import { pullOf, type SolventPrior } from '../target/fit-solvent';
import { FAULTS, type Fault } from '../target/priors';
import { applied, forwardOf, interference, stretching, USUAL_REACH, type Interference } from '../target/sample-faults';

export interface Fitted {
  readonly measurement: Measurement;
  readonly fit: CurveFit;
  readonly prior: SolventPrior;
  /** Of the model, in Å. */
  readonly rg: number;
}

export interface Remedy {
  readonly faults: readonly { readonly fault: Fault; readonly amount: number; readonly qMin?: number }[];
  /** With them allowed for. */
  readonly fit: CurveFit;
}

/** In the fit, amounts are in these units, and lie within these bounds. */
const AMOUNTS: Record<Fault, { unit: number; bounds: [number, number] }> = {
  oligomer: { unit: 0.02, bounds: [0, 0.6] },
  aggregates: { unit: 0.05, bounds: [0, 20] },
  repulsion: { unit: 0.02, bounds: [0, 0.6] },
  size: { unit: 0.005, bounds: [-0.06, 0.06] },
};
/** The logarithm of each reach over the usual one has this prior width, and at most two and a half times that. By judgement. */
const REACH_WIDTHS: Record<Fault, number> = { oligomer: 0.15, aggregates: 0.5, repulsion: 0.15, size: 0 };

/** A cut is offered where a fault is under this share of I(0) from a q·Rg that leaves part of the Guinier region, or little less. */
const CUT = { share: 0.004, mostQRg: 1.5 };

function cutFor(fault: Interference, amount: number, reach: number, { measurement, rg }: Fitted): number | undefined {
  const { q } = measurement.curve;
  const qMin =
    q[interference(fault, q, rg, reach).findLastIndex((change) => Math.abs(amount * change) > CUT.share) + 1];
  return fault !== 'oligomer' && qMin > q[0] && qMin * rg <= CUT.mostQRg ? Number(qMin.toPrecision(2)) : undefined;
}

/** The parameters are the solvent's deviates, and then each fault's amount and the deviate of its reach. */
function remedyOf(faults: readonly Fault[], fitted: Fitted, deviates: readonly number[]): Remedy {
  const { measurement, fit, prior, rg } = fitted;
  const { curve, qGrid, weights, noise, discrepancy } = measurement;
  const stretches = new Map<number, Float64Array[]>();
  const settingsAt = (x: readonly number[]) =>
    faults.map((fault, k) => ({
      fault,
      amount: AMOUNTS[fault].unit * x[deviates.length + 2 * k],
      reach: fault === 'size' ? 0 : USUAL_REACH[fault] * Math.exp(REACH_WIDTHS[fault] * x[deviates.length + 2 * k + 1]),
    }));
  function intensityAt(x: readonly number[]): Float64Array {
    let intensity = intensityIn(prior.solventAt(x), fit.model.partials);
    const forward = forwardOf(qGrid, rg, intensity);
    for (const { fault, amount, reach } of settingsAt(x)) {
      if (fault === 'size') {
        if (!stretches.has(amount)) stretches.set(amount, stretching(qGrid, [[1 + amount, 1]]));
        intensity = applied(stretches.get(amount)!, intensity);
      } else {
        const change = interference(fault, qGrid.s, rg, reach);
        intensity = intensity.map((value, k) => value + amount * forward * change[k]);
      }
    }
    return intensity;
  }
  const isAmount = (k: number): boolean => k >= deviates.length && (k - deviates.length) % 2 === 0;
  const bounds = [
    ...deviates.map(() => [-Infinity, Infinity] as const),
    ...faults.flatMap((fault) => {
      const { unit, bounds: [least, most] } = AMOUNTS[fault]; // prettier-ignore
      return [[least / unit, most / unit] as const, [-2.5, 2.5] as const];
    }),
  ];
  let x: readonly number[] = [...deviates, ...faults.flatMap((fault) => [fault === 'size' ? 0 : 1, 0])];
  for (let round = 0; round < 2; round++) {
    const pull = pullOf([{ discrepancy, intensity: intensityAt(x), neutrons: !!curve.neutrons }]);
    const residuals = (at: readonly number[]): number[] => [
      ...fitScale(discrepancy, intensityAt(at)).residuals,
      ...at.map((value, k) => (isAmount(k) ? 0 : pull * value)),
    ];
    const done = (before: number, after: number): boolean => before - after < 1e-3 * (after + discrepancy.floor);
    ({ x } = minimise({ residuals, jacobian: centralDifferences(residuals, 1e-3), bounds, iterations: 20, done }, x));
  }
  return {
    faults: settingsAt(x).map(({ fault, amount, reach }) => ({
      fault,
      amount,
      qMin: fault === 'size' ? undefined : cutFor(fault, amount, reach, fitted),
    })),
    fit: fitIntensity(curve, qGrid, intensityAt(x), weights, noise),
  };
}

/** The best first. The others are alternatives that the data cannot tell from it. */
export function remediesFor(
  fitted: Fitted,
  { ideal, posterior }: Evidence,
  deviates: readonly number[],
  { causes: limits }: MethodParameters,
): Remedy[] {
  const { fit } = fitted;
  const { noise, robustChi2 } = fit;
  const excess = robustChi2 - noise.chi2;
  const chance = (noise.level * noise.correlationLength * limits.leastGain) / fit.fit.length;
  if (excess < chance) return [];
  const left = (remedy: Remedy): number => Math.max(0, remedy.fit.robustChi2 - noise.chi2);
  const byFit = (a: Remedy, b: Remedy): number => a.fit.robustChi2 - b.fit.robustChi2;
  const improves = (remedy: Remedy, before: number): boolean =>
    before - left(remedy) > Math.max(chance, limits.leastShare * before) &&
    remedy.faults.every(
      ({ fault, amount }) => Math.abs(amount) >= (fault === 'size' ? limits.leastSize : limits.leastAmount),
    );

  const isSized = posterior.size[0] < limits.mostRightSize && excess > limits.sizeFrom * noise.level;
  const suspects = FAULTS.filter((fault) => fault !== 'size' || isSized);
  const isCredible = (remedy: Remedy): boolean => {
    const [{ fault, amount }] = remedy.faults;
    const isPlain = amount > limits.plainAmount && left(remedy) < (1 - limits.plainShare) * excess;
    return fault === 'size' || ideal < limits.mostIdeal || isPlain;
  };
  const singles = suspects
    .map((fault) => remedyOf([fault], fitted, deviates))
    .filter(isCredible)
    .sort(byFit);
  if (singles.length === 0) return [];
  const [best] = singles;
  const [first, ...others] = singles.map(({ faults }) => faults[0].fault);
  // Repulsion and association would cancel, at any amounts.
  const partners = others.filter((fault) => [first, fault].includes('size') || ![first, fault].includes('repulsion'));
  const [pair] = (left(best) > limits.pairFrom * noise.level ? partners : [])
    .map((fault) => remedyOf([first, fault], fitted, deviates))
    .filter((remedy) => improves(remedy, left(best)))
    .sort(byFit);
  if (pair) return [pair];
  // What the best leaves is the model's own error, which could as well have favoured another.
  const bound = left(best) + Math.max(chance, left(best), limits.alikeShare * excess);
  return singles.filter((remedy) => improves(remedy, excess) && left(remedy) <= bound);
}
