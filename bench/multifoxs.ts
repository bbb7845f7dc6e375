// MultiFoXS on one of our projects, where IMP's programs are on the PATH. The project must be one chain, cut from one PDB file.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Project } from '../core/model/settings';
import { inScratchFolder } from './cases';

export const hasMultiFoxs = (): boolean =>
  ['rrt_sample', 'foxs', 'multi_foxs'].every((name) => !spawnSync(name, ['--version']).error);

/** The best χ² of one state, two and three. Undefined for a project that it cannot take. */
export function multiFoxs(folder: string, conformers: number): { seconds: number; chi2: number[] } | undefined {
  const { subunits, curves }: Project = JSON.parse(readFileSync(join(folder, 'project.json'), 'utf8'));
  const ranges = subunits.map(({ residues = '' }) => /^(?:A:)?(\d+)-(\d+)$/.exec(residues)?.slice(1).map(Number));
  const [{ file }] = subunits;
  if (ranges.includes(undefined) || subunits.some((one) => one.file !== file)) return undefined;
  const bytes = readFileSync(join(folder, file));
  const atoms = `${file.endsWith('.gz') ? gunzipSync(bytes) : bytes}`
    .split('\n')
    .filter((line) => line.startsWith('ATOM'));
  const flexible = atoms
    .filter(
      (line) =>
        line.slice(12, 16) === ' CA ' &&
        !ranges.some((range) => +line.slice(22, 26) >= range![0] && +line.slice(22, 26) <= range![1]),
    )
    .map((line) => `${+line.slice(22, 26)} ${line[21]}`);
  return inScratchFolder((cwd) => {
    const run = (program: string, ...args: string[]): unknown => execFileSync(program, args, { cwd, stdio: 'ignore' });
    const named = (pattern: RegExp): string[] => readdirSync(cwd).filter((name) => pattern.test(name));
    const qMax = `${curves[0].qMax ?? 0.5}`;
    writeFileSync(join(cwd, 'start.pdb'), `${atoms.join('\n')}\n`);
    writeFileSync(join(cwd, 'linkers.txt'), `${flexible.join('\n')}\n`);
    const began = performance.now();
    run('rrt_sample', 'start.pdb', 'linkers.txt', '-i', `${10 * conformers}`, '-n', `${conformers}`);
    run('foxs', '-m', '2', '-p', '-q', qMax, ...named(/^nodes.*\.pdb$/));
    writeFileSync(join(cwd, 'profiles.txt'), named(/^nodes.*\.dat$/).join('\n'));
    run('multi_foxs', join(folder, curves[0].file), 'profiles.txt', '-s', '3', '-k', '1000', '-q', qMax);
    const lists = [1, 2, 3].map((size) => join(cwd, `ensembles_size_${size}.txt`)).filter(existsSync);
    return {
      seconds: (performance.now() - began) / 1000,
      chi2: lists.map((list) => Number(readFileSync(list, 'utf8').split('|')[1])),
    };
  });
}
