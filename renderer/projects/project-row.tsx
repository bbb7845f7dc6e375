// One project in the list, with its last result and its actions.
import { Copy, CopyMinus, Download, FolderOpen, Pencil, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { ProjectEntry } from '../../core/api/types';
import { baseName } from '../../core/formats/names';
import { markOf } from '../results/verdicts';
import { isActive, jobsOf, useQueue } from '../run/queue';
import { nameFolder } from '../state/documents';
import { host } from '../state/host';
import { hrefOf } from '../state/navigation';
import { attempt } from '../state/toasts';
import { Dialog } from '../ui/dialog';
import { Badge } from '../ui/feedback';
import { listOf, moment } from '../ui/format';
import { Menu } from '../ui/menu';
import { changeLibrary, deleteProject, duplicateProject, exportProject } from './actions';
import { contentsInWords } from './contents';

function RenameDialog({ entry, onClose }: { entry: ProjectEntry; onClose(): void }) {
  const [name, setName] = useState(entry.name);
  const rename = (): void => {
    onClose();
    void changeLibrary(() => host.renameProject({ id: entry.id, name: name.trim() }).then(() => nameFolder(entry.id)));
  };
  return (
    <Dialog
      title="Rename the project"
      onClose={onClose}
      action={{ label: 'Rename', run: rename, disabled: !name.trim() }}
    >
      <input
        className="control"
        aria-label="Name"
        maxLength={200}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </Dialog>
  );
}

/** What this window is doing with the project. */
function useActivity(id: string): string | undefined {
  return useQueue((queue) => {
    const { current } = queue;
    if (isActive(current) && current.projectId === id) return current.state === 'paused' ? 'Paused' : 'Running';
    return jobsOf(id, queue).length > 0 ? 'In the queue' : undefined;
  });
}

function NewestSearch({ entry: { problem, newestRun }, activity }: { entry: ProjectEntry; activity?: string }) {
  if (problem) return <Badge tone="error">Cannot be read</Badge>;
  if (activity) return <Badge tone="info">{activity}</Badge>;
  if (!newestRun) return <span className="muted">No search yet</span>;
  const { tone, text } = markOf(newestRun);
  const { result, resumable } = newestRun;
  return (
    <>
      <Badge tone={tone}>{text}</Badge>
      <span className="muted clip">{result ? `χ² ${listOf(result.chi2)}` : resumable && 'Can be resumed'}</span>
    </>
  );
}

/** A project with a `namesake` is told from it by its folder. */
export function ProjectRow({ entry, namesake }: { entry: ProjectEntry; namesake: boolean }) {
  const { id, name, problem, inLibrary, newestRun } = entry;
  const [renaming, setRenaming] = useState(false);
  const activity = useActivity(id);
  const screen = activity ? 'run' : newestRun ? 'results' : 'setup';
  const folder = inLibrary ? namesake && `in ${baseName(entry.folder)}` : entry.folder;
  const disabled = problem !== undefined;
  return (
    <li className="project-row">
      <div className="grow">
        <a className="clip" href={hrefOf({ project: id, screen })}>
          {name}
        </a>
        <div className="muted small clip">{problem ?? contentsInWords(entry, folder)}</div>
      </div>
      <div className="row">
        <NewestSearch entry={entry} activity={activity} />
      </div>
      <span className="muted small">{moment(entry.modified)}</span>
      <Menu
        label={`Actions for ${name}`}
        items={[
          { label: 'Rename', icon: Pencil, disabled, run: () => setRenaming(true) },
          { label: 'Duplicate', icon: Copy, disabled, run: () => duplicateProject(entry, { results: true }) },
          entry.runs > 0 && {
            label: 'Copy the set-up only',
            icon: CopyMinus,
            disabled,
            run: () => duplicateProject(entry, { results: false }),
          },
          { label: 'Export the project', icon: Download, disabled, run: () => attempt(() => exportProject(id)) },
          host.info.kind === 'electron' && {
            label: 'Show the folder',
            icon: FolderOpen,
            run: () => attempt(() => host.reveal({ id })),
          },
          {
            label: inLibrary ? 'Move to the trash' : 'Take off the list',
            icon: Trash2,
            run: () => changeLibrary(() => deleteProject(entry)),
          },
        ]}
      />
      {renaming && <RenameDialog entry={entry} onClose={() => setRenaming(false)} />}
    </li>
  );
}
