// The project's contacts file, as the app writes it. Each edit makes a new file, so undo and past runs keep theirs.
import { formatContacts, type ContactsFrame } from '../../core/formats/atsas/contacts-numbering';
import { pointGroup } from '../../core/maths/point-groups';
import { matesUnder } from '../../core/model/assembly';
import type { Condition } from '../../core/model/conditions';
import type { Project, SubunitSettings } from '../../core/model/settings';
import { host } from '../state/host';

/** The user's own file is always read as it is written. One that the app wrote follows the subunits. */
export const isOwnFile = (path: string): boolean => !/(^|\/)contacts-[0-9a-f]{10}\.cnd$/.test(path);

type Bodies = Pick<Project, 'symmetry'> & { readonly subunits: readonly Pick<SubunitSettings, 'symmetry'>[] };

/** In the current numbering, where only the mates of each subunit matter. */
export function contactsText(conditions: readonly Condition[], { symmetry, subunits }: Bodies): string {
  const group = pointGroup(symmetry);
  const own = subunits.map((subunit) => matesUnder(group, subunit.symmetry));
  const frame: ContactsFrame = { residues: [], mates: group.operations.length, own, numbering: 'current' };
  return formatContacts(conditions, frame);
}

/** Stores the conditions, and gives the setting that names them. */
export async function storeContacts(
  id: string,
  conditions: readonly Condition[],
  bodies: Bodies,
): Promise<Project['contacts']> {
  if (conditions.length === 0) return undefined;
  const bytes = new TextEncoder().encode(contactsText(conditions, bodies));
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes), 0, 5);
  const name = `contacts-${Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')}.cnd`;
  const [file] = await host.addInputs({ id, files: [{ name, bytes }] });
  return { file, numbering: 'current' };
}
