// Deleted projects, to be brought back or deleted for good. One from outside the library can only be forgotten.
import { useState } from 'react';
import type { TrashEntry } from '../../core/api/types';
import { baseName } from '../../core/formats/names';
import { host } from '../state/host';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { moment } from '../ui/format';
import { changeLibrary } from './actions';
import { contentsInWords } from './contents';

const describe = (entry: TrashEntry): string =>
  contentsInWords(entry, entry.inLibrary ? `was in ${baseName(entry.folder)}` : `still in ${entry.folder}`);

function PurgeDialog({ entry, onClose }: { entry: TrashEntry; onClose(): void }) {
  const { name, ticket, inLibrary, folder } = entry;
  const run = (): void => {
    onClose();
    void changeLibrary(() => host.purgeProject({ ticket }));
  };
  if (!inLibrary) {
    return (
      <Dialog title={`Forget “${name}”?`} onClose={onClose} action={{ label: 'Forget it', run }}>
        <p className="wraps">
          It only leaves this list. No file is deleted: the project and its results stay in {folder}
        </p>
      </Dialog>
    );
  }
  return (
    <Dialog
      title={`Delete “${name}” for good?`}
      onClose={onClose}
      action={{ label: 'Delete for good', run, danger: true }}
    >
      <p className="muted small clip">{describe(entry)}</p>
      <p>Its settings, its copies of your files and all its results will be gone. This cannot be undone.</p>
    </Dialog>
  );
}

export function TrashDialog({ trash, onClose }: { trash: readonly TrashEntry[]; onClose(): void }) {
  const [chosen, setChosen] = useState<TrashEntry>();
  if (chosen) return <PurgeDialog entry={chosen} onClose={() => setChosen(undefined)} />;
  return (
    <Dialog title="Trash" onClose={onClose} size="wide">
      {trash.length === 0 && <p className="muted">The trash is empty.</p>}
      {trash.map((entry) => (
        <div key={entry.ticket} className="trash-row" role="group" aria-label={entry.name}>
          <div>
            <div className="row">
              <strong className="clip">{entry.name}</strong>
              <span className="muted small">{moment(entry.deleted)}</span>
            </div>
            <div className="muted small wraps" title={entry.description}>
              {describe(entry)}
            </div>
          </div>
          <Button onClick={() => changeLibrary(() => host.restoreProject({ ticket: entry.ticket }))}>Restore</Button>
          <Button look="quiet" onClick={() => setChosen(entry)}>
            {entry.inLibrary ? 'Delete for good…' : 'Forget…'}
          </Button>
        </div>
      ))}
    </Dialog>
  );
}
