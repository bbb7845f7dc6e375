// The table of cross-links: its reagent, and how many of its rows restrain the search.
import { Trash2 } from 'lucide-react';
import { baseName } from '../../core/formats/names';
import type { ContactResult } from '../../core/formats/project/summary';
import { CROSS_LINKERS } from '../../core/model/cross-links/cross-linkers';
import { counted } from '../../core/wording';
import { Field } from '../forms/field';
import { ProblemsAt } from '../forms/problems';
import { edit, useDocument } from '../state/documents';
import { IconButton } from '../ui/button';

export function CrossLinks({ distances }: { distances?: readonly ContactResult[] }) {
  const { id, project } = useDocument();
  if (!project.crossLinks) return null;
  const { file, linker } = project.crossLinks;
  const used = distances?.filter(({ crossLink }) => crossLink);
  // The table may name reagents of its own.
  const reaches = new Set(used?.length ? used.map(({ limit }) => limit) : [CROSS_LINKERS[linker].reach]);
  return (
    <div className="item" role="group" aria-label="Cross-links">
      <div className="row">
        <h3 className="clip">{baseName(file)}</h3>
        <span className="grow clip muted small">
          {used &&
            `${counted(used.length, 'cross-link')} between bodies · ${used.filter(({ met }) => met).length} met at the start`}
        </span>
        <IconButton
          icon={Trash2}
          label="Remove the cross-links"
          onClick={() => edit(id, (draft) => delete draft.crossLinks)}
        />
      </div>
      <ProblemsAt path={['crossLinks', 'file']} />
      <div className="fields">
        <Field path={['crossLinks', 'linker']} />
        <Field path={['crossLinks', 'limit']} placeholder={[...reaches].join(', ')} />
      </div>
    </div>
  );
}
