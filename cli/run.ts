// `rigidsas run`: a new search, or the rest of an interrupted one.
import { join } from 'node:path';
import { UserError } from '../core/errors';
import type { Project } from '../core/formats/project-schema';
import { CHECKPOINT_FILE, parseCheckpoint } from '../core/run/checkpoint';
import type { Inputs } from '../core/run/inputs';
import { loadInputs } from '../core/run/load-inputs';
import { SUMMARY_FILE } from '../core/run/results';
import { runProject } from '../core/run/run-project';
import { claimRun, releaseRun } from '../main/store/run-claim';
import { openProject } from './files';
import { interruptibly } from './interruptible';
import { withSearchFlags, type SearchFlags } from './options';
import { nodePlatform } from './platform';
import {
  clearInterimResults,
  freshRunFolder,
  latestResumable,
  readCheckpoint,
  readIfPresent,
  writerIn,
} from './run-folder';

export interface RunFlags extends SearchFlags {
  out?: string;
  resume?: string | true;
}

async function searchInto(folder: string, projectPath: string, inputs: Inputs, resume?: string): Promise<void> {
  const write = writerIn(folder);
  let stale = resume !== undefined;
  try {
    const { stop } = await interruptibly((control) =>
      runProject(inputs, nodePlatform(), {
        ...control,
        resume,
        // Only once the search is sure to go on.
        async write(file) {
          if (stale) await clearInterimResults(folder);
          stale = false;
          await write(file);
        },
      }),
    );
    console.log(`\nThe results are in ${folder}`);
    if (stop.reason === 'interrupted') console.log(`To go on: rigidsas run "${projectPath}" --resume "${folder}"`);
  } finally {
    await releaseRun(folder);
  }
}

/** A resumed run keeps the settings that it began with; only the threads may change. */
function resumedProject(began: Project, flags: SearchFlags, folder: string): Project {
  const asked = withSearchFlags(began, { ...flags, threads: undefined });
  if (JSON.stringify(asked) !== JSON.stringify(began)) {
    throw new UserError(
      `The run in ${folder} began with other settings than these flags ask for. Leave them out to resume it, or start a new run.`,
    );
  }
  return withSearchFlags(began, { threads: flags.threads });
}

export async function run(path: string, flags: RunFlags): Promise<void> {
  const { project, folder: projectFolder, read } = await openProject(path);
  if (!flags.resume) {
    const inputs = await loadInputs(withSearchFlags(project, flags), read);
    return searchInto(await freshRunFolder(projectFolder, flags.out), path, inputs);
  }
  const folder = flags.resume === true ? (flags.out ?? (await latestResumable(projectFolder))) : flags.resume;
  const text = await readCheckpoint(folder);
  const checkpoint = parseCheckpoint(text, join(folder, CHECKPOINT_FILE));
  const summary = await readIfPresent(join(folder, SUMMARY_FILE));
  if (checkpoint.stop && summary && !summary.includes('"reason": "interrupted"'))
    return console.log(`The run in ${folder} is already finished.`);
  const inputs = await loadInputs(resumedProject(checkpoint.project, flags, folder), read);
  await claimRun(folder);
  return searchInto(folder, path, inputs, text);
}
