// A note that several curves or subunits have alike, shown once for all.
import { useContext, useState } from 'react';
import type { Diagnostic } from '../../core/model/diagnostics';
import { counted } from '../../core/wording';
import { inFormWords } from '../forms/form-words';
import { Problems } from '../forms/problems';
import { setValue } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { Notice } from '../ui/feedback';
import { alikeNotes } from './series';

function SeriesNote({ notes }: { notes: readonly Diagnostic[] }) {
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

/** The folded notes of a list, and the problems that are left for its items to show. */
export function useFoldedNotes(list: 'curves' | 'subunits') {
  const problems = useContext(Problems);
  const alike = alikeNotes(problems, list);
  const taken = new Set(alike.flat());
  return {
    folded: alike.map((notes) => <SeriesNote key={`${notes[0].code} ${notes[0].path}`} notes={notes} />),
    others: problems.filter((problem) => !taken.has(problem)),
  };
}
