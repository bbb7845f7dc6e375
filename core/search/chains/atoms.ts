// What a worker does for chains: it builds a conformer's atoms, and computes their true curves at the knots of the coarse ones.
import type { ChainProblem } from '../../backends/chains/chain-problem';
import { centroid } from '../../maths/points';
import { subtract } from '../../maths/vectors';
import { componentsOf, mapSeries } from '../../model/dataset';
import { conformationOf, type Conformation } from '../../model/flexible/conformation';
import { bentBy } from '../../model/flexible/skeleton';
import type { Planned } from '../../model/plan';
import type { PartialIntensities } from '../../scattering/solvent';
import type { Geometry } from '../../target/geometry';
import { intensitiesAt } from '../own-layer';

export type Buildable = Pick<ChainProblem, 'skeleton' | 'qGrid'>;

export interface Atoms {
  readonly conformation: Conformation;
  /** For each channel. */
  readonly partials: readonly PartialIntensities[];
}

/** `draw` chooses the side chains. */
export function atomsOf(
  inputs: Planned,
  geometry: Geometry,
  { skeleton, qGrid }: Buildable,
  angles: Float32Array,
  draw: number,
): Atoms {
  const { poses: given, templates } = bentBy(skeleton, inputs.links, angles);
  const middle = centroid(
    given.flatMap(({ position }) => position),
    geometry.bodies.map(({ atoms }) => atoms),
  );
  const isCentred =
    inputs.choices.frame.kind === 'centred' &&
    inputs.choices.sampler.kind === 'chains' &&
    inputs.project.symmetry === 'P1' &&
    given.length > 1;
  const poses = isCentred ? given.map((pose) => ({ ...pose, position: subtract(pose.position, middle) })) : given;
  const conformation = conformationOf(inputs, poses, draw, templates, () => true);
  const byCurve = mapSeries(inputs.curves, (series) => {
    const components = componentsOf(inputs.curves[series[0]]).map((assembly) =>
      intensitiesAt(inputs, geometry, () => qGrid.s, series, assembly, conformation),
    );
    return series.map((_, i) => components.map((own) => own[i]));
  });
  return { conformation, partials: byCurve.flat() };
}
