// The standard nucleotides: their one-letter codes, and how a sugar and a base are laid out from the backbone. RNA is C3′-endo and
// DNA C2′-endo. Lengths and angles are the usual ideal ones (Gelbin et al., 1996; Clowney et al., 1996), rounded.
import { residueTable } from '../structure/residue-tables';
import { placementsFrom, type Placement } from './placements';

export type NucleicKind = 'RNA' | 'DNA';

/** T and U stand for each other. An unknown nucleotide is built as one of them. */
export const NUCLEOTIDE_NAMES: Record<NucleicKind, Record<string, string>> = {
  RNA: { A: 'A', C: 'C', G: 'G', U: 'U', T: 'U', N: 'U', X: 'U' },
  DNA: { A: 'DA', C: 'DC', G: 'DG', U: 'DT', T: 'DT', N: 'DT', X: 'DT' },
};

/** With U for T too. The name of a modified nucleotide mostly ends on its parent's letter. */
export function baseLetterOf(name: string): string {
  const known = residueTable(name)?.name ?? name;
  return (/[ACGUTI]$/.exec(known)?.[0] ?? 'X').replace('T', 'U').replace('I', 'G');
}

export const isModifiedNucleotide = (name: string): boolean =>
  name === '5MU' || !/^[ACGUT]$/.test(residueTable(name)?.name ?? '');

/** The torsion about the bond from C4′ to C3′, which goes with the pucker. */
export const DELTA: Record<NucleicKind, number> = { RNA: 82, DNA: 142 };

export const SUGARS: Record<NucleicKind, readonly Placement[]> = {
  RNA: placementsFrom(
    "O4' C5' C3' C4' 1.45 104.2 120.7, C2' C5' C4' C3' 1.52 102.4 -156, C1' C3' C4' O4' 1.42 109.6 21, O2' C4' C3' C2' 1.42 111.3 -80",
  ),
  DNA: placementsFrom("O4' C5' C3' C4' 1.45 106 121, C2' C5' C4' C3' 1.52 103 -101, C1' C3' C4' O4' 1.42 109.6 3"),
};

/** Of the glycosidic nitrogen, from C4′, O4′ and C1′. */
export const GLYCOSIDIC: Record<NucleicKind, readonly [length: number, angle: number, torsion: number]> = {
  RNA: [1.47, 108.7, -118],
  DNA: [1.47, 108, -146],
};

const FIVE_RING =
  "C4 O4' C1' N9 1.37 126.4 x, C8 O4' C1' N9 1.37 127.5 x-180, N7 C1' N9 C8 1.31 113.5 180, C5 C1' N9 C4 1.38 105.6 180";
const URACIL =
  "C2 O4' C1' N1 1.38 117.7 x, C6 O4' C1' N1 1.38 121.2 x-180, O2 C1' N1 C2 1.22 122.8 0, N3 C1' N1 C2 1.37 114.9 180, " +
  "C5 C1' N1 C6 1.34 122.7 180, C4 N1 C2 N3 1.38 127 0, O4 C2 N3 C4 1.23 119.4 180";
const BASES: Record<string, string> = {
  A:
    `${FIVE_RING}, N3 C1' N9 C4 1.34 127.4 0, C6 N9 C4 C5 1.41 117 180, C2 N9 C4 N3 1.33 110.6 180, ` +
    'N1 C4 N3 C2 1.34 129.3 0, N6 C4 C5 C6 1.34 123.7 180',
  G:
    `${FIVE_RING}, N3 C1' N9 C4 1.35 126 0, C6 N9 C4 C5 1.42 118.8 180, C2 N9 C4 N3 1.32 111.9 180, ` +
    'N1 C4 N3 C2 1.37 123.9 0, O6 C4 C5 C6 1.24 128.6 180, N2 C4 N3 C2 1.34 119.9 180',
  C:
    "C2 O4' C1' N1 1.40 118.8 x, C6 O4' C1' N1 1.37 120.8 x-180, O2 C1' N1 C2 1.24 118.9 0, N3 C1' N1 C2 1.35 119.2 180, " +
    "C5 C1' N1 C6 1.34 121 180, C4 N1 C2 N3 1.34 119.9 0, N4 C2 N3 C4 1.34 118 180",
  U: URACIL,
  T: `${URACIL}, C7 N1 C6 C5 1.50 122.9 180`,
};

export const isPurine = (name: string): boolean => /[AG]$/.test(name);

export const BASE_LAYOUTS: ReadonlyMap<string, readonly Placement[]> = new Map(
  (['RNA', 'DNA'] as const).flatMap((kind) =>
    Object.values(NUCLEOTIDE_NAMES[kind]).map((name) => {
      const first = `${isPurine(name) ? 'N9' : 'N1'} C4' O4' C1' ${GLYCOSIDIC[kind].join(' ')}`;
      return [name, placementsFrom(`${first}, ${BASES[name.at(-1)!]}`)] as const;
    }),
  ),
);
