// Takes a model that RigidSAS wrote apart again, copy by copy. It relies on the layout of our own two writers.
import type { Vec3 } from '../../maths/vectors';
import type { Atom } from '../../model/structure/structure';

/** In place of a subunit, for residues that were built. */
export const BUILT = -1;

/** Both count from 0. */
export interface CopyPlace {
  readonly subunit: number;
  readonly mate: number;
  /** Where it is in the file: whole chains, or a range of residue numbers in one. */
  readonly chains: string[];
  readonly range?: readonly [number, number];
}

export interface WrittenAtom extends Atom {
  readonly point: Vec3;
}

export interface WrittenCopy extends CopyPlace {
  readonly atoms: WrittenAtom[];
}

const ATOM_LINE = /^(?:ATOM|HETATM).*$/gm;
const titleCase = (symbol: string): string => symbol.slice(0, 1) + symbol.slice(1).toLowerCase();

function mmcifAtom(line: string): WrittenAtom {
  const cells = line.split(' ').map((cell) => (cell === '?' ? '' : cell.replace(/^(["'])(.*)\1$/, '$2')));
  const [x, y, z, occupancy, bFactor, residueNumber] = cells.slice(-8).map(Number);
  return {
    name: cells[3],
    element: titleCase(cells[2]),
    residueName: cells[5],
    residueNumber,
    insertionCode: cells.at(-9)!,
    chain: cells.at(-2)!,
    hetero: cells[0] === 'HETATM',
    occupancy,
    bFactor,
    point: [x, y, z],
  };
}

/** In hybrid-36, A000 follows 9999. */
const HYBRID_OFFSET = 10 ** 4 - 10 * 36 ** 3;

function pdbAtom(line: string): WrittenAtom {
  const text = (from: number, to: number): string => line.slice(from, to).trim();
  const number = (from: number, to: number): number => parseFloat(line.slice(from, to));
  return {
    name: text(12, 16),
    element: titleCase(text(76, 78)),
    residueName: text(17, 21),
    residueNumber: /[A-Z]/.test(line[22]) ? parseInt(text(22, 26), 36) + HYBRID_OFFSET : number(22, 26),
    insertionCode: text(26, 27),
    // Past 62 chains, the segment columns hold the whole name.
    chain: text(72, 76) || text(21, 22),
    hetero: line.startsWith('HETATM'),
    occupancy: number(54, 60),
    bFactor: number(60, 66),
    point: [number(30, 38), number(38, 46), number(46, 54)],
  };
}

const atomsIn = (text: string, atomOf: (line: string) => WrittenAtom): WrittenAtom[] =>
  Array.from(text.matchAll(ATOM_LINE), ([line]) => atomOf(line));

/** A row of _rigidsas_copy: the subunit, the mate, a name, the chains, and nine numbers. */
const COPY_ROW = /^ {2}(\d+) (\d+) .* "?([^\s"]+)"?(?: -?\d+\.\d+){9}$/gm;

const mmcifCopies = (text: string): CopyPlace[] =>
  Array.from(text.matchAll(COPY_ROW), ([, subunit, mate, chains]) => ({
    subunit: Number(subunit) - 1,
    mate: Number(mate) - 1,
    chains: chains.split(','),
  }));

/** A copy's atoms follow its centres, and its numbers come before them. */
function pdbCopies(text: string): WrittenCopy[] {
  const blocks = text.split(/^REMARK Old center/m);
  return blocks.slice(1).flatMap((block, k) => {
    const remark = [...blocks[k].matchAll(/^REMARK +Subunit (\d+), mate (\d+):/gm)].at(-1);
    const atoms = atomsIn(block, pdbAtom);
    const chains = [...new Set(atoms.map(({ chain }) => chain))];
    return remark ? [{ subunit: Number(remark[1]) - 1, mate: Number(remark[2]) - 1, atoms, chains }] : [];
  });
}

const STRETCH =
  /^(?: {2}|REMARK +Stretch: chain )(\w+),? (-?\d+) (?:to )?(-?\d+),? (?:subunit )?(\d+|built),? (?:mate )?(\d+)$/gm;

/** Where links make several subunits one chain, the file says which stretch of it is which. */
const stretchesIn = (table: string): CopyPlace[] =>
  Array.from(table.matchAll(STRETCH), ([, chain, first, last, subunit, mate]) => ({
    subunit: subunit === 'built' ? BUILT : Number(subunit) - 1,
    mate: Number(mate) - 1,
    chains: [chain],
    range: [Number(first), Number(last)],
  }));

function withAtoms(places: readonly CopyPlace[], atoms: readonly WrittenAtom[]): WrittenCopy[] {
  const copies = places.map((place): WrittenCopy => ({ ...place, atoms: [] }));
  const byChain = new Map<string, WrittenCopy[]>();
  for (const copy of copies) for (const chain of copy.chains) byChain.set(chain, [...(byChain.get(chain) ?? []), copy]);
  for (const atom of atoms) {
    const holds = ({ range }: CopyPlace): boolean =>
      !range || (range[0] <= atom.residueNumber && atom.residueNumber <= range[1]);
    byChain.get(atom.chain)?.find(holds)?.atoms.push(atom);
  }
  return copies;
}

/** With links, a copy comes in as many stretches as it has chains and gaps. Empty for a file that is not ours. */
export function readCopies(text: string): WrittenCopy[] {
  const isMmcif = text.startsWith('data_');
  const stretches = stretchesIn(isMmcif ? (/^_rigidsas_stretch\.mate\n[^#]*/m.exec(text)?.[0] ?? '') : text);
  if (isMmcif) return withAtoms(stretches.length > 0 ? stretches : mmcifCopies(text), atomsIn(text, mmcifAtom));
  return stretches.length > 0 ? withAtoms(stretches, atomsIn(text, pdbAtom)) : pdbCopies(text);
}
