// Names and figures as the report prints them.
import { subunitName } from '../formats/names';
import { givenLabel, writtenLabel, type ResidueLabel } from '../formats/project/summary';
import type { Project } from '../model/settings';
import { rounded, tenths } from '../wording';
import { subunitColour } from './colours';
import { swatch, type Markup } from './markup';

/** Three figures, with trailing zeros, and never short of the whole part. */
export function figure(value: number): string {
  const size = Math.abs(value);
  const text = size >= 99.95 ? value.toFixed(0) : size >= 0.01 ? value.toPrecision(3) : rounded(value, 2);
  return text.replace(/^-/, '−');
}

export const angstroms = (value?: number): string => (value ? `${value.toFixed(1)} Å` : '–');

export const kT = (score: number): string => `${tenths(score).replace('-', '−')} kT`;

/** To the nearest 10, since the choice of radii alone changes an area by more. */
export const squareAngstroms = (area: number): string => `${(10 * Math.round(area / 10)).toLocaleString('en')} Å²`;

/** What the figures of a result mean, in the report and in the app. */
export const MEANINGS = {
  probability:
    'The probability is the estimated chance that the true arrangement is in the model’s cluster. What is left of the total belongs to arrangements that are not listed.',
  interface:
    'The interface score says how much the contacts between the subunits resemble those of known complexes; lower is better. It is a docking score, not a measurement.',
  contrast:
    'A contrast is the scattering length density of the dry molecule less that of the solvent, in 10⁻⁶ Å⁻². It vanishes at the match point, a share of D₂O.',
  fittedRg:
    'By Guinier’s law from the fitted curve, over the same points as for the data, so that the two can be compared. It includes the hydration layer, and changes with the curve.',
  tellingPairs:
    'Each distance is between CA or P atoms, and is the shortest over all identical chains and symmetry mates, which an experiment cannot tell apart. Test a pair by cross-linking or FRET. If it is close, add it to the project’s cross-links, where any copy may meet it.',
  clashes:
    'Clashes are pairs of heavy atoms within 2.2 Å in the written model, those of the subunits themselves included.',
  buriedArea:
    'The buried area is the solvent-accessible area that all subunits of the complex lose by touching, on both sides of each interface.',
};

/** Follows the name of a residue that stands for all its copies. */
export const anyOf = (copies = 1): string => (copies > 1 ? `, any of ${copies} copies` : '');

export function residueKey(residue: ResidueLabel, project: Project, copies?: number): Markup {
  const { subunit, mate } = residue;
  return swatch(
    subunitColour(subunit - 1),
    `${writtenLabel(residue)} of ${subunitName(project.subunits[subunit - 1])}${mate > 1 ? `, mate ${mate}` : ''}${givenLabel(residue)}${anyOf(copies)}`,
  );
}

/** Reads a file of the run by its path in the summary. */
export type ReadText = (path: string) => Promise<string>;
