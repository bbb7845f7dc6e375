// Prepares a project's problem, or takes it from the platform's cache when the same one was prepared before.
import type { SamplingSettings } from '../../backends/backend';
import { searchDiameters } from '../../backends/extent';
import { packProblem } from '../../backends/packed/pack-problem';
import type { Cache } from '../../backends/platform';
import { prepareProblem, type Problem } from '../../backends/problem';
import type { Inputs } from '../../model/inputs';
import { stateCountOf, type Planned } from '../../model/plan';
import { classicMoves } from '../../search/classic-moves';
import type { Prepared } from '../../search/context';
import { geometryOf } from '../../target/geometry';

export function prepare(inputs: Inputs, geometry = geometryOf(inputs)): Prepared {
  const problem = prepareProblem(inputs, geometry, searchDiameters(inputs, geometry));
  return { problem, packed: packProblem(problem) };
}

/** The project's weights, the plain χ² and SASREF's moves. */
export function plainSampling({ project }: Inputs, { constructs }: Problem): SamplingSettings {
  return {
    weights: { ...project.penalties, interface: 0 },
    discrepancies: constructs.map(({ discrepancy }) => discrepancy),
    moves: classicMoves(project.subunits),
  };
}

/** A digest of all of the inputs but the few settings that are known not to matter. */
async function keyOf({ project, subunits, curves, conditions, choices }: Planned): Promise<string> {
  const settings = {
    ...project,
    name: '',
    description: '',
    annealing: {},
    penalties: choices.objective.weights.interface > 0,
    search: [choices.sampler.kind, choices.objective.kind, choices.frame.kind, stateCountOf(project) !== 1],
  };
  const text = JSON.stringify([settings, subunits, curves, conditions], (_, value) =>
    ArrayBuffer.isView(value) ? (value as Float64Array).join() : value,
  );
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Past this many atoms in the asymmetric unit, the key's text could outgrow a string. */
const MOST_CACHED_ATOMS = 300_000;

export async function prepareWith(
  cache: Cache | undefined,
  inputs: Planned,
  make: () => Promise<Prepared>,
): Promise<Prepared> {
  if (!cache || inputs.subunits.reduce((atoms, { structure }) => atoms + structure.atoms.length, 0) > MOST_CACHED_ATOMS)
    return make();
  const key = await keyOf(inputs);
  const known = await cache.get(key);
  if (known) return known as Prepared;
  const prepared = await make();
  await cache.set(key, prepared);
  return prepared;
}
