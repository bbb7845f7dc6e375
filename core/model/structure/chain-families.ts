// Sorts the chains of an oligomer into families of one sequence, and lines up their residues.
import { residueTable } from './residue-tables';
import { coordinatesOf } from './residues';
import type { Structure } from './structure';

export interface TracedChain {
  readonly name: string;
  readonly family: number;
  /** How many residues it has. */
  readonly length: number;
  /** The CA or P atoms of the residues that its whole family has, in matching order. */
  readonly xyz: Float64Array;
}

export interface Sequence {
  readonly name: string;
  readonly atoms: number[];
  readonly residues: string[];
  readonly numbers: string[];
}

/** From a place in the family's first chain to a place in another. */
export type Alignment = Map<number, number>;

const WORD = 6;
const FEWEST_RESIDUES = 3;

export function sequencesOf({ atoms, trace }: Structure): Sequence[] {
  const sequences = new Map<string, Sequence>();
  for (const atom of trace) {
    const { chain, residueName, residueNumber, insertionCode } = atoms[atom];
    const sequence = sequences.get(chain) ?? { name: chain, atoms: [], residues: [], numbers: [] };
    sequences.set(chain, sequence);
    sequence.atoms.push(atom);
    sequence.residues.push(residueTable(residueName)?.name ?? residueName);
    sequence.numbers.push(`${residueNumber}${insertionCode}`);
  }
  return [...sequences.values()];
}

/** Pairs the places whose keys occur once in each list, and the `span` places from there. */
function alignByKeys(a: readonly string[], b: readonly string[], span: number): Alignment {
  const [inA, inB] = [a, b].map((keys) => {
    const places = new Map<string, number>();
    keys.forEach((key, k) => places.set(key, places.has(key) ? -1 : k));
    return places;
  });
  const alignment: Alignment = new Map();
  for (const [key, i] of inA) {
    const j = inB.get(key) ?? -1;
    for (let k = 0; k < span && i >= 0 && j >= 0; k++) alignment.set(i + k, j + k);
  }
  return alignment;
}

/** By residue numbers or, since chains may be numbered apart, by short words of the sequence: whichever pairs more. */
export function align(a: Sequence, b: Sequence): Alignment {
  if (a.residues.join() === b.residues.join()) return new Map(a.residues.map((_, k) => [k, k]));
  const keys = ({ residues, numbers }: Sequence): string[] => residues.map((name, k) => `${name} ${numbers[k]}`);
  const words = ({ residues }: Sequence): string[] =>
    residues.slice(WORD - 1).map((_, k) => residues.slice(k, k + WORD).join());
  const [byNumber, byWord] = [alignByKeys(keys(a), keys(b), 1), alignByKeys(words(a), words(b), WORD)];
  return byNumber.size >= byWord.size ? byNumber : byWord;
}

/** The chains in the file's order, but for those too short to have an orientation. */
export function chainFamilies(structure: Structure): TracedChain[] {
  const sequences = sequencesOf(structure).filter(({ atoms }) => atoms.length >= FEWEST_RESIDUES);
  const families: { first: Sequence; common: number[] }[] = [];
  const longestFirst = sequences.toSorted((a, b) => b.atoms.length - a.atoms.length);
  const places = new Map(
    longestFirst.map((sequence): [Sequence, { family: number; alignment: Alignment }] => {
      for (const [family, { first, common }] of families.entries()) {
        const alignment = align(first, sequence);
        const shared = common.filter((place) => alignment.has(place));
        const alike = alignment.size >= Math.max(0.8 * sequence.atoms.length, 0.5 * first.atoms.length);
        if (!alike || shared.length < FEWEST_RESIDUES) continue;
        families[family].common = shared;
        return [sequence, { family, alignment }];
      }
      const family = families.push({ first: sequence, common: [...sequence.atoms.keys()] }) - 1;
      return [sequence, { family, alignment: align(sequence, sequence) }];
    }),
  );
  return sequences.map((sequence) => {
    const { family, alignment } = places.get(sequence)!;
    const atoms = families[family].common.map((place) => sequence.atoms[alignment.get(place)!]);
    return { name: sequence.name, family, length: sequence.atoms.length, xyz: coordinatesOf(structure, atoms) };
  });
}
