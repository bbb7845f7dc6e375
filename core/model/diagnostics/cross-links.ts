// The sentences about a table of cross-links.
import { counted, listed, quoted } from '../../wording';
import type { OfFile, Sentences } from './terms';

const MOST_NAMED = 8;

export const someOf = (items: readonly (string | number)[]): string =>
  listed(
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED - 1), `${items.length - MOST_NAMED + 1} more`] : items,
  );

const onLines = (lines: readonly number[]): string =>
  `the cross-link${lines.length > 1 ? 's on lines' : ' on line'} ${someOf(lines)} ${lines.length > 1 ? 'are' : 'is'} left out`;

type Counts = OfFile<{ used: number; within: number; total: number }>;

interface Reagents {
  readonly reagents: readonly { readonly linker: string; readonly limit: number }[];
}

const guiding = ({ file, used, within, total }: Counts, reach: string): string =>
  `${file}: ${used} of ${counted(total, 'cross-link')} guide the search, with ${reach}.` +
  (within > 0 ? ` ${within} more ${within > 1 ? 'are' : 'is'} met within one rigid body.` : '');

/** Such as "30 Å for DSS and 22 Å for SDA". */
const reachesOf = ({ reagents }: Reagents): string =>
  listed(reagents.map(({ linker, limit }) => `${limit} Å for ${linker}`));

export const CROSS_LINKS = {
  'cross-links-read': (values: Counts & { limit: number }) =>
    guiding(values, `a reach of ${values.limit} Å between CA atoms`),
  'cross-links-by-reagent': (values: Counts & Reagents) =>
    guiding(values, `the reach between CA atoms of the reagent that the table names: ${reachesOf(values)}`),
  'reagents-unknown': ({ file, unknown, linker }: OfFile<{ unknown: string[]; linker: string }>) =>
    `${file}: the reach of ${someOf(unknown.map(quoted))} is not known, so those cross-links have that of ${linker}. If that is wrong, choose the cross-linker that is most like it, or give the reach.`,
  'decoys-left-out': ({ file, decoys }: OfFile<{ decoys: number }>) =>
    `${file}: ${counted(decoys, 'decoy')} ${decoys > 1 ? 'were' : 'was'} passed over.`,
  'cross-links-unfiltered': ({ file, decoys, targets }: OfFile<{ decoys: number; targets: number }>) =>
    `${file}: ${decoys} decoys were passed over, beside ${counted(targets, 'other row')}. With so many, a good part of the other rows must be false too. Export the table at a false discovery rate of 5% or less.`,
  'database-numbering': ({ file, accession, name }: OfFile<{ accession: string; name: string }>) =>
    `${file}: the residues of ${name} were taken to have the numbers of ${accession}, the database entry that its structure file names. Results show the file's own numbers.`,
  'proteins-unnamed': ({ file, names }: OfFile<{ names: string[] }>) =>
    `${file}: its cross-links name no proteins, and their residues do not tell which of ${someOf(names)} is meant. Write protein, residue number, protein, residue number in each row.`,
  'proteins-guessed': ({ file, guesses }: OfFile<{ guesses: { protein: string; name: string }[] }>) =>
    `${file}: by the residues that could react, ${someOf(guesses.map(({ protein, name }) => `${quoted(protein)} was taken for ${name}`))}. If that is wrong, name the subunits as the table does.`,
  'proteins-unknown': ({ file, unknown, names }: OfFile<{ unknown: string[]; names: string[] }>) =>
    `${file}: no subunit is known to be ${someOf(unknown.map(quoted))}, so those cross-links cannot be used. The subunits are ${someOf(names)}: name them as the table does.`,
  'cross-links-unreactive': ({
    file,
    protein,
    count,
    total,
    linker,
  }: OfFile<{ protein: string; count: number; total: number; linker: string }>) =>
    `${file}: ${count} of the ${total} residues of ${quoted(protein)} are not of the kind that ${linker} links. Check the linker, and that the table has the numbers of the structure files: a prediction counts from 1.`,
  'cross-links-absent': ({ file, lines }: OfFile<{ lines: number[] }>) =>
    `${file}: ${onLines(lines)}, since the structures lack a residue. Check that the table has the numbers of the structure files.`,
  'cross-links-impossible': ({ file, lines, limit }: OfFile<{ lines: number[]; limit: number }>) =>
    `${file}: ${onLines(lines)}, since both residues are in one rigid body, and not within ${limit} Å. Such a link is false, or the body bends, or it has a second copy.`,
} satisfies Sentences;
