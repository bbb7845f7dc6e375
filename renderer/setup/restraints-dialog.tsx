// Asks what to do with a file of contacts or cross-links, where the project has some already.
import { useCallback } from 'react';
import { baseName } from '../../core/formats/names';
import type { Condition } from '../../core/model/conditions';
import type { Project } from '../../core/model/settings';
import { counted } from '../../core/wording';
import { inFormWords } from '../forms/form-words';
import { edit, useDocument } from '../state/documents';
import { droppedOn, noteDropped, type Restraints } from '../state/dropped';
import { attempt } from '../state/toasts';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import { checkProject } from '../workers/inputs-client';
import { isOwnFile, storeContacts } from './contacts-file';
import { setRestraints } from './offer-restraints';

async function contactsIn(id: string, project: Project) {
  const checked = await checkProject(id, project);
  return {
    checked,
    conditions: checked.conditions,
    doubt: checked.problems.find(({ path, severity }) => path[0] === 'contacts' && severity !== 'note'),
  };
}

async function compare(id: string, project: Project, file: string) {
  const changed = structuredClone(project);
  setRestraints(changed, 'contacts', file);
  return { offered: await contactsIn(id, changed), present: await contactsIn(id, project) };
}

const distinct = (conditions: readonly Condition[]): Condition[] => [
  ...new Map(conditions.map((condition) => [JSON.stringify(condition), condition])).values(),
];

export function RestraintsDialog({ kind, file }: Restraints) {
  const { id, project } = useDocument();
  const { value, pending } = useAsync(
    useCallback(async () => (kind === 'contacts' ? compare(id, project, file) : undefined), [id, project, kind, file]),
  );
  const onClose = (): void => noteDropped(id, { restraints: droppedOn(id).restraints.slice(1) });
  const replace = (): void => {
    onClose();
    edit(id, (draft) => setRestraints(draft, kind, file));
  };
  const [present, offered] = [value?.present.conditions ?? [], value?.offered.conditions ?? []];
  const doubt = value?.offered.doubt;
  const join = (): Promise<void> =>
    attempt(async () => {
      const contacts = await storeContacts(id, distinct([...present, ...offered]), value!.present.checked);
      onClose();
      edit(id, (draft) => (draft.contacts = contacts));
    });
  const canJoin = !pending && present.length > 0 && offered.length > 0;
  const noun = kind === 'contacts' ? 'contacts' : 'cross-links';
  const old = project[kind]?.file;
  const source = old !== undefined && isOwnFile(old) ? `from ${baseName(old)}` : 'as edited here';
  const amount = (conditions: readonly Condition[]): string =>
    conditions.length > 0 ? counted(conditions.length, 'contact') : noun;
  return (
    <Dialog
      title={`Replace the ${noun}?`}
      onClose={onClose}
      action={{ label: 'Replace them', run: replace }}
      alternative={kind === 'contacts' ? { label: 'Use both', run: join, disabled: !canJoin } : undefined}
    >
      <p className="wraps">
        The project already has {amount(present)}, {source}. The new file, {baseName(file)}, holds {amount(offered)}
        {offered.length === 0 && ' too'}.
      </p>
      {kind === 'crossLinks' && (
        <p className="muted">A project has one table. To use both, join their rows in one file.</p>
      )}
      {pending && <Spinner label="Reading…" />}
      {doubt && <Notice tone="warning">{inFormWords(doubt)}</Notice>}
    </Dialog>
  );
}
