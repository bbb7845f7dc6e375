// The standard amino acids: their one-letter codes, and how each side chain is laid out from its backbone.
// Lengths and angles are the usual ideal ones, rounded to 0.01 Å and about a degree.
import { residueTable } from '../structure/residue-tables';
import { placementsFrom, type Placement } from './placements';

export const UNKNOWN_RESIDUE = 'UNK';

// prettier-ignore
export const RESIDUE_NAMES: Record<string, string> = {
  A: 'ALA', R: 'ARG', N: 'ASN', D: 'ASP', C: 'CYS', Q: 'GLN', E: 'GLU', G: 'GLY', H: 'HIS', I: 'ILE', L: 'LEU', K: 'LYS',
  M: 'MET', F: 'PHE', P: 'PRO', S: 'SER', T: 'THR', W: 'TRP', Y: 'TYR', V: 'VAL', X: UNKNOWN_RESIDUE,
};

// prettier-ignore
const LETTERS = new Map([
  ...Object.entries(RESIDUE_NAMES).map(([letter, name]) => [name, letter] as const),
  ...Object.entries({ MSE: 'M', SEP: 'S', TPO: 'T', PTR: 'Y', TYS: 'Y', CSO: 'C', SEC: 'C', HYP: 'P', KCX: 'K', MLY: 'K', M3L: 'K' }),
]);

/** A modified residue has its parent's letter. */
export const letterOf = (name: string): string => LETTERS.get(residueTable(name)?.name ?? name) ?? 'X';

/** Of an amino acid: whether it is none of the twenty. */
export const isModifiedResidue = (name: string): boolean =>
  RESIDUE_NAMES[letterOf(name)] !== (residueTable(name)?.name ?? name);

const BETA = 'CB N C CA 1.53 110.1 122.6';
const GAMMA = `${BETA}, CG N CA CB 1.52 114 x`;
const PHENYL = `${GAMMA}, CD1 CA CB CG 1.39 120 95, CD2 CA CB CG 1.39 120 -85, CE1 CB CG CD1 1.39 120 180, CE2 CB CG CD2 1.39 120 180, CZ CG CD1 CE1 1.39 120 0`;
const DELTA = `${GAMMA}, CD CA CB CG 1.52 112 x`;

const LAYOUTS: Record<string, string> = {
  GLY: '',
  ALA: BETA,
  UNK: BETA,
  SER: `${BETA}, OG N CA CB 1.42 111 x`,
  CYS: `${BETA}, SG N CA CB 1.81 114 x`,
  THR: `${BETA}, OG1 N CA CB 1.43 109 x, CG2 N CA CB 1.53 111 x-120`,
  VAL: `${BETA}, CG1 N CA CB 1.53 111 x, CG2 N CA CB 1.53 110 x+122`,
  ILE: `${BETA}, CG1 N CA CB 1.53 110 -62, CG2 N CA CB 1.53 110 174, CD1 CA CB CG1 1.52 114 170`,
  LEU: `${BETA}, CG N CA CB 1.53 116 -62, CD1 CA CB CG 1.53 110 175, CD2 CA CB CG 1.53 111 -62`,
  PRO: 'CB N C CA 1.53 110.4 115.1, CG N CA CB 1.50 104 29, CD CA CB CG 1.51 105 -35',
  MET: `${GAMMA}, SD CA CB CG 1.81 113 x, CE CB CG SD 1.79 101 x`,
  ASP: `${GAMMA}, OD1 CA CB CG 1.25 119 -30, OD2 CA CB CG 1.25 118 150`,
  ASN: `${GAMMA}, OD1 CA CB CG 1.23 121 -40, ND2 CA CB CG 1.33 116 140`,
  GLU: `${DELTA}, OE1 CB CG CD 1.25 119 -20, OE2 CB CG CD 1.25 118 160`,
  GLN: `${DELTA}, OE1 CB CG CD 1.23 121 -30, NE2 CB CG CD 1.33 116 150`,
  LYS: `${DELTA}, CE CB CG CD 1.52 112 180, NZ CG CD CE 1.49 112 x`,
  ARG: `${DELTA}, NE CB CG CD 1.46 112 x, CZ CG CD NE 1.33 125 180, NH1 CD NE CZ 1.33 120 0, NH2 CD NE CZ 1.33 120 180`,
  PHE: PHENYL,
  TYR: `${PHENYL}, OH CD1 CE1 CZ 1.38 120 180`,
  HIS: `${GAMMA}, ND1 CA CB CG 1.38 123 -75, CD2 CA CB CG 1.36 131 105, CE1 CB CG ND1 1.32 109 180, NE2 CB CG CD2 1.37 107 180`,
  TRP:
    `${GAMMA}, CD1 CA CB CG 1.37 127 95, CD2 CA CB CG 1.43 126.6 -85, NE1 CB CG CD1 1.38 110.2 180, CE2 CB CG CD2 1.41 107.2 180, ` +
    'CE3 CB CG CD2 1.40 133.9 0, CZ2 CG CD2 CE2 1.39 122.4 180, CZ3 CG CD2 CE3 1.39 118.8 180, CH2 CD2 CE2 CZ2 1.37 117.5 0',
};

export const SIDE_CHAINS: ReadonlyMap<string, readonly Placement[]> = new Map(
  Object.entries(LAYOUTS).map(([name, text]) => [name, placementsFrom(text)]),
);
