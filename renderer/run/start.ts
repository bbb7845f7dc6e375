// Starts a run of a project as it stands, if nothing is in the way, or resumes one.
import { inFormWords } from '../forms/form-words';
import { readCheckpointProject, type RunAddress } from '../results/run-files';
import { documentOf } from '../state/documents';
import { go } from '../state/navigation';
import { attempt, notify } from '../state/toasts';
import { checkProject } from '../workers/inputs-client';
import { enqueue } from './queue';

export function startProject(id: string): Promise<void> {
  return attempt(async () => {
    const { project, problems } = await checkProject(id, documentOf(id).project);
    const error = problems.find(({ severity }) => severity === 'error');
    if (!error) return enqueue(id, project);
    go({ project: id, screen: 'setup' });
    notify({ tone: 'warning', text: `The search cannot start yet. ${inFormWords(error)}` });
  });
}

export function resumeRun(address: RunAddress): Promise<void> {
  return attempt(async () => enqueue(address.id, await readCheckpointProject(address), { resume: address.run }));
}
