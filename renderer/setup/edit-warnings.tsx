// What edits could not keep. Each stays with the project until the user has seen it off.
import { X } from 'lucide-react';
import { fieldId } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { IconButton } from '../ui/button';
import { Notice } from '../ui/feedback';

export function EditWarnings() {
  const { id, project } = useDocument();
  if (!project.editWarnings?.length) return null;
  const dismiss = (
    <IconButton
      icon={X}
      label="Dismiss what the edits removed"
      onClick={() => edit(id, (draft) => delete draft.editWarnings)}
    />
  );
  return (
    <div className="card-body" id={`problem-${fieldId(['editWarnings'])}`}>
      <Notice tone="warning" actions={dismiss}>
        {project.editWarnings.map((text, i) => (
          <p key={i}>{text}</p>
        ))}
      </Notice>
    </div>
  );
}
