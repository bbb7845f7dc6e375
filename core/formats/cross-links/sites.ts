// The residues that a row of a table gives for the two ends of its cross-link.
import type { ProteinSite } from '../../model/cross-links/cross-link';
import type { Columns, SplitEnds } from './headings';
import type { Layout } from './layout';
import { residueIn, residuesIn } from './rows';

type Cells = readonly string[];

const NOTHING = /^(?:|-|n\/?a|nan|null|none)$/i;
/** What MeroX has for the second protein where the reagent met water, or the same peptide. */
const NO_PARTNER = /^(?:H2O|NH3|intrapeptidal|dead-?end)$/i;

/** MeroX gives a whole FASTA heading, and then in brackets the other proteins that hold the peptide, without their positions. */
const proteinIn = (cell: string): string =>
  cell
    .replace(/\(>.*/, '')
    .replace(/^>/, '')
    .replace(/^(\S+\|\S+\|\S*)\s[^;,]*$/, '$1')
    .trim();

function positionsIn(cells: Cells, { residues, starts }: SplitEnds, end: 0 | 1): number[] {
  const positions = residuesIn(cells[residues[end]]);
  const start = starts && cells[starts.columns[end]];
  if (!start) return positions;
  // MeroX counts the amino group of a protein's first residue as 0.
  return residuesIn(start).flatMap((first) =>
    positions.map((position) => Math.max(0, first - starts.origin) + Math.max(1, position)),
  );
}

/** A peptide that several proteins hold has a list of them, and a list of positions in the same order. */
function sitesOf(proteins: string, positions: readonly number[]): ProteinSite[] {
  const lists = [/;/, /[,+]/].map((mark) => proteins.split(mark).filter((name) => name.trim()));
  const names = positions.length > 1 ? lists.find(({ length }) => length === positions.length) : undefined;
  return positions.map((residue, k) => ({ protein: proteinIn(names?.[k].trim() ?? proteins), residue }));
}

function splitSites(cells: Cells, ends: SplitEnds, hasHeading: boolean): [ProteinSite[], ProteinSite[]] | undefined {
  const [first = '', second = ''] = ends.proteins?.map((k) => cells[k]) ?? [];
  if (hasHeading && (NOTHING.test(cells[ends.residues[1]] ?? '') || NO_PARTNER.test(second))) return undefined;
  if (/^(?:total|sum)$/i.test(first) && !second) return undefined;
  if (ends.proteins && !first) return [[], []];
  const partner = /^(?:|-|n\/a)$/i.test(second) ? first : second;
  return [sitesOf(first, positionsIn(cells, ends, 0)), sitesOf(partner, positionsIn(cells, ends, 1))];
}

/** Such as "alpha(6)-beta(8)/", with a slash after each possibility. The rows between those are of spectra. */
function joinedSites(cell = ''): [ProteinSite[], ProteinSite[]] | undefined {
  const pairs = cell.split(/(?<=\))\//).flatMap((pair) => {
    const [, ...parts] = /^(.+?)\((\d+)\)-(.+)\((\d+)\)$/.exec(pair.trim()) ?? [];
    return parts.length > 0 ? [parts] : [];
  });
  const sites = (at: number): ProteinSite[] =>
    pairs.map((parts) => ({ protein: proteinIn(parts[at]), residue: Number(parts[at + 1]) }));
  return pairs.length > 0 ? [sites(0), sites(2)] : undefined;
}

/** Undefined for a row that is not meant to join two peptides. A damaged one has an end without sites, or a residue that is NaN. */
export function sitesIn(cells: Cells, { ends, hasHeading }: Layout): [ProteinSite[], ProteinSite[]] | undefined {
  if (ends.kind === 'split') return splitSites(cells, ends, hasHeading);
  return cells[0] === '' && ends.column > 0 ? undefined : joinedSites(cells[ends.column]);
}

export const isMarkedDecoy = (cells: Cells, { decoys }: Columns): boolean =>
  decoys.some(([k, mark]) => mark.test(cells[k] ?? ''));

const UNIPROT = /^(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})\b/;

/** RAN_HUMAN and reverse_transcriptase are proteins, so most prefixes count only before an identifier or another of the table's `proteins`. */
export function isDecoyName(protein: string, proteins: ReadonlySet<string>): boolean {
  const [, prefix, rest] = /^#*(decoy|reversed?|rev|dec|random|ran|shuffled?)[_:#-]+(.*)/i.exec(protein) ?? [];
  return !!prefix && (/decoy/i.test(prefix) || /^>|\|/.test(rest) || UNIPROT.test(rest) || proteins.has(rest));
}

/** Whether every position is the place of the marked residue in its peptide or, in a table of some length, at least lies within it. */
export function countsInPeptides({ ends, rows }: Layout): boolean {
  if (ends.kind !== 'split' || !ends.peptides) return false;
  const { peptides, residues } = ends;
  const sites = rows
    .flatMap(({ cells }) =>
      peptides.map((k, end) => ({ letters: (cells[k] ?? '').replace(/[^A-Z[]/g, ''), at: cells[residues[end]] })),
    )
    .filter(({ letters, at }) => letters && residueIn(at) > 0);
  const isWithin = ({ letters, at }: (typeof sites)[number]): boolean =>
    letters.includes('[')
      ? letters.indexOf('[') + 1 === residueIn(at)
      : sites.length >= 6 && residueIn(at) <= letters.length;
  return sites.length > 0 && sites.every(isWithin);
}
