// The hydration layer: the solvent from 1 to 4 Å outside the atoms' van der Waals surface, where the centres of the first
// water molecules lie. An interface too narrow for water stays dry. Its edges are soft, so the grid's place hardly matters.
import { clamp } from '../maths/least-squares';

export interface Layer {
  /** Beads, each standing for the part of the layer in a cube of eight cells. */
  readonly xyz: Float64Array;
  /** In Å³. */
  readonly volume: Float64Array;
  /** The mean square extent of a bead along one axis, in Å². */
  readonly variance: number;
}

// In Å.
const [INNER, OUTER, EDGE, CELL] = [1, 4, 2.25, 1.75];
/** How far from an atom's surface the layer reaches, in Å. */
export const LAYER_REACH = OUTER + EDGE / 2;
/** Space is gridded a tile at a time, so that memory does not depend on how far apart the atoms lie. */
const TILE = 32;

interface Tile {
  /** In cells. */
  readonly corner: readonly number[];
  readonly atoms: number[];
}

/** The tiles that the first `owned` atoms reach, each with all the atoms that reach it. */
function tilesOf(xyz: Float64Array, radii: Float64Array, owned: number): Tile[] {
  const tiles = new Map<number, Tile>();
  radii.forEach((radius, atom) => {
    const edge = (axis: number, side: number): number =>
      Math.floor((xyz[3 * atom + axis] + side * (radius + LAYER_REACH)) / (CELL * TILE));
    for (let x = edge(0, -1); x <= edge(0, 1); x++) {
      for (let y = edge(1, -1); y <= edge(1, 1); y++) {
        for (let z = edge(2, -1); z <= edge(2, 1); z++) {
          const key = (x * 65536 + y) * 65536 + z;
          if (atom < owned && !tiles.has(key)) tiles.set(key, { corner: [x * TILE, y * TILE, z * TILE], atoms: [] });
          tiles.get(key)?.atoms.push(atom);
        }
      }
    }
  });
  return [...tiles.values()];
}

/** Lowers each cell's `gap` to its distance from this atom's surface, and marks the cells that it is nearest to. */
function stamp(
  gap: Float32Array,
  nearest: Int32Array,
  atom: number,
  ax: number,
  ay: number,
  az: number,
  radius: number,
): void {
  const reach = (radius + LAYER_REACH) / CELL;
  for (let x = Math.max(0, Math.ceil(ax - reach)); x < TILE && x <= ax + reach; x++) {
    for (let y = Math.max(0, Math.ceil(ay - reach)); y < TILE && y <= ay + reach; y++) {
      const across = (x - ax) * (x - ax) + (y - ay) * (y - ay);
      if (across >= reach * reach) continue;
      const half = Math.sqrt(reach * reach - across);
      for (let z = Math.max(0, Math.ceil(az - half)); z < TILE && z <= az + half; z++) {
        const cell = (x * TILE + y) * TILE + z;
        const distance = CELL * Math.sqrt(across + (z - az) * (z - az)) - radius;
        if (distance < gap[cell]) {
          gap[cell] = distance;
          nearest[cell] = atom;
        }
      }
    }
  }
}

const filling = (gap: number): number => clamp(Math.min(gap - INNER, OUTER - gap) / EDGE + 0.5, 0, 1);

/** The part of the layer that lies nearer to one of the first `owned` atoms than to any other. */
export function hydrationLayer(xyz: Float64Array, radii: Float64Array, owned = radii.length): Layer {
  const [gap, nearest] = [new Float32Array(TILE ** 3), new Int32Array(TILE ** 3)];
  const [beads, volumes]: number[][] = [[], []];
  let [spread, filled] = [0, 0];
  for (const { corner, atoms } of tilesOf(xyz, radii, owned)) {
    const [cx, cy, cz] = corner;
    gap.fill(LAYER_REACH);
    nearest.fill(owned);
    for (const atom of atoms) {
      stamp(
        gap,
        nearest,
        atom,
        xyz[3 * atom] / CELL - cx,
        xyz[3 * atom + 1] / CELL - cy,
        xyz[3 * atom + 2] / CELL - cz,
        radii[atom],
      );
    }
    for (let x = 0; x < TILE; x += 2) {
      for (let y = 0; y < TILE; y += 2) {
        for (let z = 0; z < TILE; z += 2) {
          let [all, sx, sy, sz] = [0, 0, 0, 0];
          for (let k = 0; k < 8; k++) {
            const cell = ((x + (k >> 2)) * TILE + y + ((k >> 1) & 1)) * TILE + z + (k & 1);
            if (nearest[cell] >= owned) continue;
            const weight = filling(gap[cell]);
            all += weight;
            sx += weight * (k >> 2);
            sy += weight * ((k >> 1) & 1);
            sz += weight * (k & 1);
          }
          if (all === 0) continue;
          beads.push(CELL * (cx + x + sx / all), CELL * (cy + y + sy / all), CELL * (cz + z + sz / all));
          volumes.push(all * CELL ** 3);
          spread += sx + sy + sz - (sx * sx + sy * sy + sz * sz) / all;
          filled += all;
        }
      }
    }
  }
  return {
    xyz: Float64Array.from(beads),
    volume: Float64Array.from(volumes),
    variance: (CELL ** 2 * spread) / (3 * filled || 1),
  };
}
