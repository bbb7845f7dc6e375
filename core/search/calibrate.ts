// Teaches the fast model what appraisals have shown of buried water and of the solvent, at no cost a mutation.
import type { Plan } from '../backends/backend';
import type { Problem } from '../backends/problem';
import { allowFor } from '../target/discrepancy';
import type { Appraisal } from './appraise';

/**
 * The first appraisal's defect is added to every intensity. The fit may then also move along the solvent's slopes, by
 * about `solventShare` of their ranges, and toward the other appraisals' defects.
 */
export function calibratedPlan(
  plan: Plan,
  { constructs }: Problem,
  appraisals: readonly Appraisal[],
  solventShare: number,
): Plan {
  const discrepancies = constructs.map(({ discrepancy }, curve) => {
    const [{ intensity, defect, slopes }, ...others] = appraisals.map(({ corrections }) => corrections[curve]);
    const changes = [
      ...slopes.map((slope) => Float64Array.from(slope, (value) => solventShare * value)),
      ...others.map((other) =>
        Float64Array.from(other.defect, (value, k) => (value - defect[k]) / Math.sqrt(others.length)),
      ),
    ];
    const allowed = allowFor(discrepancy, Float64Array.from(intensity), changes);
    return { ...allowed, offset: Float64Array.from(defect) };
  });
  return { ...plan, discrepancies };
}

/** Gives the appraisal's own χ² at its poses. */
export function correctedPlan(plan: Plan, { corrections }: Appraisal): Plan {
  const discrepancies = plan.discrepancies.map((base, curve) => ({
    ...base,
    offset: Float64Array.from(corrections[curve].defect),
  }));
  return { ...plan, discrepancies };
}
