// A project prepared for a back end: each subunit's amplitudes, and where to sample them.
import { sum } from '../maths/numbers';
import type { PointGroup } from '../maths/point-groups';
import { rotate } from '../maths/vectors';
import { combineAmplitudes, intensityOf, type Amplitudes } from '../model/amplitudes';
import { copyCountIn, symmetryOf, type Assembly } from '../model/assembly';
import { componentsOf, weightOf } from '../model/dataset';
import type { Inputs } from '../model/inputs';
import { choicesOf } from '../model/plan';
import { qGridFor, type QGrid } from '../scattering/q-grid';
import { quadrature, type Node } from '../scattering/quadrature';
import {
  balanceOf,
  discrepancyOf,
  forComponents,
  pointWeights,
  reachOf,
  withWeight,
  type Discrepancy,
} from '../target/discrepancy';
import { errorModelOf, type ErrorModel } from '../target/error-model';
import type { Geometry } from '../target/geometry';
import { interfaceModel, type InterfaceModel } from '../target/interface/score';
import { blendsOf, sharedGrids, type Blend } from './blends';
import { memberAmplitudes, type Members } from './member-amplitudes';

/** One kind of particle in a sample. */
export interface Component {
  /** Empty for a single copy in a mixture, whose whole intensity is its baseline. */
  readonly assembly: Assembly;
  /** For each of its bodies, in units where its intensity is at most about 1. */
  readonly amplitudes: readonly Amplitudes[];
  /** What multiplies such an intensity to give electrons squared, or for neutrons fm². */
  readonly unit: number;
  /** For each band of four knots, the directions to average over. */
  readonly bands: readonly (readonly Node[])[];
  /** At each knot, the part of the intensity that no pose changes. */
  readonly baseline: Float64Array;
}

/** One dataset's model: its components, and the mapping from their intensities at knots to its data. */
export interface Construct {
  /** The particle, or the largest of a mixture. */
  readonly assembly: Assembly;
  readonly qGrid: QGrid;
  readonly components: readonly Component[];
  readonly pointWeights: readonly Float64Array[];
  /** Its χ² is already multiplied by the curve's weight. */
  readonly discrepancy: Discrepancy;
  /** For the auto strategy's likelihood. */
  readonly errors?: ErrorModel;
  /** A quicker way to the same intensity. The kernels take it, and so need as many bands of its sources as of this curve. */
  readonly blend?: Blend;
}

export interface Problem {
  readonly geometry: Geometry;
  readonly constructs: readonly Construct[];
  /** Only where the interface score guides the search. */
  readonly interface?: InterfaceModel;
}

const OVERSAMPLING = 1.25;
/** What an excess of one part must gain in the plain χ², which makes no allowance for the model's own error. By judgement. */
const PLAIN_RELEASE = 0.3;

/** An intensity has harmonics up to about s × diameter, the last of them very weak. */
const degreeFor = (s: number, diameter: number): number => 0.94 * s * diameter + 4;

function bandsFor(whole: PointGroup, assembly: Assembly, { s, diameter }: QGrid): (readonly Node[])[] {
  const { group, frame } = symmetryOf(whole, assembly);
  return Array.from({ length: s.length / 4 }, (_, band) =>
    quadrature(group, degreeFor(s[4 * band + 3], diameter)).map((node) => ({
      ...node,
      direction: rotate(frame, node.direction),
    })),
  );
}

/** `tail` is about the share of its largest intensity at which it ends. */
function componentOf(
  group: PointGroup,
  assembly: Assembly,
  qGrid: QGrid,
  { amplitudes, fluctuation }: Members,
  inMixture: boolean,
): Component & { tail: number } {
  const alone = amplitudes.map((each) => intensityOf(each));
  const overCopies = (figure: (intensity: Float64Array) => number): number =>
    sum(alone.map((intensity, k) => assembly[k].operators.length * figure(intensity)));
  // Not I(0), which vanishes at a match point.
  const forward = overCopies((intensity) => Math.sqrt(Math.max(...intensity))) || 1;
  const [unit, bands] = [forward ** 2, bandsFor(group, assembly, qGrid)];
  const common = { unit, tail: overCopies((intensity) => intensity.at(-1)!) / unit };
  if (inMixture && copyCountIn(assembly) === 1) {
    const baseline = fluctuation.map((value, k) => (value + alone[0][k]) / unit);
    return { ...common, assembly: [], amplitudes: [], bands: bands.map(() => []), baseline };
  }
  const scaled = amplitudes.map((each) => combineAmplitudes([[each, () => 1 / forward]]));
  return { ...common, assembly, amplitudes: scaled, bands, baseline: fluctuation.map((value) => value / unit) };
}

/** Table look-ups for one body in an evaluation, at most. */
export const lookupsIn = ({ constructs }: Problem): number =>
  sum(
    constructs.flatMap(({ components, blend }) =>
      components.map(({ assembly, bands }) =>
        blend && components.length > 1
          ? 0
          : Math.max(0, ...assembly.map(({ operators }) => operators.length)) * sum(bands.map(({ length }) => length)),
      ),
    ),
  );

/** Intensities are accurate while each curve's construct, with its hydration layer, spans at most its diameter in Å. */
export function prepareProblem(inputs: Inputs, geometry: Geometry, diameters: readonly number[]): Problem {
  const { subunits, curves } = inputs;
  const { objective } = choicesOf(inputs);
  const { series, extents } = sharedGrids(
    curves,
    curves.map((curve, i) => ({ reach: reachOf(curve), diameter: diameters[i] })),
  );
  const qGrids = extents.map(({ reach, diameter }) => qGridFor(reach, diameter, OVERSAMPLING));
  const membersOf = memberAmplitudes(inputs, Math.max(...qGrids.map(({ s }) => s[s.length - 1])));
  const constructs = curves.map((curve, i): Construct => {
    const [{ assembly, neutrons }, qGrid] = [curve, qGrids[i]];
    const components = componentsOf(curve).map((own) =>
      componentOf(geometry.group, own, qGrid, membersOf(own, neutrons, qGrid.s), !!curve.components),
    );
    const [weights, tail] = [pointWeights(curve, qGrid), Math.min(...components.map((component) => component.tail))];
    const balance = balanceOf(
      curve,
      components.map(({ unit }) => unit),
      PLAIN_RELEASE,
    );
    return {
      assembly,
      qGrid,
      components,
      pointWeights: weights,
      discrepancy: withWeight(
        forComponents(discrepancyOf(curve, weights), components.length, balance),
        weightOf(curve),
      ),
      errors: objective.kind === 'chi2' ? undefined : errorModelOf({ curve, qGrid, weights }, tail),
    };
  });
  const blends = blendsOf(
    curves,
    series,
    constructs.map(({ components }) => components[0].unit),
  );
  return {
    geometry,
    constructs: constructs.map((construct, i) => ({ ...construct, blend: blends[i] })),
    interface: objective.weights.interface > 0 ? interfaceModel(subunits) : undefined,
  };
}
