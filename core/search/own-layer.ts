// The terms of a particle's intensity with a hydration layer of its own, at a problem's knots.
import type { Problem } from '../backends/problem';
import { centroid } from '../maths/points';
import { pointGroup } from '../maths/point-groups';
import { sum } from '../maths/numbers';
import { distance, ORIGIN } from '../maths/vectors';
import { copiesIn, hasAllMates, type Assembly, type Copy } from '../model/assembly';
import type { Conformation } from '../model/flexible/conformation';
import type { Inputs } from '../model/inputs';
import { assemble, placedChains, placedCopies, type Placed } from '../scattering/assemble';
import { LAYER_REACH } from '../scattering/hydration';
import { symmetrise } from '../scattering/invariants';
import { partialIntensities, partialsAt, seriesTerms, type PartialIntensities } from '../scattering/solvent';
import type { Geometry } from '../target/geometry';

export const ownLayerIntensities = (
  { inputs, problem: { geometry, constructs } }: { inputs: Inputs; problem: Problem },
  series: readonly number[],
  assembly: Assembly,
  conformation: Conformation,
): PartialIntensities[] =>
  intensitiesAt(inputs, geometry, (curve) => constructs[curve].qGrid.s, series, assembly, conformation);

/** For each curve of the series. Where symmetry gives the rest, only the asymmetric unit is expanded, with its neighbours as bystanders. */
export function intensitiesAt(
  inputs: Inputs,
  geometry: Geometry,
  knotsOf: (curve: number) => Float64Array,
  series: readonly number[],
  assembly: Assembly,
  conformation: Conformation,
): PartialIntensities[] {
  const [{ bodies }, { poses }] = [geometry, conformation];
  const symmetric = hasAllMates(geometry.group, assembly);
  const group = symmetric ? geometry.group : pointGroup('P1');
  const split = (first: number, end?: number): Assembly =>
    assembly.map((body) => ({ ...body, operators: body.operators.slice(first, end) }));
  const [unit, others] = symmetric ? [split(0, 1), split(1)] : [assembly, []];
  const near = ({ subunit, pose: { position } }: Copy): boolean =>
    unit.some(
      ({ subunit: own }) =>
        distance(position, poses[own].position) < bodies[own].reach + bodies[subunit].reach + 3 * LAYER_REACH,
    );
  const placed = (part: Assembly, copies: readonly Copy[]): Placed[] => [
    ...placedCopies(inputs, copies),
    ...placedChains(inputs, part, conformation),
  ];
  const own = placed(unit, copiesIn(unit, poses));
  const owned = sum(own.map(({ scatterers }) => scatterers.kind.length));
  const beams = series.map((curve) => inputs.curves[curve].neutrons);
  const scatterers = assemble([...own, ...placed(others, copiesIn(others, poses).filter(near))], !!beams[0]);
  const middle = centroid(scatterers.xyz.subarray(0, 3 * owned));
  const centre = group.kind !== 'cyclic' ? ORIGIN : group.fold === 1 ? middle : ([0, 0, middle[2]] as const);
  const s = Float64Array.from(new Set(series.flatMap((curve) => [...knotsOf(curve)]))).sort();
  const terms = seriesTerms(scatterers, centre, s, beams, { owned });
  const [excluded, layer] = [symmetrise(group, terms[0][1]), symmetrise(group, terms[0][2])];
  return terms.map(([atoms], k) =>
    partialsAt(partialIntensities([symmetrise(group, atoms), excluded, layer], beams[k]), knotsOf(series[k])),
  );
}
