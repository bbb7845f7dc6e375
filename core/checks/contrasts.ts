// Each subunit's match point and each neutron curve's contrasts, and whether the I(0) of a series bear out the stated deuteration.
import { LARGE_DEPARTURE } from '../formats/curve/unit';
import type { Contrasts } from '../formats/project/summary';
import { sum } from '../maths/numbers';
import { subunitsOf } from '../model/assembly';
import { backgroundOf, FAR_ENOUGH } from '../model/background';
import { particlesOf, type Dataset, type Neutrons } from '../model/dataset';
import { noteOf, warningOf, type Diagnostic } from '../model/diagnostics';
import { freeLink } from '../model/flexible/conformation';
import { holdsLink, ownerOf, type Link } from '../model/flexible/links';
import type { Inputs } from '../model/inputs';
import { asPart, massOf, type Scatterers } from '../model/scatterers';
import { scatterersOf } from '../scattering/atomic-groups';
import { contrastOf, matchPointOf } from '../scattering/contrast';
import { FEWEST_CONTRASTS, measuredMatch } from './match-point';

type Samples = Pick<Inputs, 'project' | 'subunits' | 'curves' | 'links'>;

/** As a D2O fraction. Volumes that are 2.5% off move a match point by 0.01 to 0.03. */
const MATCH_DOUBT = 0.03;

/**
 * About how far a usual hydration layer raises a match point. It is denser water, which scatters nothing at 8% D2O, and its
 * share goes as a protein's surface over its mass in Da. The factor comes out near 1 for a layer of 3 Å that is 5% denser.
 */
const layerShift = (matchPoint: number, mass: number): number => (matchPoint - 0.08) * mass ** -0.27;

const known = new WeakMap<Link, Scatterers>();

/** Only their composition counts. */
const atomsOf = (subunits: Inputs['subunits'], link: Link): Scatterers =>
  known.get(link) ?? known.set(link, scatterersOf(freeLink(subunits, link), '').scatterers).get(link)!;

/** Every copy in the particle, and its flexible residues. */
function moleculesOf({ links, subunits }: Samples, { assembly }: Dataset): Scatterers[] {
  return assembly.flatMap(({ subunit, operators }) => {
    const own = links.filter(
      (link) => ownerOf(link) === subunit && holdsLink(assembly, link) && link.residues.length > 0,
    );
    const parts = [subunits[subunit].scatterers, ...own.map((link) => atomsOf(subunits, link))];
    return operators.flatMap(() => parts.map((part) => asPart(part, subunit)));
  });
}

/** A series needs I(0) less exactly than a size does. It is enough that the curve goes as far as its whole particle demands. */
function forwardOf(curve: Dataset): number | undefined {
  if (!curve.backgroundUnknown) return curve.guinier?.i0;
  const { region } = backgroundOf(curve);
  const isFar = curve.q.at(-1)! * (curve.particleRg ?? 0) >= FAR_ENOUGH;
  return isFar && region && region.departure > -LARGE_DEPARTURE ? region.i0 : undefined;
}

/** The one deuteration of the labelled subunits, or of all if none is, that gives this match point. Undefined if none can. */
function deuterationFor(molecules: readonly Scatterers[], neutrons: Neutrons, matchPoint: number): number | undefined {
  const anyLabelled = molecules.some(({ groups }) => groups.some(({ part }) => neutrons.deuteration[part!] > 0));
  const [light, heavy] = [0, 1].map((value) => {
    const deuteration = neutrons.deuteration.map((stated) => (stated > 0 || !anyLabelled ? value : 0));
    return contrastOf(molecules, { ...neutrons, d2o: matchPoint, deuteration });
  });
  const value = light / (light - heavy);
  return value >= 0 && value <= 1 ? value : undefined;
}

function checkParticle(
  samples: Samples,
  members: readonly number[],
): { series?: Contrasts['series'][number]; diagnostics: Diagnostic[] } {
  const { project, curves } = samples;
  const given = members.some((i) => project.curves[i].concentration !== undefined);
  const forward = members.flatMap((curve) => {
    const i0 = forwardOf(curves[curve]);
    return i0 ? [{ curve, d2o: curves[curve].neutrons!.d2o, i0 }] : [];
  });
  if (new Set(forward.map(({ d2o }) => d2o)).size < FEWEST_CONTRASTS) return { diagnostics: [] };
  const points = forward.flatMap(({ curve, d2o, i0 }) => {
    const concentration = given ? project.curves[curve].concentration : 1;
    return concentration ? [{ curve, d2o, amplitude: Math.sqrt(i0 / concentration) }] : [];
  });
  const [path, found] = [['curves'], measuredMatch(points)];
  if (!found) return { diagnostics: [noteOf('match-point-unchecked', { path, curves: members.map((i) => i + 1) })] };

  const [molecules, neutrons] = [moleculesOf(samples, curves[members[0]]), curves[members[0]].neutrons!];
  const { matchPoint: measured, error, stray } = found;
  const series = {
    curves: points.filter((_, k) => k !== stray?.index).map(({ curve }) => curve + 1),
    ...{ measured, error, expected: matchPointOf(molecules, neutrons) },
    deuteration: deuterationFor(molecules, neutrons, measured),
  };
  const shift = layerShift(series.expected, sum(molecules.map(massOf)));
  const differs = Math.max(series.expected - measured, measured - series.expected - shift) > MATCH_DOUBT + 2 * error;
  const diagnostics = [
    differs ? warningOf('match-point-differs', { path, ...series }) : noteOf('match-point-agrees', { path, ...series }),
  ];
  if (stray) {
    const { curve } = points[stray.index];
    const place = { path: ['curves', curve, 'd2o'], file: curves[curve].file };
    diagnostics.push((given ? warningOf : noteOf)('forward-off-line', { ...place, ratio: stray.ratio }));
  }
  return { series, diagnostics };
}

export const matchPointRemarks = (samples: Samples): Diagnostic[] =>
  particlesOf(samples.curves).flatMap((members) => checkParticle(samples, members).diagnostics);

/** Undefined where no curve is of neutrons. */
export function contrastsOf(samples: Samples): Contrasts | undefined {
  const { project, subunits, curves } = samples;
  if (!curves.some(({ neutrons }) => neutrons)) return undefined;
  const { exchange } = project.solvent;
  return {
    subunits: subunits.map(({ scatterers }, i) => {
      // A curve's own deuteration comes before the subunit's.
      const stated = curves.flatMap(({ neutrons, assembly }) =>
        neutrons && subunitsOf(assembly).includes(i) ? [neutrons.deuteration[i]] : [],
      );
      const [deuteration = project.subunits[i].deuteration] = stated;
      const matchPoint = matchPointOf([scatterers], { exchange, deuteration: [deuteration] });
      return { deuteration, matchPoint, ...(new Set(stated).size > 1 && { varies: true }) };
    }),
    curves: curves.flatMap((curve, i) => {
      const { neutrons, assembly } = curve;
      if (!neutrons) return [];
      const molecules = moleculesOf(samples, curve);
      const contrasts = subunits.map(({ scatterers }, k) =>
        assembly.some(({ subunit }) => subunit === k) ? contrastOf([asPart(scatterers, k)], neutrons) : null,
      );
      const whole = { contrast: contrastOf(molecules, neutrons), matchPoint: matchPointOf(molecules, neutrons) };
      return [{ curve: i + 1, d2o: neutrons.d2o, subunits: contrasts, ...whole, smearedBy: curve.smearedBy }];
    }),
    series: particlesOf(curves).flatMap((members) => checkParticle(samples, members).series ?? []),
  };
}
