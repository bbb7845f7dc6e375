// A project has one file of contacts and one of cross-links. Another takes its place only once the user agrees.
import { projectSchema, type Project } from '../../core/model/settings';
import { droppedOn, noteDropped, type Restraints } from '../state/dropped';

export function setRestraints(draft: Project, kind: Restraints['kind'], file: string): void {
  if (kind === 'contacts') draft.contacts = { file, numbering: 'current' };
  else draft.crossLinks = projectSchema.shape.crossLinks.parse({ ...draft.crossLinks, file, proteins: undefined });
}

export function offerRestraints(id: string, draft: Project, kind: Restraints['kind'], file: string): void {
  if (!draft[kind]) setRestraints(draft, kind, file);
  else if (draft[kind].file !== file) noteDropped(id, { restraints: [...droppedOn(id).restraints, { kind, file }] });
}
