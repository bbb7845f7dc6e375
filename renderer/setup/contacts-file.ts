// The project's contacts file, as the app writes it. Each edit makes a new file, so undo and past runs keep theirs.
import { formatContacts } from '../../core/formats/atsas/contacts-numbering';
import { pointGroup } from '../../core/maths/point-groups';
import type { Condition } from '../../core/model/conditions';
import type { Project } from '../../core/model/settings';
import { host } from '../state/host';
import type { Checked, LoadedSubunit } from '../workers/inputs-client';

/** Whether the user gave it, and the app did not write it. */
export const isOwnFile = (path: string): boolean => !/(^|\/)contacts-[0-9a-f]{10}\.cnd$/.test(path);

/** In the current numbering. All the subunits must have been read. */
export function contactsText(conditions: readonly Condition[], { project, subunits, links }: Checked): string {
  const parts = { subunits: subunits as readonly LoadedSubunit[], links };
  const [mates, own] = [pointGroup(project.symmetry).operations.length, parts.subunits.map((subunit) => subunit.mates)];
  return conditions.length > 0
    ? formatContacts(conditions, { residues: [], mates, own, numbering: 'current', parts })
    : '';
}

/** Gives the setting that names it. */
export async function storeContactsText(id: string, text: string): Promise<Project['contacts']> {
  if (text === '') return undefined;
  const bytes = new TextEncoder().encode(text);
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes), 0, 5);
  const name = `contacts-${Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')}.cnd`;
  const [file] = await host.addInputs({ id, files: [{ name, bytes }] });
  return { file, numbering: 'current' };
}

export const storeContacts = (
  id: string,
  conditions: readonly Condition[],
  checked: Checked,
): Promise<Project['contacts']> => storeContactsText(id, contactsText(conditions, checked));
