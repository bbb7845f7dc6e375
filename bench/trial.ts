// One search of a case whose truth is known, with other parameters if asked. It goes on from whatever its folder holds.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { openProject } from '../cli/files';
import { nodePlatform } from '../cli/platform';
import { readIfPresent, writerIn } from '../cli/run-folder';
import type { Weighing } from '../core/analysis/probabilities';
import { parseExactly } from '../core/formats/project/exact-json';
import { secondsOf } from '../core/formats/project/recorded-plan';
import { SUMMARY_FILE, type Summary } from '../core/formats/project/summary';
import type { State } from '../core/model/assembly';
import type { Overrides } from '../core/model/parameters';
import type { Project } from '../core/model/settings';
import { CHECKPOINT_FILE, parseCheckpoint } from '../core/run/checkpoint';
import { loadInputs } from '../core/run/load/load-inputs';
import { runProject } from '../core/run/run-project';
import type { Candidates } from '../core/search/candidates';
import { remembered, runNode, sharedFile } from './cases';

/** What the probabilities are fitted on. It is kept beside the results. */
export interface Outcome extends Weighing {
  /** For each model. */
  readonly right: readonly boolean[];
}

export const OUTCOME_FILE = 'outcome.json';

export interface Trial extends Outcome {
  readonly name: string;
  readonly summary: Summary;
  /** Of each model from the truth, in Å: the ligand RMSD for a pair, and otherwise the RMSD of the whole. */
  readonly distances: number[];
  readonly seconds: number;
  /** The first model's poses. */
  readonly first: State;
}

export interface TrialSettings {
  /** The case's folder, and that of the results. */
  readonly folder: string;
  readonly out: string;
  readonly seed: number;
  /** A model is right within this distance. */
  readonly limit: number;
  readonly overrides: Overrides;
  readonly edit?: (project: Project) => Project;
}

/** From options such as `--set polish.gainShare=0.7`. */
export const overridesOf = (settings: readonly string[] = []): Overrides =>
  Object.fromEntries(settings.map((one) => one.split('=')).map(([name, value]) => [name, Number(value)]));

export async function searchOf({
  folder,
  out,
  seed,
  overrides,
  edit = (project) => project,
}: Omit<TrialSettings, 'limit'>): Promise<Summary> {
  if (!existsSync(join(out, SUMMARY_FILE))) {
    const opened = await openProject(folder);
    const project = edit({ ...opened.project, search: { ...opened.project.search, seed } });
    mkdirSync(out, { recursive: true });
    const host = { write: writerIn(out), resume: await readIfPresent(join(out, CHECKPOINT_FILE)) };
    await runProject(await loadInputs(project, opened.read), { ...nodePlatform(), cache: undefined }, host, {
      overrides,
    });
  }
  return JSON.parse(readFileSync(join(out, SUMMARY_FILE), 'utf8'));
}

export async function trialOf(settings: TrialSettings): Promise<Trial> {
  const { folder, out, limit } = settings;
  const read = (file: string): string => readFileSync(join(out, file), 'utf8');
  const summary = await searchOf(settings);
  const distances = await remembered(join(out, 'distances.json'), () =>
    summary.models.map(({ file }): number => {
      const { ligandRmsd, rmsd } = JSON.parse(runNode(sharedFile('tools/score.mjs'), folder, join(out, file)));
      return ligandRmsd ?? rmsd;
    }),
  );
  const { unlistedFrom, listed, runs } = parseExactly(
    parseCheckpoint(read(CHECKPOINT_FILE)).outputs.polish!,
  ) as Candidates;
  const outcome: Outcome = {
    runs,
    // JSON has no infinity.
    unlistedFrom: Math.min(1e9, unlistedFrom),
    clusters: listed.slice(0, distances.length).map(({ freeEnergy, runs }) => ({ freeEnergy, runs })),
    right: distances.map((distance) => distance <= limit),
  };
  writeFileSync(join(out, OUTCOME_FILE), JSON.stringify(outcome));
  return {
    ...outcome,
    name: basename(folder),
    summary,
    distances,
    seconds: secondsOf(summary),
    first: listed[0].poses,
  };
}
