// The projects that are open: their edits, their undo history, and saving as the edits are made.
import { create } from 'zustand';
import type { OpenedProject } from '../../core/api/types';
import { messageOf } from '../../core/errors';
import type { Project } from '../../core/model/settings';
import { host } from './host';
import { useRoute } from './navigation';
import { dismiss, notify, type Toast } from './toasts';

export interface Document {
  readonly id: string;
  readonly project: Project;
  /** What is on disk, and the name of that content. */
  readonly saved: Project;
  readonly revision: string;
  readonly saveError?: string;
  readonly past: readonly Project[];
  readonly future: readonly Project[];
  /** Edits of one field in quick succession are undone together. */
  readonly lastEdit?: { field: string; at: number };
}

const UNDO_STEPS = 200;
const SAME_EDIT_MS = 1500;

export const useDocuments = create<Record<string, Document | undefined>>(() => ({}));

export const documentOf = (id: string): Document => useDocuments.getState()[id]!;

/** For the screens of a project, which show only once it is open. */
export function useDocument(): Document {
  const id = useRoute((route) => route.project)!;
  return useDocuments((documents) => documents[id]!);
}

function update(id: string, change: Partial<Document>): void {
  useDocuments.setState({ [id]: { ...documentOf(id), ...change } });
}

let saving: Promise<void> = Promise.resolve();

async function saveNow(id: string): Promise<void> {
  const { project, saved, revision } = documentOf(id);
  if (project === saved) return;
  try {
    const result = await host.saveProject({ id, project, revision });
    if (result.saved) return update(id, { saved: project, revision: result.revision, saveError: undefined });
    const { past, project: mine } = documentOf(id);
    const theirs = { project: result.project, saved: result.project, revision: result.revision };
    update(id, { ...theirs, past: [...past, mine], future: [], saveError: undefined, lastEdit: undefined });
    notify({
      tone: 'error',
      text: 'This project was changed elsewhere, and now shows that version. Undo brings back yours.',
    });
  } catch (error) {
    update(id, { saveError: messageOf(error) });
  }
}

/** Resolves when every edit so far is on disk, or has failed to get there. */
export function saveAll(): Promise<void> {
  for (const id of Object.keys(useDocuments.getState())) saving = saving.then(() => saveNow(id));
  return saving;
}

/**
 * Gives a folder that is still "untitled" the project's name. Failing that, it keeps a name that works as well.
 * `saveAll` waits for it, since a list that is read meanwhile could miss the project.
 */
export function nameFolder(id: string): Promise<void> {
  saving = saveAll().then(async () => void (await host.nameFolder({ id }).catch(() => {})));
  return saving;
}

export function hasUnsaved(): boolean {
  return Object.values(useDocuments.getState()).some((open) => open!.project !== open!.saved);
}

/** Reads the project from disk, unless edits are still waiting to be saved. */
export async function openDocument(id: string): Promise<OpenedProject> {
  await saveAll();
  const before = useDocuments.getState()[id];
  const opened = await host.openProject({ id });
  const open = useDocuments.getState()[id];
  const busy = open && (open !== before || open.project !== open.saved);
  if (opened.state !== 'ok' || busy || open?.revision === opened.revision) return opened;
  const { project, revision } = opened;
  useDocuments.setState({ [id]: { id, project, saved: project, revision, past: [], future: [] } });
  return opened;
}

export function edit(id: string, change: (draft: Project) => void, field?: string): void {
  const { project, past, lastEdit } = documentOf(id);
  const draft = structuredClone(project);
  change(draft);
  if (JSON.stringify(draft) === JSON.stringify(project)) return;
  const continues = lastEdit !== undefined && lastEdit.field === field && Date.now() - lastEdit.at < SAME_EDIT_MS;
  update(id, {
    project: draft,
    past: continues ? past : [...past, project].slice(-UNDO_STEPS),
    future: [],
    lastEdit: field ? { field, at: Date.now() } : undefined,
  });
  void saveAll();
}

/** The message offers to undo the edit, unless it has an action of its own, and so goes once the project changes again. */
export function editAndTell(id: string, change: (draft: Project) => void, message: Toast): void {
  const before = documentOf(id).project;
  edit(id, change);
  const { project } = documentOf(id);
  const toast = notify({ ...(project !== before && { action: { label: 'Undo', run: () => undo(id) } }), ...message });
  const stop = useDocuments.subscribe((documents) => {
    if (documents[id]?.project === project) return;
    stop();
    dismiss(toast);
  });
}

export function undo(id: string): void {
  const { project, past, future } = documentOf(id);
  if (past.length === 0) return;
  update(id, { project: past.at(-1), past: past.slice(0, -1), future: [project, ...future], lastEdit: undefined });
  void saveAll();
}

export function redo(id: string): void {
  const { project, past, future } = documentOf(id);
  if (future.length === 0) return;
  update(id, { project: future[0], past: [...past, project], future: future.slice(1), lastEdit: undefined });
  void saveAll();
}
