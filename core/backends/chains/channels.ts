// A coarse model in one solvent: the weights and places of its beads, and the sums that give each of its curves.
import { clamp, sum } from '../../maths/numbers';
import { meetings, type PointGroup } from '../../maths/point-groups';
import type { Vec3 } from '../../maths/vectors';
import { centreIn, weightIn } from '../../scattering/coarse-beads';
import { fittedWeights } from '../../scattering/fitted-beads';
import { intensityIn, wideningOf, type Solvent } from '../../scattering/solvent';
import type { CoarseModel } from './coarse-model';

/** One particle. Its intensity is the baseline and, over its passes, Σ first × second × exp(−q² × variance) × sinc(q·r). */
export interface Channel {
  readonly baseline: Float64Array;
  /** Each pairs the mobile beads with a mate of the others. */
  readonly passes: readonly { readonly mate: number; readonly firsts: Float64Array; readonly seconds: Float64Array }[];
}

export interface Solvated {
  readonly centres: readonly Vec3[];
  /** In Å², of a bead along one axis. */
  readonly variance: number;
  readonly channels: readonly Channel[];
}

/** In Å²: that of a residue, or of a few, with its layer. By judgement. Wider dummy atoms take from it, down to the second. */
const [BEAD_VARIANCE, LEAST_VARIANCE] = [6.3, 1.5];

/** `solvents` has one for each curve. */
export function solvated(
  { group, beads, rigidBeads, beams, firstMobile, particles, qGrid }: CoarseModel & { group: PointGroup },
  solvents: readonly Solvent[],
): Solvated {
  const [first] = solvents;
  const displaced =
    (first.density * first.volume * sum(beads.map(({ excluded }) => excluded))) /
    sum(beads.map((bead) => weightIn(bead, first, -1)));
  const variance = beams.some(Boolean)
    ? BEAD_VARIANCE
    : clamp(BEAD_VARIANCE - 2 * displaced * wideningOf(first), LEAST_VARIANCE, 2 * BEAD_VARIANCE);
  const centres = beads.map((bead) => centreIn(bead, first));
  const ofCurves = solvents.map((solvent, curve) => {
    const weights = beads.map((bead) => weightIn(bead, solvent, curve, beams[curve]));
    for (const body of rigidBeads) {
      const shapes = { centres: centres.slice(body.first, body.end), variance };
      const own = weights.slice(body.first, body.end);
      fittedWeights(body, shapes, own, qGrid.s.at(-1)!, solvent, beams[curve]).forEach(
        (weight, k) => (weights[body.first + k] = weight),
      );
    }
    return weights;
  });
  const channels = particles.map(({ curve, copies, rigid }): Channel => {
    const weights = ofCurves[curve];
    const alone = sum(beads.map(({ isFlexible }, i) => (isFlexible ? copies[i].length * weights[i] ** 2 : 0)));
    const kinds = [
      ...new Map(
        copies
          .slice(firstMobile)
          .filter(({ length }) => length > 0)
          .map((mates) => [`${mates}`, mates]),
      ).values(),
    ];
    const passes = kinds.flatMap((own) =>
      group.operations.flatMap((_, mate) => {
        // A pair that is met from one side only counts twice.
        const counts = copies.map(
          (others, j) => (mate === 0 || j < firstMobile ? 2 : 1) * meetings(group, own, others, mate),
        );
        const firsts = Float64Array.from(weights, (weight, i) => (`${copies[i]}` === `${own}` ? weight : 0));
        return counts.some(Boolean)
          ? { mate, firsts, seconds: Float64Array.from(weights, (weight, j) => counts[j] * weight) }
          : [];
      }),
    );
    return {
      passes,
      baseline: intensityIn(solvents[curve], rigid).map(
        (value, k) => value + alone * Math.exp(-(qGrid.s[k] ** 2) * variance),
      ),
    };
  });
  return { centres, variance, channels };
}
