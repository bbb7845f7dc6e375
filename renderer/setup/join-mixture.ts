// A curve that is added to a titration is another sample of the same mixture.
import { concentrationInName } from '../../core/checks/concentrations';
import { baseName } from '../../core/formats/names';
import type { CurveSettings } from '../../core/model/settings';
import { listed } from '../../core/wording';
import type { Toast } from '../state/toasts';

/** In Da. It serves only to tell whether a name holds a molarity. */
const TYPICAL_MASS = 50_000;

const namesOf = (curves: readonly CurveSettings[]): string => listed(curves.map(({ file }) => baseName(file)));

/** Without a mass, only a name that gives mg/mL is read. */
const massInName = ({ file }: CurveSettings): number | undefined => concentrationInName(file, NaN);

/** Gives the `added` curves the components on which the `present` curves of the whole sample agree. Returns what to tell the user. */
export function joinMixture(present: readonly CurveSettings[], added: readonly CurveSettings[]): Toast | undefined {
  const whole = present.filter(({ subunits, components }) => !subunits && components?.length !== 1);
  if (added.length === 0 || !whole.some(({ components }) => components)) return undefined;
  const [is, its] = added.length > 1 ? ['are', 'their'] : ['is', 'its'];
  if (new Set(whole.map(({ components }) => JSON.stringify(components))).size > 1) {
    const text = `${namesOf(added)} ${is} fitted as the pure complex, since the other curves differ in their components. For a mixture, choose Mixture in ${its} menu.`;
    return { tone: 'warning', text };
  }
  // The names of a series are read only while none of it has a concentration of its own.
  const areGiven = whole.some(({ concentration }) => concentration);
  for (const curve of added) {
    curve.components = structuredClone(whole[0].components);
    if (areGiven) curve.concentration ??= massInName(curve);
  }
  const hasConcentration = ({ concentration, file }: CurveSettings) =>
    areGiven ? concentration : concentrationInName(file, TYPICAL_MASS);
  const lacking = whole.some(hasConcentration) ? added.filter((curve) => !hasConcentration(curve)) : [];
  const read = added.flatMap(({ concentration }) => concentration ?? []);
  const text = [
    `${namesOf(added)} ${is} fitted as the same mixture as the other ${whole.length > 1 ? 'curves' : 'curve'}.`,
    read.length > 0 && `By name, that is at ${listed(read)} mg/mL.`,
    lacking.length > 0 &&
      `The dissociation constant needs the concentration of ${areGiven ? namesOf(lacking) : 'every curve, now that the names do not give them all'}.`,
  ];
  return { tone: lacking.length > 0 ? 'warning' : 'info', text: text.filter(Boolean).join(' ') };
}
