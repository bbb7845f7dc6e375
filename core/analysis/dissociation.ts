// The dissociation constant of a complex, from its share of the mass at known concentrations, by the law of mass action.
import { concentrationsOf } from '../checks/concentrations';
import type { Dissociation } from '../formats/project/summary';
import { mean, sum } from '../maths/numbers';
import { stoichiometryOf } from '../model/assembly';
import { massIn } from '../model/assembly-mass';
import { sameConstruct } from '../model/dataset';
import type { Inputs } from '../model/inputs';
import type { CurveFit } from '../target/fit-curve';
import { UNKNOWN_SHARE } from '../target/fit-mixture';

/** The share of the mass in a complex of these parts, where `total` is its concentration if none had come apart, in the unit of `kd`. */
export function boundShare(counts: readonly number[], total: number, kd: number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < 50; step++) {
    const share = (low + high) / 2;
    const product = counts.reduce((all, count) => all * ((count * total * (1 - share)) / kd) ** count, 1);
    if (product > (total * share) / kd) low = share;
    else high = share;
  }
  return low;
}

/** In µM: from 1 nM to 100 mM, in steps of 1%. */
const CONSTANTS = Array.from({ length: 1852 }, (_, k) => 1e-3 * 1.01 ** k);
/** No share is taken to be more exact than this. */
const LEAST_ERROR = 0.01;

/** One for each mixture that is a complex with its parts, and has concentrations and shares that the data decide. */
export function dissociationsOf(inputs: Inputs, fits: readonly CurveFit[]): Dissociation[] {
  const [{ curves }, concentrations] = [inputs, concentrationsOf(inputs)];
  return curves.flatMap((curve, i) => {
    const { assembly, components } = curve;
    const series = [...curves.keys()].filter((k) => sameConstruct(curve, curves[k]) && concentrations[k]);
    // The law below holds only for parts in the complex's own ratio.
    if (!components || series[0] !== i || series.some((k) => fits[k].excess)) return [];
    const stoichiometry = stoichiometryOf(assembly, components);
    if (!stoichiometry) return [];
    const [complex, counts] = [stoichiometry.indexOf(0), stoichiometry.filter(Boolean)];
    const points = series.map((k) => ({
      total: (1e6 * concentrations[k]!) / massIn(inputs, assembly),
      share: fits[k].fractions![complex],
      error: Math.max(LEAST_ERROR, fits[k].fractionErrors![complex]),
    }));
    if (points.every(({ error }) => error >= UNKNOWN_SHARE)) return [];
    const costs = CONSTANTS.map((kd) =>
      mean(points.map(({ total, share, error }) => ((boundShare(counts, total, kd) - share) / error) ** 2)),
    );
    const least = Math.min(...costs);
    // The curves share their model's error, so they count as one. A poor fit widens the range.
    const allowed = CONSTANTS.filter((_, k) => costs[k] <= least + Math.max(1, least));
    const kd = CONSTANTS[costs.indexOf(least)];
    return [
      {
        curves: series.map((k) => k + 1),
        component: complex + 1,
        parts: sum(counts),
        kdMicromolar: kd,
        ...(allowed[0] > CONSTANTS[0] && { least: allowed[0] }),
        ...(allowed.at(-1)! < CONSTANTS.at(-1)! && { most: allowed.at(-1) }),
        concentrations: series.map((k) => concentrations[k]!),
        expected: points.map(({ total }) => boundShare(counts, total, kd)),
      },
    ];
  });
}
