// The amplitudes that a search moves about: each subunit's, hydrated on its own, with the mean of the links that hang on it.
import { boundingRadius, concatenate } from '../maths/points';
import { combineAmplitudes, type Amplitudes } from '../model/amplitudes';
import type { Assembly } from '../model/assembly';
import type { Neutrons } from '../model/dataset';
import { cloudOf, halvesOf } from '../model/flexible/clouds';
import { holdsLink } from '../model/flexible/links';
import type { Inputs } from '../model/inputs';
import { asPart } from '../model/scatterers';
import { fluctuationOf, meanAmplitudes, residueLengths } from '../scattering/link-amplitudes';
import { LAYER_REACH } from '../scattering/hydration';
import { orderFor } from '../scattering/partial-amplitudes';
import { resample } from '../scattering/resample';
import { amplitudesIn, seenBy, seriesTerms, startingSolvent } from '../scattering/solvent';

type Beam = Neutrons | undefined;

export interface Members {
  /** For each body of the assembly, at the knots. */
  readonly amplitudes: Amplitudes[];
  /** What its links add to the intensity, whatever the poses. */
  readonly fluctuation: Float64Array;
}

/** Computes them once up to `sMax`, on knots fine enough to be resampled for any assembly of any curve. */
export function memberAmplitudes(
  { project, subunits, curves, links }: Inputs,
  sMax: number,
): (assembly: Assembly, beam: Beam, s: Float64Array) => Members {
  const [beams, solvent] = [[...new Set(curves.map(({ neutrons }) => neutrons))], startingSolvent(project.solvent)];
  const clouds = links.flatMap((link) =>
    halvesOf(link).map((half) => ({
      link,
      cloud: cloudOf(subunits, half, links),
      lengths: residueLengths(subunits, half, beams, solvent),
    })),
  );
  const fine = subunits.map(({ amplitudes, scatterers, centre }, subunit): Amplitudes[] => {
    if (amplitudes) return [amplitudes];
    const radius = boundingRadius(scatterers.xyz, centre);
    const spacing = Math.min(0.5 / (radius + 5), sMax / 8);
    const s = Float64Array.from({ length: Math.ceil(sMax / spacing) + 3 }, (_, k) => k * spacing);
    const flexible = concatenate(clouds.flatMap(({ cloud }) => (cloud.subunit === subunit ? cloud.means : [])));
    const lMax =
      flexible.length > 0
        ? orderFor(s[s.length - 1], Math.max(radius + LAYER_REACH, boundingRadius(flexible)))
        : undefined;
    const terms = seriesTerms(asPart(scatterers, subunit), centre, s, beams, { lMax });
    return beams.map((beam, k) => amplitudesIn(seenBy(solvent, beam), terms[k]));
  });
  return (assembly, beam, s) => {
    const fluctuation = new Float64Array(s.length);
    const amplitudes = assembly.map(({ subunit, operators }) => {
      const own = resample(fine[subunit][subunits[subunit].amplitudes ? 0 : beams.indexOf(beam)], s);
      const flexible = clouds.filter(({ link, cloud }) => cloud.subunit === subunit && holdsLink(assembly, link));
      const terms = flexible.map(({ cloud, lengths }) => {
        const length = lengths[beams.indexOf(beam)];
        fluctuationOf(cloud, s).forEach((value, k) => (fluctuation[k] += operators.length * length ** 2 * value));
        return [meanAmplitudes(cloud, s, own.lMax), () => length] as const;
      });
      return terms.length > 0 ? combineAmplitudes([[own, () => 1], ...terms]) : own;
    });
    return { amplitudes, fluctuation };
  };
}
