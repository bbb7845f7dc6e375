// How the curves change when rigid blocks move: a Debye sum over the beads of different blocks, with its slopes.
import { place, type Pose } from '../../maths/pose';
import { add, ORIGIN, scale, type Vec3 } from '../../maths/vectors';
import type { Blocks } from '../../model/hinges/domains';

/** A residue, with its forward amplitude in each curve. */
export interface ResidueBead {
  readonly at: Vec3;
  readonly weights: readonly number[];
}

/** Neighbouring residues share a bead where there would be more than this. */
const MOST_BEADS = 320;
/** In Å²: a residue's extent along one axis. */
const VARIANCE = 5;

export class BeadCurves {
  private readonly beads: { block: number; at: Vec3; weights: number[] }[] = [];
  /** For each bin of 1 Å: what a pair adds at each knot, and the slope of that with its distance. */
  private readonly table: { values: Float64Array; slopes: Float64Array }[];

  constructor(
    residues: readonly ResidueBead[],
    blocks: Blocks,
    private readonly s: Float64Array,
    diameter: number,
  ) {
    const size = Math.ceil(residues.length / MOST_BEADS);
    for (let first = 0, end = 1; end <= residues.length; end++) {
      if (end < residues.length && end - first < size && blocks[end] === blocks[first]) continue;
      const own = residues.slice(first, end);
      const at = scale(own.map((one) => one.at).reduce(add, ORIGIN), 1 / own.length);
      this.beads.push({
        at,
        block: blocks[first],
        weights: own[0].weights.map((_, c) => own.reduce((total, { weights }) => total + weights[c], 0)),
      });
      first = end;
    }
    this.beads.sort((a, b) => a.block - b.block);
    const valueAt = (r: number): Float64Array =>
      s.map((q) => (2 * Math.exp(-q * q * (VARIANCE + size - 1)) * Math.sin(q * r + 1e-9)) / (q * r + 1e-9));
    this.table = Array.from({ length: Math.ceil(1.5 * diameter) }, (_, bin) => {
      const [values, next] = [valueAt(bin), valueAt(bin + 1)];
      return { values, slopes: next.map((value, k) => value - values[k]) };
    });
  }

  /** Of one curve at the knots. With `sloped`, also its slope with each figure of each block. */
  at(poses: readonly Pose[], curve: number, sloped: boolean): { values: Float64Array; slopes: Float64Array[] } {
    const { beads, table, s } = this;
    const xyz = Float64Array.from(beads.flatMap(({ block, at }) => place(poses[block], at)));
    const [weights, owners] = [
      Float64Array.from(beads, (bead) => bead.weights[curve]),
      Int32Array.from(beads, ({ block }) => block),
    ];
    const bins = table.length;
    const [counts, pulls] = [new Float64Array(bins), new Float64Array(sloped ? 6 * poses.length * bins : 0)];
    for (let i = 0, first = 0; i < beads.length; i++) {
      if (owners[i] !== owners[first]) first = i;
      const x = xyz[3 * i], y = xyz[3 * i + 1], z = xyz[3 * i + 2]; // prettier-ignore
      for (let j = 0; j < first; j++) {
        const dx = x - xyz[3 * j], dy = y - xyz[3 * j + 1], dz = z - xyz[3 * j + 2]; // prettier-ignore
        const r = Math.min(bins - 2, Math.sqrt(dx * dx + dy * dy + dz * dz) + 1e-9);
        const bin = r | 0, weight = weights[i] * weights[j], beyond = weight * (r - bin); // prettier-ignore
        counts[bin] += weight - beyond;
        counts[bin + 1] += beyond;
        if (!sloped) continue;
        const ux = (weight * dx) / r, uy = (weight * dy) / r, uz = (weight * dz) / r; // prettier-ignore
        const tx = y * uz - z * uy, ty = z * ux - x * uz, tz = x * uy - y * ux; // prettier-ignore
        const a = 6 * (owners[i] * bins + bin), b = 6 * (owners[j] * bins + bin); // prettier-ignore
        pulls[a] += ux;
        pulls[a + 1] += uy;
        pulls[a + 2] += uz;
        pulls[a + 3] += tx;
        pulls[a + 4] += ty;
        pulls[a + 5] += tz;
        pulls[b] -= ux;
        pulls[b + 1] -= uy;
        pulls[b + 2] -= uz;
        pulls[b + 3] -= tx;
        pulls[b + 4] -= ty;
        pulls[b + 5] -= tz;
      }
    }
    function total(amountAt: (bin: number) => number, kind: 'values' | 'slopes'): Float64Array {
      const sums = new Float64Array(s.length);
      for (let bin = 0; bin < bins; bin++) {
        const [amount, row] = [amountAt(bin), table[bin][kind]];
        if (amount !== 0) for (let k = 0; k < sums.length; k++) sums[k] += amount * row[k];
      }
      return sums;
    }
    return {
      values: total((bin) => counts[bin], 'values'),
      slopes: Array.from({ length: pulls.length / bins }, (_, f) =>
        total((bin) => pulls[6 * (Math.floor(f / 6) * bins + bin) + (f % 6)], 'slopes'),
      ),
    };
  }
}
