// How a flexible chain scatters, averaged over its conformations. With each residue spread as a Gaussian, the mean amplitude ⟨A⟩
// joins that of its body. The rest, ⟨|A|²⟩ − |⟨A⟩|², is the same in any pose.
import { concatenate } from '../maths/points';
import { distance, ORIGIN } from '../maths/vectors';
import type { Amplitudes } from '../model/amplitudes';
import type { Body } from '../model/body';
import type { Neutrons } from '../model/dataset';
import type { Cloud } from '../model/flexible/clouds';
import { freeLink } from '../model/flexible/conformation';
import { ownerOf, type Link } from '../model/flexible/links';
import { asPart } from '../model/scatterers';
import { scatterersOf } from './atomic-groups';
import { expand } from './partial-amplitudes';
import { amplitudesIn, seenBy, seriesTerms, type Solvent } from './solvent';

/** Of a residue with its share of the hydration layer about its CA, along one axis, in Å². By judgement. */
const RESIDUE_VARIANCE = 6;

/** For each beam, the mean forward amplitude of the link's residues, hydrated as a free chain. */
export function residueLengths(
  bodies: readonly Body[],
  link: Link,
  beams: readonly (Neutrons | undefined)[],
  solvent: Solvent,
): number[] {
  const { scatterers } = scatterersOf(freeLink(bodies, link), '');
  return seriesTerms(asPart(scatterers, ownerOf(link)), ORIGIN, Float64Array.of(0), beams, { lMax: 0 }).map(
    (terms, k) =>
      amplitudesIn(seenBy(solvent, beams[k]), terms).coefficients[0] / Math.sqrt(4 * Math.PI) / link.residues.length,
  );
}

/** ⟨A⟩, for residues of unit length. */
export function meanAmplitudes({ means, variances }: Cloud, s: Float64Array, lMax: number): Amplitudes {
  const spread = (k: number, at: number): number => Math.exp((-at * at * (variances[k] + RESIDUE_VARIANCE)) / 2);
  return expand({ xyz: concatenate(means), kind: [...means.keys()] }, [spread], s, lMax)[0];
}

/** ⟨|A|²⟩ − |⟨A⟩|², for residues of unit length. Each distance is a fixed vector plus a Gaussian one. */
export function fluctuationOf({ means, variances, meanSquare }: Cloud, s: Float64Array): Float64Array {
  const total = new Float64Array(s.length);
  for (let i = 0; i < means.length; i++) {
    for (let j = 0; j <= i; j++) {
      const apart = distance(means[i], means[j]);
      const [together, independent] = [(meanSquare(i, j) - apart ** 2) / 3, variances[i] + variances[j]];
      s.forEach((at, k) => {
        const sinc = at * apart > 0 ? Math.sin(at * apart) / (at * apart) : 1;
        total[k] +=
          (i === j ? 1 : 2) * sinc * (Math.exp((-at * at * together) / 2) - Math.exp((-at * at * independent) / 2));
      });
    }
  }
  return total.map((value, k) => Math.max(0, value) * Math.exp(-(s[k] ** 2) * RESIDUE_VARIANCE));
}
