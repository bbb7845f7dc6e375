// Changes to the subunits, the links or the symmetry, each one step of undo, with all that names a residue kept true.
import { baseName } from '../../core/formats/names';
import { withPaths } from '../../core/formats/project/named-files';
import type { Project } from '../../core/model/settings';
import type { Edit } from '../../core/setup/edits';
import { documentOf, edit, editAndTell } from '../state/documents';
import { host } from '../state/host';
import { attempt, type Toast } from '../state/toasts';
import { quickWork, sourceOf } from '../workers/inputs-client';
import { isOwnFile, storeContactsText } from './contacts-file';

/** Each edit is worked out from the project as the one before it left it. */
let queue = Promise.resolve();

async function apply(id: string, change: Edit, done?: string): Promise<void> {
  const { project } = documentOf(id);
  const edited = await quickWork((service) => service.applyEdit(sourceOf(id), project, change));
  const paths = edited.files.length > 0 ? await host.addInputs({ id, files: [...edited.files] }) : [];
  const own = edited.contacts && project.contacts && isOwnFile(project.contacts.file) ? project.contacts : undefined;
  // A project starts in P1, so a file that was dropped on it was written for the symmetry that is then chosen.
  const staysAsWritten = own && change.kind === 'symmetry' && project.symmetry === 'P1';
  const contacts =
    edited.contacts === undefined || staysAsWritten ? project.contacts : await storeContactsText(id, edited.contacts);
  if (documentOf(id).project !== project) return apply(id, change, done);
  const stored = withPaths(
    edited.project,
    (path) => paths[edited.files.findIndex(({ name }) => name === path)] ?? path,
  );
  const update = (draft: Project): unknown => Object.assign(draft, stored, { contacts });

  const ofOwn =
    own &&
    (staysAsWritten
      ? `${baseName(own.file)} now counts the mates of ${change.symmetry} too. Check that the contacts join what you mean.`
      : `The contacts of ${baseName(own.file)} were renumbered, so that they stay on their residues.`);
  const text = [done, ...edited.lost.slice(0, 2), ...edited.notes, ofOwn].filter(Boolean).join(' ');
  // The user may be arranging the subunits to suit their file.
  const asWritten = own &&
    !staysAsWritten && { label: 'Read it as written', run: () => edit(id, (draft) => (draft.contacts = own)) };
  const tone: Toast['tone'] = edited.lost.length > 0 ? 'warning' : done ? 'good' : 'info';
  if (text)
    editAndTell(id, update, {
      tone,
      text,
      ...(asWritten && ['swap', 'symmetry'].includes(change.kind) && { action: asWritten }),
    });
  else edit(id, update);
}

/** `done` is said once it is made. */
export const restructure = (id: string, change: Edit, done?: string): Promise<void> =>
  (queue = queue.then(() => attempt(() => apply(id, change, done))));

export const setSymmetry = (id: string, symmetry: string): Promise<void> =>
  restructure(id, { kind: 'symmetry', symmetry });
