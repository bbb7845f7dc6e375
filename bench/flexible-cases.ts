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

/** Two ubiquitins on a linker of any length, for its cost alone: the curve is that of the example. */
const linked = (length: number) => ({
  formatVersion: 2,
  subunits: [{ file: 'ubiquitin.cif' }, { file: 'ubiquitin.cif', position: [38, 0, 0] }],
  links: [{ from: 1, to: 2, residues: 'GSPEKTAGSQ'.repeat(Math.ceil(length / 10)).slice(0, length) }],
  curves: [{ file: 'simulated.dat' }],
  search: { effort: 'quick', states: 1 },
});

/** "link-500" is such a linker, and any other name a folder of ../shared. Projects that are made here go under `scratch`. */
export function flexibleFolder(name: string, scratch: string): string {
  const [, length] = /^link-(\d+)$/.exec(name) ?? [];
  if (name !== 'lar' && !length) return resolve(sharedFile(SHARED[name] ?? name));
  const [project, source] = length ? [linked(+length), 'examples/flexible'] : [LAR, caseFolder('lar')];
  const folder = resolve(scratch, `${name}-with-links`);
  mkdirSync(folder, { recursive: true });
  for (const { file } of [...project.subunits, ...project.curves]) copyFileSync(join(source, file), join(folder, file));
  writeFileSync(join(folder, 'project.json'), JSON.stringify(project));
  return folder;
}
