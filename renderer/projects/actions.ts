// What can be done with a project as a whole.
import { create } from 'zustand';
import type { ExampleName } from '../../core/api/examples';
import type { ProjectEntry } from '../../core/api/types';
import { UserError } from '../../core/errors';
import { enqueue, jobsOf } from '../run/queue';
import { UNTITLED } from '../setup/add-files';
import { documentOf, openDocument, saveAll } from '../state/documents';
import { host } from '../state/host';
import { go } from '../state/navigation';
import { attempt, notify } from '../state/toasts';
import { searches } from '../ui/format';

/** Counts the changes to the list of projects. */
export const useLibraryChanges = create(() => 0);

/** Does something that changes the list. */
export function changeLibrary(task: () => Promise<unknown>): Promise<void> {
  return attempt(() => saveAll().then(task)).then(() => useLibraryChanges.setState((changes) => changes + 1));
}

export async function newProject(): Promise<string> {
  const { id } = await host.createProject({ name: UNTITLED });
  await openDocument(id);
  go({ project: id });
  return id;
}

export async function openExample({ run, example }: { run?: boolean; example?: ExampleName } = {}): Promise<void> {
  const { id } = await host.createExample({ example });
  await openDocument(id);
  if (run) enqueue(id, documentOf(id).project);
  else go({ project: id });
}

export async function openFromDisk(): Promise<void> {
  const chosen = await host.chooseProject();
  if (chosen) go({ project: chosen.id });
}

export async function exportProject(id: string): Promise<void> {
  await saveAll();
  await host.saveFile(await host.exportProject({ id }));
}

export function duplicateProject({ id, runs }: ProjectEntry, { results }: { results: boolean }): Promise<void> {
  return changeLibrary(async () => {
    const copy = await host.duplicateProject({ id, results });
    const contents = results ? `, with its ${searches(copy.runs)}` : ', without the results';
    const action = { label: 'Open', run: () => go({ project: copy.id }) };
    notify({ tone: 'good', text: `Made “${copy.name}”${runs > 0 ? contents : ''}.`, action });
  });
}

export async function deleteProject({ id, name, inLibrary }: ProjectEntry): Promise<void> {
  if (jobsOf(id).length > 0) throw new UserError(`“${name}” has a search going or queued. Stop it first.`);
  const { ticket } = await host.deleteProject({ id });
  notify({
    tone: 'info',
    text: inLibrary ? `Moved “${name}” to the trash.` : `Took “${name}” off the list. Its folder is untouched.`,
    action: { label: 'Undo', run: () => void changeLibrary(() => host.restoreProject({ ticket })) },
  });
}
