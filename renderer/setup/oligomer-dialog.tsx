// Queues a quick search in the present symmetry, and in each that the mass of the sample allows.
import { useCallback, useState } from 'react';
import { byCopies, copiesUnder, inSymmetry } from '../../core/analysis/oligomers';
import { SYMMETRIES } from '../../core/maths/point-groups';
import { listed, rounded } from '../../core/wording';
import { optionName } from '../forms/option-names';
import { enqueue } from '../run/queue';
import { useDocument } from '../state/documents';
import { Checkbox, Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import { quickWork, sourceOf } from '../workers/inputs-client';

export function OligomerDialog({ onClose }: { onClose(): void }) {
  const { id, project } = useDocument();
  const { value, error, pending } = useAsync(
    useCallback(() => quickWork((service) => service.oligomers(sourceOf(id), project)), [id, project]),
  );
  const [changes, setChanges] = useState<Record<string, boolean>>({});
  const proposed = value?.proposed;
  const offered = byCopies([project.symmetry, ...(proposed?.compared ?? []), ...Object.keys(changes)]);
  const chosen = offered.filter((symmetry) => changes[symmetry] ?? true);
  const others = SYMMETRIES.filter((name) => !offered.includes(name)).map(
    (name) => [name, optionName('symmetry', name)] as const,
  );
  const start = (): void => {
    onClose();
    for (const symmetry of chosen) enqueue(id, inSymmetry(project, symmetry), { compares: true });
  };
  const label = chosen.length > 1 ? `Compare ${chosen.length} symmetries` : 'Compare';
  return (
    <Dialog
      title="Which oligomer?"
      onClose={onClose}
      action={{ label, run: start, disabled: pending || !!error || chosen.length < 2 }}
    >
      {pending && <Spinner label="Estimating the mass…" />}
      {error && <Notice tone="warning">{error}</Notice>}
      {value?.obstacle && <Notice tone="info">{value.obstacle}</Notice>}
      {proposed && (
        <p className="muted">
          The curve shows about {rounded(proposed.massKDa, 2)} kDa, and one copy of your subunits has{' '}
          {proposed.unitKDa.toFixed(0)} kDa. That allows {listed(proposed.symmetries)}. Each symmetry below gets a quick
          search, and the results compare them with the present one.
        </p>
      )}
      {value && (
        <div className="stack tight">
          {offered.map((symmetry) => (
            <div className="row" key={symmetry}>
              <Checkbox
                checked={chosen.includes(symmetry)}
                disabled={symmetry === project.symmetry}
                onChange={(on) => setChanges({ ...changes, [symmetry]: on })}
              >
                {optionName('symmetry', symmetry)}
              </Checkbox>
              <span className="grow muted">{symmetry === project.symmetry && 'The present one'}</span>
              {proposed && <span className="muted">{(copiesUnder(symmetry) * proposed.unitKDa).toFixed(0)} kDa</span>}
            </div>
          ))}
          <Select
            aria-label="Another symmetry"
            options={[['', 'Add another symmetry…'], ...others]}
            value=""
            onChange={(symmetry) => setChanges({ ...changes, [symmetry]: true })}
          />
        </div>
      )}
    </Dialog>
  );
}
