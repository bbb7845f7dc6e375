// The reference cases in ../shared, and the tools there that judge them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Summary } from '../core/formats/project/summary';
import { mean } from '../core/maths/numbers';

const SHARED = resolve('../shared');

/** One of the first `among` models must lie within `rmsd` Å of the reference. */
export const GOALS: Record<string, { rmsd: number; among: number }> = {
  'glucose-isomerase': { rmsd: 1.5, among: 1 },
  achbp: { rmsd: 1.5, among: 1 },
  ferritin: { rmsd: 1.5, among: 1 },
  'synthetase-trna': { rmsd: 2, among: 1 },
  'actin-dbp': { rmsd: 3, among: 1 },
  capsid: { rmsd: 3, among: 1 },
  'main-protease': { rmsd: 2, among: 5 },
  'beta-clamp': { rmsd: 5, among: 5 },
  'fab-lysozyme': { rmsd: 5, among: 5 },
};

export const caseFolder = (name: string): string => join(SHARED, 'cases', name);
export const sharedFile = (path: string): string => join(SHARED, path);
export const hasReference = (name: string): boolean => existsSync(join(caseFolder(name), 'reference.pdb.gz'));

/** The named cases, or all of them. */
export function casesAmong(names: readonly string[]): string[] {
  if (!existsSync(join(SHARED, 'cases'))) {
    console.error(
      `The benchmarks need the reference cases in ${SHARED}. To time your own project, use rigidsas bench.`,
    );
    process.exit(1);
  }
  return names.length > 0
    ? [...names]
    : readdirSync(join(SHARED, 'cases')).filter((name) => existsSync(join(caseFolder(name), 'project.json')));
}

export function runNode(...args: string[]): string {
  return execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'rigidsas-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What the work gives, or gave before: it is kept in the file, so that a long benchmark can be resumed. */
export async function remembered<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  if (!existsSync(file)) {
    const result = await work();
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(result));
  }
  return JSON.parse(readFileSync(file, 'utf8'));
}

export const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

export const RIGIDSAS = 'dist/cli/rigidsas.js';
const PRINT_PEAK = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** Runs the built command on a case, or on a folder by its whole path. The memory is the peak of the whole process, its threads included. */
export function runCase(
  name: string,
  out: string,
  flags: readonly string[],
  program = RIGIDSAS,
): { summary: Summary; seconds: number; megabytes: number } {
  const began = performance.now();
  const output = runNode(
    '--import',
    PRINT_PEAK,
    program,
    'run',
    join(isAbsolute(name) ? name : caseFolder(name), 'project.json'),
    '--out',
    out,
    ...flags,
  );
  const seconds = (performance.now() - began) / 1000;
  const megabytes = Number(output.trim().split('\n').at(-1)) / 1024;
  return { summary: JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')), seconds, megabytes };
}

export function scoreOf(name: string, model: string): { rmsd: number | null; overlapPercent: number } {
  return JSON.parse(runNode(join(SHARED, 'tools/score.mjs'), caseFolder(name), model));
}

export function baselineOf(name: string): number {
  return JSON.parse(runNode(join(SHARED, 'tools/baseline.mjs'), caseFolder(name))).evaluationsPerSecond;
}

export const hardware = (): string => `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`;

export const printRow = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);

export function printHeading(...cells: string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}
