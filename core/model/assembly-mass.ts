// The mass of a construct, by its atoms and its flexible residues.
import { sum } from '../maths/numbers';
import type { Assembly } from './assembly';
import { holdsLink, ownerOf } from './flexible/links';
import type { Inputs } from './inputs';
import { massOf } from './scatterers';

/** In Da. */
const MEAN_RESIDUE = 110;

/** In Da, with its flexible residues. */
export function massIn({ subunits, links }: Pick<Inputs, 'subunits' | 'links'>, assembly: Assembly): number {
  const flexible = (subunit: number): number =>
    sum(links.map((link) => (ownerOf(link) === subunit && holdsLink(assembly, link) ? link.residues.length : 0)));
  return sum(
    assembly.map(
      ({ subunit, operators }) =>
        operators.length * (massOf(subunits[subunit].scatterers) + MEAN_RESIDUE * flexible(subunit)),
    ),
  );
}
