// Text files that users bring by mistake, or in a format that is not read: what each looks like, and what to do with it.
import { UserError } from '../errors';

const CONVERT = 'Convert it to PDB or mmCIF format';
const TOPOLOGY = 'It has no coordinates: give a PDB or mmCIF file';
const DECIMAL = String.raw`[ \t]*-?\d+\.\d+`;

const LIKENESSES: readonly (readonly [pattern: RegExp, what: string, wayOut: string])[] = [
  [/^\s*<(?:!doctype html|html)/i, 'a web page', 'Download the file that it shows or links to, and give that'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the file that it stands for'],
  [
    new RegExp(String.raw`^(?:\*.*\n)+ *\d+(?: +EXT)? *\n *\d+ +\d+ +\w+ +\S+(?:${DECIMAL}){3}`),
    'CHARMM coordinates (.crd)',
    `${CONVERT}, as VMD or MDAnalysis can`,
  ],
  [/^PSF\b/, 'a CHARMM topology (.psf)', TOPOLOGY],
  [/^%VERSION[^]*%FLAG/, 'an AMBER topology', TOPOLOGY],
  [/^\[ *(?:moleculetype|atoms) *\]/m, 'a GROMACS topology', TOPOLOGY],
  [
    /^.*\n *\d+ *\n(?:[ \d]{4}\d[A-Za-z].{9}[ \d]{4}\d *-?\d+\.\d{3}.*\n){2}/,
    'GROMACS coordinates (.gro)',
    `${CONVERT}, as "gmx editconf" can`,
  ],
  [
    /^.*\n *\d+(?: +\S+)? *\n(?:(?! +0\.)(?:[ \d-]{4}\.\d{7}){6}\n){2}/,
    'AMBER coordinates',
    `${CONVERT}, as ambpdb can`,
  ],
  [new RegExp(String.raw`^ *\d+ *\n.*\n(?: *[A-Z][A-Za-z]?(?:${DECIMAL}){3}.*\n){2}`), 'XYZ coordinates', CONVERT],
  [/^@<TRIPOS>/m, 'a Tripos MOL2 file', CONVERT],
  [/^[ \d]{6}.{20,30}V[23]000 *$/m, 'a MOL or SDF file', CONVERT],
  [/<PDBx:datablock/, 'a PDBML file', 'Download the entry in PDB or mmCIF format'],
  [/^_(?:diffrn_)?refln[._]index_h/m, 'the structure factors of a crystal', "Give the entry's coordinates"],
  [/<MzIdentML/, 'an mzIdentML file', 'Export its cross-links as CSV'],
  [/^@\S.*\n[ACGTN]{10,}\n\+/, 'sequencing reads (FASTQ)', "Give the protein's sequence"],
  [/^#!\s?\//, 'a script', 'Give the data files themselves'],
];

/** Each of these shows within its first lines, but for the tables of a CIF. */
const HEAD = 20_000;

/** Throws if the text is of one of these kinds. */
export function refuseOtherFormat(text: string, fileName: string): void {
  const head = text.slice(0, HEAD);
  const [, what, wayOut] = LIKENESSES.find(([pattern]) => pattern.test(head)) ?? [];
  if (what) throw new UserError(`${fileName} looks like ${what}, which is not read. ${wayOut}.`);
}
