// Whether what was worked out for one version of a project still holds for another.
import type { Project } from '../../core/model/settings';
import { allLoaded, type Checked, type LoadedSubunit } from '../workers/inputs-client';

export const bodiesOf = ({ symmetry, subunits }: Project): string =>
  JSON.stringify([symmetry, subunits.map((one) => [one.file, one.models, one.residues, one.symmetry])]);

/** Whether poses, residues and mates mean the same in both. */
const sameBodies = (a: Project, b: Project): boolean => bodiesOf(a) === bodiesOf(b);

export const sameContacts = (a: Project, b: Project): boolean =>
  sameBodies(a, b) && JSON.stringify([a.contacts, a.links]) === JSON.stringify([b.contacts, b.links]);

/** The subunits by which contacts can be edited: none while any is unread, has changed since, or the contacts have an error. */
export function contactBodies(
  { subunits, problems, project: checked }: Checked,
  project: Project,
): readonly LoadedSubunit[] | undefined {
  const faulty = problems.some(({ path, severity }) => path[0] === 'contacts' && severity === 'error');
  return allLoaded(subunits) && sameContacts(checked, project) && !faulty ? subunits : undefined;
}
