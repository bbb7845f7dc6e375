// What the columns of a table of cross-links hold, by their headings. These are the ones of xiFDR, xiVIEW, xQuest, MS Annika,
// XlinkX, pLink, MeroX, Scout and IMP, and plain words.
import { residuesIn, type Row } from './rows';

/** The columns of a link's two ends. */
export type Pair = readonly [number, number];

/** Each end has columns of its own. */
export interface SplitEnds {
  readonly kind: 'split';
  /** A table of one protein may have none. */
  readonly proteins?: Pair;
  readonly residues: Pair;
  /** Where the residues count within their peptides: the column of each peptide's start, and its value at a protein's start. */
  readonly starts?: { readonly columns: Pair; readonly origin: 0 | 1 };
  /** The peptides' sequences, where the heading of the residues leaves open what they count in. */
  readonly peptides?: Pair;
}

/** pLink writes both ends in one cell. */
export interface JoinedEnds {
  readonly kind: 'joined';
  readonly column: number;
}

export interface Columns {
  readonly ends: SplitEnds | JoinedEnds;
  /** Columns, each with what it holds for a decoy. */
  readonly decoys: readonly (readonly [number, RegExp])[];
  readonly reagent?: number;
}

const PROTEINS = [
  /^(?:prot(?:eins?)?|accession|uniprot|subunit|mol(?:ecule)?)(?:name|id|accession|mapping)?$|^mappings$/,
  /^chain(?:name|id)?$/,
];
/** MS Annika has "In protein A" beside a "Position A" in the peptide, which is XlinkX's heading for the protein. */
const IN_PROTEIN = /^(?:abspos|seqpos|inprotein|(?:leading)?protein(?:link|site|(?:link)?pos(?:ition)?))$/;
const UNSAID = [/^(?:res(?:idue|id|i)?|pos(?:ition)?|site)(?:number|no|num)?$/, /^(?:linkpos|crosslinkerposition)$/];
const IN_PEPTIDE = [
  { residue: /^(?:linkpos|peptidelink)$/, start: /^(?:peppos|peptideposition)$/, origin: 1 },
  { residue: /^crosslinkerposition$/, start: /^[ab]inprotein$/, origin: 0 },
  { residue: /^bestlinkagepositionpeptide$/, start: /^start$/, origin: 1 },
] as const;
const PEPTIDES = /^(?:sequence|peptide|pepseq)$/;

const DECOYS = [
  // A spreadsheet translates TRUE.
  [/^(?:is)?decoy(?:type)?$/, /^(?:true|t|1|yes|y|\+|decoy|reverse|td|dt|dd|wahr|vrai|vero|verdadero|waar)$/i],
  [/^td$/, /^d$/i],
  [/^istt$/, /^false$/i],
  [/^(?:xl|link)?type$/, /decoy/i],
  // pLink counts the ends that are no decoys.
  [/^targetdecoy$/, /^(?:[01]|decoy|td|dt|dd)$/i],
] as const;
/** xiFDR spells it "Croslinkers". */
const REAGENT = /^(?:(?:cross?|x)?linkers?|reagent)(?:name)?$/;

/** A heading without the mark of its end. */
function nameOf(heading: string): string {
  const bare = heading.toLowerCase().replace(/\(s\)|[^a-z\d]/g, '');
  // MeroX has "From" twice.
  if (/^(?:protein[12])?from1?$/.test(bare)) return 'start';
  const name = bare.replace(/^(?:from|to|alpha|beta|first|second)|(?:[12ab]|from|to|alpha|beta)$/g, '');
  return name === bare ? name.replace(/(?<=^[a-z]+)[12](?=[a-z]+$)/, '') : name;
}

function endsNamed(headings: readonly string[], rows: readonly Row[]): Columns['ends'] | undefined {
  const names = headings.map(nameOf);
  const where = (isWanted: (name: string) => boolean): number[] =>
    [...names.keys()]
      .filter((k) => isWanted(names[k]))
      .sort((a, b) => headings[a].localeCompare(headings[b], 'en', { ignorePunctuation: true }));
  const asPair = ([a, b]: readonly number[]): Pair[] => (b === undefined ? [] : [[a, b]]);
  const pairsOf = (pattern: RegExp): Pair[] =>
    [...new Set(names)].flatMap((name) => (pattern.test(name) ? asPair(where((other) => other === name)) : []));
  const [[proteins], [peptides]] = [PROTEINS.flatMap(pairsOf), pairsOf(PEPTIDES)];
  const choices = [
    ...pairsOf(IN_PROTEIN).map((residues) => ({ residues })),
    ...IN_PEPTIDE.flatMap(({ residue, start, origin }) =>
      asPair(where((name) => start.test(name))).flatMap((columns) =>
        pairsOf(residue).map((residues) => ({ residues, starts: { columns, origin } })),
      ),
    ),
    ...UNSAID.flatMap(pairsOf).map((residues) => ({ residues, peptides })),
  ];
  // "Residue A" may hold only a letter, beside "Position A".
  const chosen = choices.find(({ residues: [k] }) => rows.some(({ cells }) => residuesIn(cells[k])[0] > 0));
  // Of two positions and nothing more, only a residue's is surely that of a cross-link.
  if (proteins ? choices.length > 0 : chosen && /^(?:res|abspos|site|linkpos)/.test(names[chosen.residues[0]]))
    return { kind: 'split', proteins, ...(chosen ?? choices[0]) };
  const column = names.findIndex(
    (name, k) => /^proteins?$/.test(name) && rows.some(({ cells }) => /\(\d+\)-.*\(\d+\)/.test(cells[k] ?? '')),
  );
  return column >= 0 ? { kind: 'joined', column } : undefined;
}

/** Undefined if these cells are no heading of cross-links. `rows` are some of those below it. */
export function columnsNamed(headings: readonly string[], rows: readonly Row[]): Columns | undefined {
  const ends = endsNamed(headings, rows);
  if (!ends) return undefined;
  const names = headings.map(nameOf);
  const decoys = names.flatMap((name, k) =>
    DECOYS.flatMap(([heading, value]) => (heading.test(name) ? [[k, value] as const] : [])),
  );
  const reagent = names.findIndex((name) => REAGENT.test(name));
  return { ends, decoys, reagent: reagent < 0 ? undefined : reagent };
}
