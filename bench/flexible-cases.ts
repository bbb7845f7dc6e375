// The flexible samples of ../shared, as folders with a project that every release reads.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { caseFolder, sharedFile } from './cases';

/** The last three residues of each domain and the first three of the next are a linker. The tag and the C-terminus are tails. */
const LAR = {
  formatVersion: 2,
  subunits: ['8-95', '102-195', '202-288', '295-391'].map((residues, k) => ({ file: `domain${k + 1}.pdb`, residues })),
  links: [
    { to: 1, residues: 'MHHHHHHENLYFQG' },
    ...['RTGEQA', 'TQQGVP', 'RTAQST'].map((residues, k) => ({ from: k + 1, to: k + 2, residues })),
    { from: 4, residues: 'TDED' },
  ],
  curves: [{ file: 'complex.dat', qMax: 0.3 }],
};

const SHARED: Record<string, string> = {
  ligase: 'samples/ligase',
  'nup133-ends': 'samples/nup133-ends',
  ...Object.fromEntries(['nup133', 'prion', 'igg4'].map((name) => [name, `chains/${name}`])),
};

export const FLEXIBLE_CASES = ['ligase', 'lar', 'nup133', 'prion', 'igg4'];

/** Any other name is a folder of ../shared. LAR's project is written under `scratch`. */
export function flexibleFolder(name: string, scratch: string): string {
  if (name !== 'lar') return resolve(sharedFile(SHARED[name] ?? name));
  const folder = resolve(scratch, 'lar-with-links');
  mkdirSync(folder, { recursive: true });
  for (const { file } of [...LAR.subunits, ...LAR.curves])
    copyFileSync(join(caseFolder('lar'), file), join(folder, file));
  writeFileSync(join(folder, 'project.json'), JSON.stringify(LAR));
  return folder;
}
