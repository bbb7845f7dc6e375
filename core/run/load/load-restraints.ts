// A project's contacts and cross-links, as conditions on its residues.
import { parseContacts } from '../../formats/atsas/contacts';
import { resolveContacts } from '../../formats/atsas/contacts-numbering';
import { parseCrossLinks } from '../../formats/cross-links';
import { decodeText } from '../../formats/text';
import { pointGroup } from '../../maths/point-groups';
import type { Condition } from '../../model/conditions';
import { attempt, beside, warningOf, type Diagnostic } from '../../model/diagnostics';
import type { Project } from '../../model/settings';
import type { Parser } from './file-cache';
import { resolveCrossLinks, type ResolvedTable } from './load-cross-links';
import type { Molecules } from './load-molecules';

export interface Restraints {
  /** Those of the contacts file. */
  readonly conditions: readonly Condition[];
  readonly crossLinks?: ResolvedTable;
}

async function checkContacts(
  { contacts, symmetry }: Project,
  parts: Molecules | undefined,
  parser: Parser,
  problems: Diagnostic[],
): Promise<Condition[]> {
  if (!contacts) return [];
  const [{ file, numbering }, path] = [contacts, ['contacts', 'file']];
  const resolved = await attempt(problems, { path, file }, async () => {
    const written = await parser(`contacts ${file}`, async (read) =>
      parseContacts(decodeText(await read(file), file), file),
    );
    if (!parts) return undefined;
    const residues = parts.subunits.map(({ structure }) => structure.trace.length);
    const own = parts.subunits.map(({ mates }) => mates);
    return resolveContacts(
      written,
      { residues, mates: pointGroup(symmetry).operations.length, own, numbering, parts },
      file,
    );
  });
  problems.push(...beside(path, resolved?.diagnostics ?? []));
  return resolved?.conditions ?? [];
}

async function checkCrossLinks(
  project: Project,
  parts: Molecules | undefined,
  parser: Parser,
  problems: Diagnostic[],
): Promise<ResolvedTable | undefined> {
  if (!project.crossLinks) return undefined;
  const [{ file }, path] = [project.crossLinks, ['crossLinks', 'file']];
  const found: Diagnostic[] = [];
  const resolved = await attempt(problems, { path, file }, async () => {
    const written = await parser(`cross-links ${file}`, async (read) =>
      parseCrossLinks(decodeText(await read(file), file), file),
    );
    problems.push(...beside(path, written.diagnostics));
    return parts && resolveCrossLinks(project, parts, written.links, found);
  });
  problems.push(...beside(path, found));
  return resolved;
}

/** Without `parts`, the files are only read. */
export async function loadRestraints(
  project: Project,
  parts: Molecules | undefined,
  parser: Parser,
  problems: Diagnostic[],
): Promise<Restraints> {
  const conditions = await checkContacts(project, parts, parser, problems);
  const crossLinks = await checkCrossLinks(project, parts, parser, problems);
  for (const [i, text] of (project.editWarnings ?? []).entries())
    problems.push(warningOf('edit-warning', { path: ['editWarnings', i], text }));
  return { conditions, crossLinks };
}
