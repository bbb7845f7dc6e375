// The spread in q of each point of a neutron curve: from its file, or from the spread of wavelengths.
import type { CurveFile } from '../../formats/curve/read-curve';
import { FULL_WIDTH } from '../../formats/curve/resolution-column';
import { UNIT_DIVISORS } from '../../formats/curve/unit';
import type { Curve } from '../../model/dataset';
import { noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import type { AngularUnit, CurveSettings } from '../../model/settings';

/** One standard deviation in 1/Å for every usable point of the file, or undefined where nothing is to be smeared. */
export function resolutionOf(
  { file, resolution, wavelengthSpread: spread, smearing }: CurveSettings,
  { points, resolution: given, slit }: CurveFile,
  unit: AngularUnit,
  problems: Diagnostic[],
): Required<Pick<Curve, 'resolution' | 'smearedBy'>> | undefined {
  const place = { path: ['resolution'], file };
  if (resolution === 'file' && given?.values) {
    problems.push(noteOf('resolution-read', { ...place, source: given.source, fullWidths: !!given.fullWidths }));
    if (spread) problems.push(warningOf('spread-unused', { path: ['wavelengthSpread'], file }));
    return { resolution: Float64Array.from(given.values, (value) => value / UNIT_DIVISORS[unit]), smearedBy: 'file' };
  }
  if (resolution === 'file' && given && !slit)
    problems.push(warningOf('resolution-implausible', { ...place, source: given.source }));
  // q is proportional to 1/λ.
  if (spread)
    return {
      resolution: points.q.map((q) => ((q / UNIT_DIVISORS[unit]) * spread) / FULL_WIDTH),
      smearedBy: 'wavelength',
    };
  if (resolution === 'file' && !given && !slit && !smearing) problems.push(noteOf('resolution-absent', place));
  return undefined;
}
