// Reads a table of cross-links, as search programs and people write them.
import { UserError } from '../../errors';
import { crossLinkerNamed, CROSS_LINKERS } from '../../model/cross-links/cross-linkers';
import type { CrossLink, ProteinSite } from '../../model/cross-links/cross-link';
import { noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { checkSize, LIMITS } from '../../model/limits';
import { counted, quoted } from '../../wording';
import { layoutOf, type Layout } from './layout';
import type { Row } from './rows';
import { countsInPeptides, isDecoyName, isMarkedDecoy, sitesIn } from './sites';

/** Enough for a heading and some rows, however long its lists of spectra are. */
const SNIFFED = 200_000;
/** A table that was filtered to a false discovery rate has fewer decoys than this share of its links, or only a handful. */
const [DECOY_SHARE, FEW_DECOYS] = [0.15, 5];

export const looksLikeCrossLinks = (text: string): boolean => layoutOf(text.slice(0, SNIFFED)).isEvident;

const labelOf = ({ protein, residue }: ProteinSite): string => `${protein} ${residue}`;
const distinctSites = (sites: readonly ProteinSite[]): ProteinSite[] => [
  ...new Map(sites.map((site) => [labelOf(site), site])).values(),
];

/** The same for a repeat, in either direction, by a reagent of the same reach. */
function keyOf({ ends, reagent = '' }: CrossLink): string {
  const linker = crossLinkerNamed(reagent);
  const sites = ends.map((end) => end.map(labelOf).sort().join()).sort();
  return JSON.stringify([sites, linker ? CROSS_LINKERS[linker].reach : reagent]);
}

/** xiFDR lists all that made a link, and has a name for peptides that merely stuck together. */
function reagentsIn({ cells }: Row, { reagent }: Layout): (string | undefined)[] {
  const names = reagent === undefined ? [] : (cells[reagent] ?? '').split(';').flatMap((name) => name.trim() || []);
  return names.length > 0 ? names.filter((name) => !/non-?covalent/i.test(name)) : [undefined];
}

/** Each link once. Decoys, and rows with only one end, are passed over. */
export function parseCrossLinks(text: string, file: string): { links: CrossLink[]; diagnostics: Diagnostic[] } {
  checkSize(text.length, file, LIMITS.crossLinkBytes);
  const layout = layoutOf(text);
  if (countsInPeptides(layout))
    throw new UserError(
      `${file}: its positions count within the peptides, and no column gives them in the proteins. Export the table with those columns, which MS Annika calls "In protein A" and "In protein B".`,
    );
  const rows = layout.rows.flatMap((row) => {
    const ends = sitesIn(row.cells, layout);
    return ends ? [{ ...row, ends }] : [];
  });
  const proteins = new Set(rows.flatMap(({ ends }) => ends.flat().map(({ protein }) => protein)));
  const isDecoy = ({ protein }: ProteinSite): boolean =>
    protein.split(/[;,]/).every((name) => isDecoyName(name, proteins));
  const links = new Map<string, CrossLink>();
  let [decoys, targets] = [0, 0];
  for (const row of rows) {
    const { line, cells, ends } = row;
    const [a, b] = ends.map((sites) => distinctSites(sites.filter((site) => !isDecoy(site))));
    if (isMarkedDecoy(cells, layout) || ends.some((sites) => sites.length > 0 && sites.every(isDecoy))) {
      decoys++;
      continue;
    }
    if ([a, b].some((sites) => sites.length === 0 || sites.some(({ residue }) => Number.isNaN(residue))))
      throw new UserError(
        `${file}, line ${line}: ${quoted(cells.join(', '))} is not a cross-link. Write protein, residue number, protein, residue number, with a semicolon between residues of which only one reacted.`,
      );
    targets++;
    for (const reagent of reagentsIn(row, layout)) {
      const link: CrossLink = { line, ends: [a, b], ...(reagent && { reagent }) };
      if (!links.has(keyOf(link))) links.set(keyOf(link), link);
    }
  }
  if (links.size === 0)
    throw new UserError(
      `${file} holds no cross-links${decoys > 0 ? `, only ${counted(decoys, 'decoy')}` : ''}. Write a row of protein, residue number, protein, residue number for each.`,
    );
  if (links.size > LIMITS.crossLinks)
    throw new UserError(
      `${file} holds ${links.size} cross-links, above the limit of ${LIMITS.crossLinks}. Keep those with the best scores.`,
    );
  const remark =
    decoys > Math.max(FEW_DECOYS, DECOY_SHARE * targets)
      ? warningOf('cross-links-unfiltered', { file, decoys, targets })
      : noteOf('decoys-left-out', { file, decoys });
  return { links: [...links.values()], diagnostics: decoys > 0 ? [remark] : [] };
}
