// How large a particle a problem must be prepared for. The cost of a mutation grows with the cube of this size.
import { sum } from '../maths/numbers';
import { concatenate, diameterOf } from '../maths/points';
import { placeAll } from '../maths/pose';
import { copiesIn, type Assembly, type State } from '../model/assembly';
import type { Dataset } from '../model/dataset';
import { extentOf, holdsLink, isLinker } from '../model/flexible/links';
import { shiftsFreely } from '../model/freedom';
import { roughRg } from '../model/guinier';
import { startOf, type Inputs } from '../model/inputs';
import { choicesOf, stateCountOf } from '../model/plan';
import type { Geometry } from '../target/geometry';

/** What the hydration layer adds, in effect, to a diameter, in Å. */
const LAYER_MARGIN = 8;
/** A rod has 3.46 and a sphere 2.58. The few distances beyond it weigh next to nothing. */
const DIAMETER_PER_RG = 3.2;

/** An ensemble holds states that are larger than the whole, by this factor. So does a mixture, by one that its masses give. */
const ENSEMBLE_ROOM = 1.3;

/** The diameter of an assembly, hydrated. */
export function spanOf({ bodies }: Geometry, assembly: Assembly, poses: State): number {
  const points = copiesIn(assembly, poses).map(({ subunit, pose }) => placeAll(pose, bodies[subunit].probes));
  return points.length > 0 ? diameterOf(concatenate(points)) + LAYER_MARGIN : 0;
}

function expectedDiameter({ project, links }: Inputs, { bodies, group }: Geometry, curve: Dataset): number {
  const { assembly, components = [assembly] } = curve;
  const mates = Math.max(...assembly.map(({ operators }) => operators.length));
  const diameterAsSphere = (particle: Assembly): number =>
    2 * Math.cbrt(sum(particle.map(({ subunit, operators }) => operators.length * bodies[subunit].radius ** 3)));
  const lengths = links
    .filter((link) => holdsLink(assembly, link))
    .map((link) => extentOf(link)[isLinker(link) ? 'contourLength' : 'endToEnd'](link.residues.length));
  const longest = Math.max(...assembly.map(({ subunit }) => diameterOf(bodies[subunit].probes)));
  const compact = diameterAsSphere(assembly);
  const stretched = mates * (sum(bodies.map(({ reach }) => 2 * reach + 5)) + sum(lengths));
  const smallest = Math.min(...components.map(diameterAsSphere));
  const room = (stateCountOf(project) === 1 ? 1 : ENSEMBLE_ROOM) * Math.sqrt(compact / smallest);
  // Without a Guinier region, allow for a loose or hollow particle.
  const rg = room * (curve.particleRg ?? Math.max(roughRg(curve) ?? 0, 0.6 * compact));
  const fromData =
    group.kind === 'polyhedral' ? Math.min(DIAMETER_PER_RG * rg, 2 * rg + 0.7 * longest) : DIAMETER_PER_RG * rg;
  return Math.max(longest, 1.1 * compact, Math.min(fromData, stretched)) + LAYER_MARGIN;
}

/** For each curve, a diameter that holds any model that could fit it, and the subunits that stay where they start. */
export function searchDiameters(inputs: Inputs, geometry: Geometry): number[] {
  const isLocal = choicesOf(inputs).sampler.kind === 'local';
  const stays = inputs.project.subunits.map((settings) => isLocal || !shiftsFreely(settings));
  return inputs.curves.map((curve) => {
    const staying = curve.assembly.filter(({ subunit }) => stays[subunit]);
    return Math.max(expectedDiameter(inputs, geometry, curve), spanOf(geometry, staying, startOf(inputs)));
  });
}
