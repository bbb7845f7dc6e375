// Keeps Mol*'s scene in step with ours: builds the meshes that are missing, moves the rest, and draws.
import type { Canvas3D } from 'molstar/lib/mol-canvas3d/canvas3d';
import { Mesh } from 'molstar/lib/mol-geo/geometry/mesh/mesh';
import type { Shape } from 'molstar/lib/mol-model/shape';
import type { Structure } from 'molstar/lib/mol-model/structure';
import { ShapeRepresentation } from 'molstar/lib/mol-repr/shape/representation';
import { Color } from 'molstar/lib/mol-util/color';
import { now } from 'molstar/lib/mol-util/now';
import { concatenate } from '../../core/maths/points';
import { placeAll } from '../../core/maths/pose';
import { norm, type Quaternion } from '../../core/maths/vectors';
import { subunitColour } from '../../core/report/colours';
import { createBody, type Body } from './body';
import { extentOf, outlineOf, stillSuits, type Extent } from './framing';
import { guidesShape, type Guides } from './guides';
import { aimCamera } from './molstar-canvas';
import { molstarStructure } from './molstar-model';
import type { Molecule, Scene, Style, Viewpoint } from './scene';

export interface Frame {
  readonly scene: Scene;
  readonly style: Style;
  readonly view: Viewpoint;
  /** In device pixels. */
  readonly width: number;
  readonly height: number;
  readonly background: string;
  readonly dark: boolean;
  /** The camera frames the scene afresh when this changes; otherwise only when the scene no longer suits it. */
  readonly framing: string;
}

export interface Stage {
  /** `molecules` are those that the last frame did not have. */
  draw(frame: Frame, molecules: readonly Molecule[]): Promise<void>;
}

interface Shown {
  readonly structure: Structure;
  readonly outline: Float64Array;
}

const COARSE_ABOVE_ATOMS = 40_000;

export function createStage(canvas: OffscreenCanvas, canvas3d: Canvas3D): Stage {
  const shown = new Map<string, Shown>();
  let bodies = new Map<string, Body>();
  let framed: (Extent & { framing: string; orientation: Quaternion }) | undefined;
  const guides = ShapeRepresentation(
    (_, data: Guides, __, previous?: Shape<Mesh>) => guidesShape(data, previous),
    Mesh.Utils,
  );

  async function arrange({ scene, style }: Frame): Promise<void> {
    const atoms = scene.bodies.reduce(
      (sum, { key, copies, ghosts }) => sum + shown.get(key)!.structure.elementCount * (copies.length + ghosts.length),
      0,
    );
    const wanted = new Map<string, Body>();
    for (const [subunit, { key, copies, ghosts }] of scene.bodies.entries()) {
      for (const poses of [copies, ghosts].filter((some) => some.length > 0)) {
        const [colour, ghost, coarse] = [subunitColour(subunit), poses === ghosts, atoms > COARSE_ABOVE_ATOMS];
        const appearance = { copies: poses.length, colour, style, ghost, coarse };
        const id = JSON.stringify([subunit, key, appearance]);
        const body = bodies.get(id) ?? (await createBody(shown.get(key)!.structure, appearance));
        body.move(poses);
        canvas3d.add(body.representation);
        wanted.set(id, body);
      }
    }
    for (const [id, { representation }] of bodies) {
      if (wanted.has(id)) continue;
      canvas3d.remove(representation);
      representation.destroy();
    }
    bodies = wanted;
  }

  function reframe({ scene, framing, view }: Frame): Extent {
    const outlines = scene.bodies.flatMap(({ key, copies, ghosts }) =>
      [...copies, ...ghosts].map((pose) => placeAll(pose, shown.get(key)!.outline)),
    );
    const points = concatenate([...outlines, Float64Array.from([...scene.chains, ...(scene.glycans ?? [])].flat(2))]);
    if (framing !== framed?.framing || !stillSuits(framed, extentOf(points, framed.orientation))) {
      framed = { framing, orientation: view.orientation, ...extentOf(points, view.orientation) };
    }
    return framed;
  }

  return {
    async draw(frame, molecules) {
      for (const molecule of molecules) {
        shown.set(molecule.key, { structure: await molstarStructure(molecule), outline: outlineOf(molecule) });
      }
      for (const key of shown.keys()) if (!frame.scene.bodies.some((body) => body.key === key)) shown.delete(key);
      await arrange(frame);
      const extent = reframe(frame);
      const reach = norm(extent.centre) + 1.1 * extent.radius;
      await guides.createOrUpdate({}, { scene: frame.scene, reach, dark: frame.dark }).run();
      canvas3d.add(guides);

      if (canvas.width !== frame.width || canvas.height !== frame.height) {
        Object.assign(canvas, { width: frame.width, height: frame.height });
        canvas3d.handleResize();
      }
      canvas3d.setProps({ renderer: { backgroundColor: Color.fromHexStyle(frame.background) } }, true);
      canvas3d.update(undefined, false);
      canvas3d.pause(true);
      canvas3d.commit(true);
      canvas3d.resume();
      aimCamera(canvas3d, frame.view, extent, frame.width / frame.height);
      canvas3d.requestDraw();
      canvas3d.tick(now(), { isSynchronous: true });
      // So that frames never pile up on a slow device.
      canvas3d.webgl.waitForGpuCommandsCompleteSync();
    },
  };
}
