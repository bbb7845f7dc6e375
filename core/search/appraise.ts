// Scores an arrangement with a hydration layer of its own and fitted solvent, and measures how the search's fast model,
// whose subunits carry the layers they have alone, errs there.
import type { Kernel } from '../backends/cpu/kernel';
import type { Plan } from '../backends/backend';
import type { Problem } from '../backends/problem';
import type { Penalties } from '../formats/project-schema';
import type { Pose } from '../geometry/pose';
import { distance, ORIGIN } from '../geometry/vectors';
import type { Inputs } from '../run/inputs';
import { hasOwnLayer } from '../run/score';
import { assemble } from '../scattering/assembly';
import { LAYER_REACH } from '../scattering/hydration';
import { symmetrise } from '../scattering/invariants';
import { intensityIn, partialIntensities, solventTerms, type PartialIntensities } from '../scattering/solvent';
import { fitScale } from '../target/discrepancy';
import { fitSolvent, fittedParameters, SOLVENT_BOUNDS } from '../target/fit-solvent';
import { centreOf, targetOf } from '../target/penalties';
import { copiesOf } from '../target/geometry';

/** What a worker needs to appraise and polish. */
export interface Bench {
  readonly inputs: Inputs;
  readonly problem: Problem;
  readonly kernel: Kernel;
}

/** For one curve, at its shells, in the units of the fast model. Plain arrays, since checkpoints store them. */
export interface Correction {
  readonly intensity: readonly number[];
  /** The true intensity less the fast one. */
  readonly defect: readonly number[];
  /** For each fitted solvent parameter, the change of the intensity over its whole range. */
  readonly slopes: readonly (readonly number[])[];
}

export interface Appraisal {
  readonly poses: readonly Pose[];
  readonly chi2: readonly number[];
  readonly penalties: Penalties;
  readonly target: number;
  readonly corrections: readonly Correction[];
}

/** Only the asymmetric unit is expanded, with its neighbours as bystanders; symmetry gives the rest. */
function ownLayerIntensities(
  { inputs, problem: { geometry, constructs } }: Bench,
  curve: number,
  poses: readonly Pose[],
): PartialIntensities {
  const { subunits, shells } = constructs[curve];
  const { bodies, group } = geometry;
  const all = copiesOf(group, poses);
  const near = (subunit: number, { position }: Pose): boolean =>
    subunits.some(
      (own) => distance(position, poses[own].position) < bodies[own].reach + bodies[subunit].reach + 3 * LAYER_REACH,
    );
  const unit = subunits.map((subunit) => ({ subunit: inputs.subunits[subunit], pose: poses[subunit] }));
  const neighbours = subunits.flatMap((subunit) =>
    all[subunit].slice(1).flatMap((pose) => (near(subunit, pose) ? [{ subunit: inputs.subunits[subunit], pose }] : [])),
  );
  const members = { ...geometry, bodies: subunits.map((subunit) => bodies[subunit]) };
  const centre =
    group.kind === 'cyclic'
      ? centreOf(
          members,
          subunits.map((subunit) => all[subunit]),
        )
      : ORIGIN;
  const owned = unit.reduce((count, { subunit }) => count + subunit.scatterers.kind.length, 0);
  const [atoms, excluded, layer] = solventTerms(assemble([...unit, ...neighbours]), centre, shells.s, { owned });
  return partialIntensities([symmetrise(group, atoms), symmetrise(group, excluded), symmetrise(group, layer)]);
}

function correct(bench: Bench, curve: number, poses: readonly Pose[], fast: Float64Array): Correction {
  const { inputs, problem } = bench;
  if (!hasOwnLayer(inputs, inputs.curves[curve]))
    return { intensity: [...fast], defect: Array.from(fast, () => 0), slopes: [] };
  const partials = ownLayerIntensities(bench, curve, poses);
  const solvent = fitSolvent(inputs.project.solvent, partials, problem.constructs[curve].discrepancy);
  // The fit has a free scale, so only the shape of a curve counts.
  const shapeIn = (change: object): number[] => {
    const values = intensityIn({ ...solvent, ...change }, partials);
    return Array.from(values, (value) => (value * fast[0]) / (values[0] || 1));
  };
  const intensity = shapeIn({});
  const slopes = fittedParameters(inputs.project.solvent).map((name) => {
    const [least, most] = SOLVENT_BOUNDS[name];
    return shapeIn({ [name]: solvent[name] + 0.01 * (most - least) }).map((value, k) => 100 * (value - intensity[k]));
  });
  return { intensity, defect: intensity.map((value, k) => value - fast[k]), slopes };
}

export function appraise(bench: Bench, plan: Plan, poses: readonly Pose[]): Appraisal {
  const { intensities, penalties } = bench.kernel.evaluate(plan, poses);
  const corrections = intensities.map((fast, curve) => correct(bench, curve, poses, fast));
  const chi2 = corrections.map(
    ({ intensity }, curve) => fitScale(bench.problem.constructs[curve].discrepancy, intensity).chi2,
  );
  return { poses, chi2, penalties, target: targetOf(chi2, plan.weights, penalties), corrections };
}
