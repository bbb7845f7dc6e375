// Cuts a project's structures as the user says: by flexible residues, or by rigid parts.
import type { NamedBytes } from '../formats/names';
import type { RigidParts } from '../formats/rigid-parts';
import { noteOf, type Diagnostic } from '../model/diagnostics';
import type { Project } from '../model/settings';
import type { ReadFile } from '../run/load/file-cache';
import { loadSubunitFile } from '../run/load/load-subunit';
import { applyEdit, type Edit } from './edits';
import { rangesFrom } from './flexible-ranges';

interface Stated {
  /** The file or flag that says so. */
  readonly source: string;
  readonly parts: RigidParts;
}

export async function editsFor(
  project: Project,
  { source, parts }: Stated,
  read: ReadFile,
): Promise<Extract<Edit, { kind: 'domains' }>[]> {
  const files = [];
  for (const [file, settings] of new Map(project.subunits.map((one) => [one.file, one])))
    files.push({ file, structure: (await loadSubunitFile(file, settings, read)).structure });
  return rangesFrom(parts, files, source).map((own) => ({ kind: 'domains', ...own }));
}

/** `held`, which `read` must look in, gains the contacts file if that has to follow. */
export async function withStatedParts(
  given: Project,
  stated: Stated,
  read: ReadFile,
  held: NamedBytes[],
  remarks: Diagnostic[],
): Promise<Project> {
  let project = given;
  for (const [k, edit] of (await editsFor(given, stated, read)).entries()) {
    const { project: edited, contacts } = await applyEdit(project, edit, read);
    const file = `contacts-after-cut-${k + 1}.cnd`;
    if (contacts) held.push({ name: file, bytes: new TextEncoder().encode(contacts) });
    project =
      contacts === undefined ? edited : { ...edited, contacts: contacts ? { file, numbering: 'current' } : undefined };
    remarks.push(noteOf('parts-stated', { file: edit.file, source: stated.source, ranges: [...edit.ranges] }));
  }
  return project;
}
