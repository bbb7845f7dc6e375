// The files of a past run.
import { parseFit } from '../../core/formats/atsas/fit-file';
import { recordedProject } from '../../core/formats/project/project';
import { RESULTS, SUMMARY_FILE, type Summary } from '../../core/formats/project/summary';
import type { Points } from '../../core/model/dataset';
import { projectSchema, type Project } from '../../core/model/settings';
import { CHECKPOINT_FILE, parseCheckpoint } from '../../core/run/checkpoint';
import { host } from '../state/host';

export interface RunAddress {
  readonly id: string;
  readonly run: string;
}

export interface Result extends RunAddress {
  readonly summary: Summary;
}

/** Within the project. */
export const runFolder = (run: string): string => `${RESULTS}/${run}`;

export function readRunFile({ id, run }: RunAddress, file: string): Promise<Uint8Array> {
  return host.readFile({ id, path: `${runFolder(run)}/${file}` });
}

export async function readRunText(address: RunAddress, file: string): Promise<string> {
  return new TextDecoder().decode(await readRunFile(address, file));
}

export async function readResult(address: RunAddress): Promise<Result> {
  const summary: Summary = JSON.parse(await readRunText(address, SUMMARY_FILE));
  // An older result lacks the settings that came later, and ran as their defaults do.
  const recorded = recordedProject(summary.project);
  return { ...address, summary: { ...summary, project: projectSchema.safeParse(recorded).data ?? recorded } };
}

export async function readFit(address: RunAddress, file: string): Promise<{ points: Points; fit: Float64Array }> {
  return parseFit(await readRunText(address, file), file);
}

/** The settings of a run that has no summary. */
export async function readCheckpointProject(address: RunAddress): Promise<Project> {
  return parseCheckpoint(await readRunText(address, CHECKPOINT_FILE)).project;
}
