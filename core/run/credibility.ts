// The measures behind a verdict: how well a model fits, and how much worse a rival may score and still be believed.
import { mean } from '../maths/least-squares';
import { degreesOfFreedom } from '../search/classic-moves';
import { SOLVENT_BOUNDS } from '../target/fit-solvent';
import type { Curve, Inputs } from './inputs';
import type { Score } from './score';

/** χ² over what the noise explains: above the first a fit is imperfect, and above the second it is no fit. */
export const IMPERFECT = 1.4;
export const NO_FIT = 2.5;
/** A contact missed by more than this many Å, or a cross penalty above this, breaks the restraints. */
const BROKEN_CONTACT = 3;
const BROKEN_CROSS = 1.5;
/** The forward model's own error, as a share of the noise's χ². */
const MODEL_ERROR = 0.1;

/**
 * The χ² that a curve's noise explains. Stated errors are often off by a factor, so it is measured: it is what the
 * best smooth curve leaves. That says little with few points, or with none of the scatter of a measurement, as in a
 * computed or regularised curve; then the stated errors are taken at their word.
 */
function noiseOf({ q }: Curve, floor: number): number {
  return q.length < 60 || floor < 0.02 ? Math.max(floor, 1) : floor;
}

/** Of the curve that fits worst. */
export function misfitOf({ curves }: Inputs, model: Score): number {
  return Math.max(...curves.map((curve, i) => model.chi2[i] / noiseOf(curve, model.curves[i].floor)));
}

/** What chance could make of a difference, the forward model's error, and all that the first model leaves unexplained. */
export function marginOf({ curves, project }: Inputs, first: Score): number {
  const points = curves.reduce((total, { q }) => total + q.length, 0);
  const noise = mean(curves.map((curve, i) => noiseOf(curve, first.curves[i].floor)));
  const chance = (2 * (degreesOfFreedom(project.subunits) + 3)) / points;
  return noise * (chance + MODEL_ERROR) + Math.max(0, first.target - noise);
}

/**
 * Whether the model fits only under the heaviest hydration layer allowed, which then stands in for missing mass.
 * Nucleic acids are excused: their counter-ions make a heavy layer.
 */
export function leansOnLayer({ project, subunits, curves }: Inputs, model: Score): boolean {
  return curves.some((curve, i) => {
    const elements = curve.subunits.flatMap((subunit) => {
      const { atoms, trace } = subunits[subunit].structure;
      return Array.from(trace, (atom) => atoms[atom].element);
    });
    const nucleic = elements.filter((element) => element === 'P').length > 0.1 * elements.length;
    const contrast = model.curves[i].quality.solvent?.contrast ?? 0;
    return project.solvent.contrast === 'fit' && !nucleic && contrast > 0.9 * SOLVENT_BOUNDS.contrast[1];
  });
}

export function brokenRestraints(
  { project: { penalties: weights } }: Inputs,
  { contacts, penalties }: Score,
): string[] {
  const missed = contacts.filter(({ distance, limit }) => distance > limit + BROKEN_CONTACT).length;
  return [
    ...(missed > 0 && weights.contacts > 0
      ? [`The first model misses ${missed} of ${contacts.length} contacts by more than ${BROKEN_CONTACT} Å.`]
      : []),
    ...(penalties.cross > BROKEN_CROSS && weights.cross > 0 ? ['The subunits of the first model overlap badly.'] : []),
    ...(penalties.disconnectivity > 0 && weights.disconnectivity > 0 ? ['The first model is not in one piece.'] : []),
  ];
}
