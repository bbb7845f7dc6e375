// A subunit as the penalties see it, about its own centre.
import { boundingBox, boundingRadius, concatenate, inCompactBlocks, principalAxes } from '../maths/points';
import { HOME, placeAll } from '../maths/pose';
import { add, pointAt, scale, spreadDirection, type Vec3 } from '../maths/vectors';
import type { Body } from '../model/body';
import { heavyAtomCount, isCoarse, MEAN_GROUP_VOLUME, type Scatterers } from '../model/scatterers';
import { INTERFACE_RANGE } from './constants';
import type { Stubs } from './tethers';

/** The distance to the nearest heavy atom, on a 1 Å grid with z running fastest. */
export interface ClearanceGrid {
  /** The position of cell (0, 0, 0). */
  readonly corner: Vec3;
  readonly size: Vec3;
  /** In units of 1 / STEPS_PER_ANGSTROM Å, and at most FARTHEST. */
  readonly cells: Uint8Array;
}

export interface BodyGeometry {
  readonly atoms: number;
  /** Most of it is beads, which the interface score cannot judge. */
  readonly coarse?: boolean;
  /** As in its Body. */
  readonly mates?: readonly number[];
  readonly grid: ClearanceGrid;
  /** About two atoms a residue, which test other subunits' grids. Each run of PROBES_PER_BLOCK lies close together. */
  readonly probes: Float64Array;
  /** The CA and P atoms, and then the ends of its links. */
  readonly trace: Float64Array;
  /** The principal axes, longest first, each as long as the root-mean-square coordinate along it. */
  readonly axes: readonly Vec3[];
  /** To the farthest atom, in Å. */
  readonly reach: number;
  /** Of a sphere of the same volume, in Å. */
  readonly radius: number;
}

export const STEPS_PER_ANGSTROM = 16;
export const PROBES_PER_BLOCK = 8;
const FARTHEST = 14;
/** Wider than any distance that a penalty asks about, so a probe outside the grid counts for nothing. */
const MARGIN = INTERFACE_RANGE;

/** Along a row of cells each atom's squared distance is a parabola, and their lower envelope is found as by Felzenszwalb and Huttenlocher (2012). */
export function clearanceGrid(xyz: Float64Array, farthest = FARTHEST): ClearanceGrid {
  const { low: corner, high } = boundingBox(xyz, MARGIN);
  const [nx, ny, nz] = high.map((edge, axis) => Math.ceil(edge - corner[axis]) + 1);
  const count = xyz.length / 3;
  const order = new Int32Array(count).map((_, i) => i).sort((a, b) => xyz[3 * a + 2] - xyz[3 * b + 2]);
  const [xs, ys, zs] = corner.map((edge, axis) => Float64Array.from(order, (i) => xyz[3 * i + axis] - edge));
  // Of the atoms near a plane, and of the envelope's parabolas: each is (z − centre)² + depth, and is the lowest from its start on.
  const [slabY, slabZ, slabDepth, centres, depths, starts] = Array.from({ length: 6 }, () => new Float64Array(count));
  const most = farthest ** 2;
  const cells = new Uint8Array(nx * ny * nz).fill(Math.round(STEPS_PER_ANGSTROM * farthest));
  function fillRow(row: number, y: number, inSlab: number): void {
    let top = -1;
    for (let a = 0; a < inSlab; a++) {
      const depth = slabDepth[a] + (y - slabY[a]) * (y - slabY[a]);
      if (depth >= most) continue;
      const centre = slabZ[a];
      let start = -Infinity;
      for (; top >= 0; top--) {
        // Two with one centre give ±Infinity, or NaN where they are the same.
        start = (centre + centres[top] + (depth - depths[top]) / (centre - centres[top])) / 2;
        if (start > starts[top]) break;
        start = -Infinity;
      }
      if (start >= nz) continue;
      centres[++top] = centre;
      depths[top] = depth;
      starts[top] = start;
    }
    for (let z = nz - 1; z >= 0 && top >= 0; z--) {
      while (starts[top] > z) top--;
      const square = depths[top] + (z - centres[top]) * (z - centres[top]);
      if (square < most) cells[row + z] = STEPS_PER_ANGSTROM * Math.sqrt(square) + 0.5;
    }
  }
  for (let x = 0; x < nx; x++) {
    let inSlab = 0;
    for (let a = 0; a < count; a++) {
      if (Math.abs(x - xs[a]) >= farthest) continue;
      slabY[inSlab] = ys[a];
      slabZ[inSlab] = zs[a];
      slabDepth[inSlab++] = (x - xs[a]) * (x - xs[a]);
    }
    for (let y = 0; y < ny; y++) fillRow((x * ny + y) * nz, y, inSlab);
  }
  return { corner, size: [nx, ny, nz], cells };
}

/** Of each residue, the second heavy atom (an amino acid's CA) and the last; of a large one, every fifth or so. */
export function probeAtoms({ atoms }: Body['structure']): number[] {
  const residues: number[][] = [];
  let previous = '';
  atoms.forEach(({ element, chain, residueNumber, insertionCode }, index) => {
    if (element === 'H') return;
    const residue = `${chain} ${residueNumber} ${insertionCode}`;
    if (residue !== previous) residues.push([]);
    residues[residues.length - 1].push(index);
    previous = residue;
  });
  return residues.flatMap((members) => {
    if (members.length <= 2) return [members[0]];
    const count = Math.max(2, Math.round(members.length / 5));
    return Array.from({ length: count }, (_, k) => members[1 + Math.round((k * (members.length - 2)) / (count - 1))]);
  });
}

/** A bead fills more room than an atom: these are points about it, where its atoms might be. */
export function aroundBeads({ kind, groups }: Scatterers, xyz: Float64Array): Float64Array {
  const shell = Array.from({ length: 8 }, (_, k) => scale(spreadDirection(k), 1.8));
  return concatenate(
    [...kind].flatMap((k, i) => (groups[k].bead ? shell.map((step) => add(pointAt(xyz, i), step)) : [])),
  );
}

const NO_STUBS: Stubs = { ends: new Float64Array(0), solid: new Float64Array(0) };

export function bodyGeometry(
  { structure, scatterers, centre, mates }: Body,
  { ends, solid }: Stubs = NO_STUBS,
  farthest = FARTHEST,
): BodyGeometry {
  const [all, own] = [placeAll(HOME, structure.xyz, centre), placeAll(HOME, scatterers.xyz, centre)];
  const [heavy, probing] = [concatenate([own, aroundBeads(scatterers, own), solid]), concatenate([all, solid])];
  const stubs = Array.from({ length: solid.length / 3 }, (_, k) => structure.atoms.length + k);
  return {
    atoms: structure.atoms.length + Math.round(heavyAtomCount(scatterers)) - scatterers.kind.length,
    mates,
    coarse: isCoarse(scatterers),
    grid: clearanceGrid(heavy, farthest),
    probes: concatenate(
      inCompactBlocks(probing, [...probeAtoms(structure), ...stubs], PROBES_PER_BLOCK).map((index) =>
        pointAt(probing, index),
      ),
    ),
    trace: concatenate([...Array.from(structure.trace, (index) => pointAt(all, index)), ends]),
    axes: principalAxes(all).map(({ axis, variance }) => scale(axis, Math.sqrt(variance))),
    reach: boundingRadius(heavy),
    radius: Math.cbrt((MEAN_GROUP_VOLUME * 3 * heavyAtomCount(scatterers)) / (4 * Math.PI)),
  };
}
