// The entries of sequence databases that a structure's chains are taken from, and each residue's number there.
import { distance } from '../../maths/vectors';
import { letterOf } from '../../model/flexible/amino-acids';
import { runsOf } from '../../model/structure/residues';
import type { AtomRecord } from './atom-records';

/** A stretch of one chain, and the part of an entry that it is. */
export interface Reference {
  readonly chain: string;
  readonly accession: string;
  readonly code: string;
  /** For the CA atoms of the chain: the number of each in the entry, NaN if that is not known, or undefined outside the stretch. */
  numbers(alphas: readonly AtomRecord[]): (number | undefined)[];
}

/** Notes its entry on the CA atom of each residue. */
export function addReferences(records: readonly AtomRecord[], references: readonly Reference[]): void {
  if (references.length === 0) return;
  const alphas = records.filter(({ name, element }) => name === 'CA' && element === 'C');
  for (const { first, end } of runsOf(alphas, (a, b) => a.chain === b.chain && a.model === b.model)) {
    const own = alphas.slice(first, end);
    for (const { accession, code, numbers } of references.filter(({ chain }) => chain === own[0].chain))
      for (const [k, number] of numbers(own).entries())
        if (number !== undefined) own[k].reference = { accession, code, ...(!Number.isNaN(number) && { number }) };
  }
}

/** Where each residue lies in the whole sequence, or NaN. An unbroken run of residues is placed if it occurs there once. */
function placesIn(sequence: string, alphas: readonly AtomRecord[]): number[] {
  const isBonded = (a: AtomRecord, b: AtomRecord): boolean => distance([a.x, a.y, a.z], [b.x, b.y, b.z]) < 4.3;
  return runsOf(alphas, isBonded).flatMap(({ first, end }) => {
    const letters = alphas.slice(first, end).map(({ residueName }) => letterOf(residueName));
    const at = sequence.indexOf(letters.join(''));
    return letters.map((_, k) => (at >= 0 && at === sequence.lastIndexOf(letters.join('')) ? at + k : NaN));
  });
}

/** A residue as DBREF names it. */
interface End {
  readonly number: number;
  readonly code: string;
}

function sequenceOf(text: string, chain: string): string {
  const rows = (text.match(/^SEQRES.{0,64}/gm) ?? []).map((row) => /^\w+\s+\d+\s+(?:(\S)\s+)?\d+\s+(.*\S)/.exec(row));
  return rows.flatMap((row) => (row && (row[1] ?? '') === chain ? row[2].split(/\s+/).map(letterOf) : [])).join('');
}

function numbersOf(
  alphas: readonly AtomRecord[],
  sequence: string,
  [first, last]: readonly End[],
  [from, to]: readonly number[],
): (number | undefined)[] {
  const isInside = ({ residueNumber }: AtomRecord): boolean =>
    residueNumber >= first.number && residueNumber <= last.number;
  if (last.number - first.number === to - from && !alphas.some((one) => isInside(one) && one.insertionCode))
    return alphas.map((one) => (isInside(one) ? one.residueNumber - first.number + from : undefined));
  // Antibodies and proteases are numbered after a relative, with insertions and leaps, so residues are counted along SEQRES.
  const places = placesIn(sequence, alphas);
  const placeOf = ({ number, code }: End): number =>
    places[alphas.findIndex((one) => one.residueNumber === number && one.insertionCode === code)] ?? NaN;
  const starts = [placeOf(first), placeOf(last) - (to - from), sequence.length === to - from + 1 ? 0 : NaN];
  const [start, ...others] = starts.filter(Number.isFinite);
  // Ends that disagree show an insertion or a deletion at some unknown place.
  const offset = others.every((other) => other === start) ? from - start : NaN;
  return alphas.map((one, k) => (isInside(one) ? places[k] + offset : undefined));
}

// By words, since pasted text loses its columns. DBREF1 with DBREF2 hold a longer accession, after the code.
const STRETCH = String.raw`\s+\S{4}\s+(?:(?<chain>\S)\s+)?(?<first>-?\d+[A-Z]?)\s+(?<last>-?\d+[A-Z]?)\s+(?<database>[A-Z]+)\s+`;
const RANGE = String.raw`\s+(?<from>\d+)[A-Z]?\s+(?<to>\d+)`;
const RECORDS = [
  String.raw`^DBREF${STRETCH}(?<accession>\S+)(?:[ \t]+(?<code>\S+))?${RANGE}`,
  String.raw`^DBREF1${STRETCH}(?<code>\S+)\s+DBREF2\s+\S{4}\s+(?:\S\s+)?(?<accession>\S+)${RANGE}`,
].map((source) => new RegExp(source, 'gm'));

/** An entry that refers to itself says nothing. */
export function pdbReferences(text: string): Reference[] {
  return RECORDS.flatMap((pattern) => [...text.matchAll(pattern)]).flatMap(({ groups }): Reference[] => {
    const { chain = '', first, last, database, accession, code = '', from, to } = groups!;
    const ends = [first, last].map((end) => ({ number: parseInt(end), code: end.replace(/^-?\d+/, '') }));
    const numbers: Reference['numbers'] = (alphas) =>
      numbersOf(alphas, sequenceOf(text, chain), ends, [from, to].map(Number));
    return database === 'PDB' ? [] : [{ chain, accession, code, numbers }];
  });
}
