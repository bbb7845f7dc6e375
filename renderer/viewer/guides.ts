// The symmetry axes, the contacts, the flexible residues and the glycans, as one mesh of rods.
import { addFixedCountDashedCylinder, addSimpleCylinder } from 'molstar/lib/mol-geo/geometry/mesh/builder/cylinder';
import { addSphere } from 'molstar/lib/mol-geo/geometry/mesh/builder/sphere';
import { Mesh } from 'molstar/lib/mol-geo/geometry/mesh/mesh';
import { MeshBuilder } from 'molstar/lib/mol-geo/geometry/mesh/mesh-builder';
import { Vec3 as MolVec3 } from 'molstar/lib/mol-math/linear-algebra';
import { Shape } from 'molstar/lib/mol-model/shape';
import { Color } from 'molstar/lib/mol-util/color';
import { distance, scale, type Vec3 } from '../../core/maths/vectors';
import { BUILT_COLOUR, GLYCAN_COLOUR } from '../../core/report/colours';
import type { Scene } from './scene';

const [AXIS, MET, UNMET, BUILT, SUGAR] = [0, 1, 2, 3, 4];

export const toMolstar = (point: Vec3): MolVec3 => MolVec3.create(...point);

export interface Guides {
  readonly scene: Scene;
  /** How far the axes go from the origin, in Å. */
  readonly reach: number;
  readonly dark: boolean;
}

/** An unmet contact is dashed as well as red. Mol* updates only a mesh that is built into the previous one. */
export function guidesShape(
  { scene: { axes, links, chains, glycans = [] }, reach, dark }: Guides,
  previous?: Shape<Mesh>,
): Shape<Mesh> {
  const mesh = MeshBuilder.createState(512, 256, previous?.geometry);
  const rod = (radius: number) => ({ radiusTop: radius, radiusBottom: radius, radialSegments: 8 });
  mesh.currentGroup = AXIS;
  for (const axis of axes) {
    addSimpleCylinder(mesh, toMolstar(scale(axis, -reach)), toMolstar(scale(axis, reach)), rod(reach / 260));
  }
  for (const { from, to, met } of links) {
    mesh.currentGroup = met ? MET : UNMET;
    const [start, end, length] = [toMolstar(from), toMolstar(to), distance(from, to)];
    for (const point of [start, end]) addSphere(mesh, point, 1.5, 1);
    if (length < 1) continue;
    if (met) addSimpleCylinder(mesh, start, end, rod(0.6));
    else addFixedCountDashedCylinder(mesh, start, end, 1, 2 * Math.ceil(length / 4) + 1, true, rod(0.5));
  }
  mesh.currentGroup = BUILT;
  for (const points of chains.map((chain) => chain.map(toMolstar))) {
    points.forEach((point, i) => {
      addSphere(mesh, point, 0.7, 0);
      if (i > 0) addSimpleCylinder(mesh, points[i - 1], point, rod(0.65));
    });
  }
  mesh.currentGroup = SUGAR;
  for (const tour of glycans) {
    // The way back passes the same rings.
    const seen = new Set([`${tour[0]}`]);
    tour.forEach((point, i) => {
      if (seen.has(`${point}`) && i > 1) return;
      if (i > 0) addSphere(mesh, toMolstar(point), 1.7, 1);
      if (!seen.has(`${point}`)) addSimpleCylinder(mesh, toMolstar(tour[i - 1]), toMolstar(point), rod(0.45));
      seen.add(`${point}`);
    });
  }
  const colours = ['#8a94a3', dark ? '#f2f4f7' : '#252b36', '#e5383b', BUILT_COLOUR, GLYCAN_COLOUR].map(
    Color.fromHexStyle,
  );
  const colourOf = (group: number): Color => colours[group];
  return Shape.create('Guides', null, MeshBuilder.getMesh(mesh), colourOf, () => 1, String, undefined, colours.length);
}
