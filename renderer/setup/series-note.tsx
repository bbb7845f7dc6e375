// A note that several curves or subunits have alike, shown once for all.
import { useState } from 'react';
import type { Diagnostic } from '../../core/model/diagnostics';
import { counted } from '../../core/wording';
import { inFormWords } from '../forms/form-words';
import { setValue } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { Notice } from '../ui/feedback';

export function SeriesNote({ notes }: { notes: readonly Diagnostic[] }) {
  const { id } = useDocument();
  const [open, setOpen] = useState(false);
  const fixed = notes.filter(({ fix }) => fix !== undefined);
  const follow = (): void => edit(id, (draft) => fixed.forEach(({ path, fix }) => setValue(draft, path, fix)));
  return (
    <Notice tone="info" inline>
      {inFormWords(notes[0])}{' '}
      <button type="button" className="link" aria-expanded={open} onClick={() => setOpen(!open)}>
        Likewise for {counted(notes.length - 1, notes[0].path[0] === 'curves' ? 'more curve' : 'more subunit')}
      </button>
      {fixed.length > 0 && (
        <>
          {' · '}
          <button type="button" className="link" onClick={follow}>
            Set it for all {fixed.length}
          </button>
        </>
      )}
      {open && notes.slice(1).map((note, i) => <p key={i}>{inFormWords(note)}</p>)}
    </Notice>
  );
}
