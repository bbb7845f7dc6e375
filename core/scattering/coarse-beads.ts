// A few atoms with their share of the hydration layer as one bead. Between parts that lie apart, that is all the curve sees of them.
import { neighbourSearch } from '../maths/neighbours';
import { sum } from '../maths/numbers';
import { add, ORIGIN, pointAt, scale, type Vec3 } from '../maths/vectors';
import type { Neutrons } from '../model/dataset';
import type { Scatterers } from '../model/scatterers';
import { groupFormFactor, groupRadius } from './form-factors';
import { hydrationLayer, LAYER_REACH, type Layer } from './hydration';
import { groupLength, WATER_ELECTRONS, waterDensity } from './scattering-lengths';
import { seenBy, type Solvent } from './solvent';

export interface CoarseBead {
  readonly atoms: number;
  /** Its forward amplitude in a vacuum: for X-rays, and then in each beam. */
  readonly vacuum: readonly number[];
  /** In Å³. */
  readonly excluded: number;
  readonly layer: number;
  /** The centres of contrast of its atoms and of its layer. */
  readonly centre: Vec3;
  readonly layerCentre: Vec3;
}

export type Beams = readonly (Neutrons | undefined)[];

/** In Å: the largest atom's radius. */
const WIDEST = 3.5;
/** In electrons. A methyl group has less than no contrast, and must not push the centre out of the bead. */
const LEAST_PULL = 0.1;

/** Atoms and their hydration layer, with the bead that stands for each atom and each point of the layer. */
export interface Beaded {
  readonly scatterers: Scatterers;
  readonly layer: Layer;
  readonly beadOf: Readonly<Record<'atoms' | 'layer', Int32Array>>;
}

/** `beadOf` gives each atom's bead. The layer goes with the nearest atom. */
export function beaded(scatterers: Scatterers, beadOf: ArrayLike<number>): Beaded {
  const { xyz, kind, groups } = scatterers;
  const radii = groups.map(groupRadius);
  const layer = hydrationLayer(
    xyz,
    Float64Array.from(kind, (k) => radii[k]),
  );
  const near = neighbourSearch(xyz, LAYER_REACH + WIDEST);
  const ofLayer = new Int32Array(layer.volume.length).map((_, i) => {
    let [nearest, least] = [0, Infinity];
    near(pointAt(layer.xyz, i), (atom, apart) => {
      if (apart < least) {
        nearest = atom;
        least = apart;
      }
      return false;
    });
    return beadOf[nearest];
  });
  return { scatterers, layer, beadOf: { atoms: Int32Array.from(beadOf), layer: ofLayer } };
}

export function coarseBeads({ scatterers: { xyz, kind, groups }, layer, beadOf }: Beaded, beams: Beams): CoarseBead[] {
  const lengths = groups.map((group) =>
    [undefined, ...beams].map((neutrons) => (neutrons ? groupLength(group, neutrons, 0) : groupFormFactor(group, 0))),
  );
  // X-rays are the more precise, so neutrons place the beads only where there are none.
  const pulls = groups.map(({ volume }, k) =>
    beams.length > 0 && beams.every(Boolean)
      ? sum(beams.map((beam, c) => Math.abs(lengths[k][c + 1] - waterDensity(beam!.d2o) * volume))) || LEAST_PULL
      : Math.max(lengths[k][0] - WATER_ELECTRONS * volume, LEAST_PULL),
  );
  const beads: {
    atoms: number;
    vacuum: number[];
    excluded: number;
    layer: number;
    pull: number;
    moments: [Vec3, Vec3];
  }[] = [];
  kind.forEach((k, atom) => {
    const own = (beads[beadOf.atoms[atom]] ??= {
      atoms: 0,
      vacuum: lengths[k].map(() => 0),
      excluded: 0,
      layer: 0,
      pull: 0,
      moments: [ORIGIN, ORIGIN],
    });
    const pull = pulls[k];
    lengths[k].forEach((length, beam) => (own.vacuum[beam] += length));
    own.atoms++;
    own.excluded += groups[k].volume;
    own.pull += pull;
    own.moments[0] = add(own.moments[0], scale(pointAt(xyz, atom), pull));
  });
  layer.volume.forEach((volume, i) => {
    const own = beads[beadOf.layer[i]];
    own.layer += volume;
    own.moments[1] = add(own.moments[1], scale(pointAt(layer.xyz, i), volume));
  });
  return beads.map(({ moments, pull, ...rest }) => ({
    ...rest,
    centre: scale(moments[0], 1 / pull),
    layerCentre: scale(moments[1], 1 / (rest.layer || 1)),
  }));
}

/** `beam` is its place among the bead's beams, or −1 for X-rays. */
export function weightIn(
  { vacuum, excluded, layer }: CoarseBead,
  solvent: Solvent,
  beam: number,
  neutrons?: Neutrons,
): number {
  const { density, volume, contrast } = seenBy(solvent, neutrons);
  return vacuum[beam + 1] - density * volume * excluded + contrast * layer;
}

/** Of contrast, for X-rays. */
export function centreIn(bead: CoarseBead, solvent: Solvent): Vec3 {
  const [dry, wet] = [
    Math.max(weightIn({ ...bead, layer: 0 }, solvent, -1), LEAST_PULL * bead.atoms),
    solvent.contrast * bead.layer,
  ];
  return wet > 0 ? scale(add(scale(bead.centre, dry), scale(bead.layerCentre, wet)), 1 / (dry + wet)) : bead.centre;
}
