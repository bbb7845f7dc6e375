// The mass of a construct, by its atoms and its flexible residues.
import { sum } from '../maths/numbers';
import type { Assembly } from './assembly';
import { extentOf, holdsLink, ownerOf } from './flexible/links';
import type { Inputs } from './inputs';
import { massOf } from './scatterers';

/** In Da, with its flexible residues. */
export function massIn({ subunits, links }: Pick<Inputs, 'subunits' | 'links'>, assembly: Assembly): number {
  const flexible = (subunit: number): number =>
    sum(
      links.map((link) =>
        ownerOf(link) === subunit && holdsLink(assembly, link) ? extentOf(link).residueMass * link.residues.length : 0,
      ),
    );
  return sum(
    assembly.map(
      ({ subunit, operators }) => operators.length * (massOf(subunits[subunit].scatterers) + flexible(subunit)),
    ),
  );
}

/** In Da: the part of that which is flexible glycans. */
export const glycanMassIn = ({ subunits, links }: Pick<Inputs, 'subunits' | 'links'>, assembly: Assembly): number =>
  massIn({ subunits, links }, assembly) - massIn({ subunits, links: links.filter(({ glycan }) => !glycan) }, assembly);
