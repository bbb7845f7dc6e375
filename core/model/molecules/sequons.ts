// The asparagines that may carry an N-glycan: those of Asn-X-Ser and Asn-X-Thr, where X is no proline.
import { letterOf } from '../flexible/amino-acids';
import { chainsThrough } from '../flexible/chain-order';
import { ownerOf } from '../flexible/links';
import type { Inputs } from '../inputs';
import { breaksAfter } from '../structure/residues';
import { linksAndJoints } from './molecules';
import { residueAt, type Site } from './sites';

export function sequonsAmong(parts: Pick<Inputs, 'subunits' | 'links' | 'bonds'>): (Site & { motif: string })[] {
  const [structures, links] = [parts.subunits.map(({ structure }) => structure), linksAndJoints(parts)];
  const ordinals = structures.map(({ trace }) => new Map(Array.from(trace, (atom, residue) => [atom, residue])));
  return chainsThrough(structures, links).flatMap((pieces) => {
    const sites = pieces.flatMap((piece): Site[] =>
      'link' in piece
        ? links[piece.link].residues.map((_, residue) => ({
            subunit: ownerOf(links[piece.link]),
            link: piece.link,
            residue,
          }))
        : piece.atoms
            .flatMap((atom) => ordinals[piece.subunit].get(atom) ?? [])
            .map((residue) => ({ subunit: piece.subunit, residue })),
    );
    const isGap = (site: Site, next: Site): boolean =>
      (site.link ?? next.link) === undefined &&
      site.subunit === next.subunit &&
      breaksAfter(structures[site.subunit], site.residue);
    const letters = sites.map((site) => letterOf(residueAt(parts, site).residueName)).join('');
    return Array.from(letters.matchAll(/(?=(N[^P][ST]))/g)).flatMap(({ index: k, 1: motif }) =>
      isGap(sites[k], sites[k + 1]) || isGap(sites[k + 1], sites[k + 2]) ? [] : { ...sites[k], motif },
    );
  });
}
