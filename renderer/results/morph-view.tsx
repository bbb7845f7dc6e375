// A refined structure in 3D, at any point of the way from its start. Each of its models has a shape of its own.
import { FileQuestion } from 'lucide-react';
import { useCallback, useMemo, useState } from 'react';
import { nameOfStart } from '../../core/formats/project/refinement-table';
import { attempt } from '../state/toasts';
import { Placeholder, Spinner } from '../ui/feedback';
import { saveAs } from '../ui/files';
import { Card } from '../ui/layout';
import { useAsync } from '../ui/use-async';
import { buildScene, moleculeOf, type Molecule, type Scene } from '../viewer/scene';
import { Viewer } from '../viewer/viewer';
import { quickWork } from '../workers/inputs-client';
import { exportName } from './exports';
import { arrangementOf, overlayNote, type ModelViewProps } from './model-view';

const STEPS = 10;

/** Along straight lines, which shows the motion and is no path that the molecule could take. */
function between(start: Molecule, end: Molecule, share: number): Molecule {
  const xyz = start.structure.xyz.map((value, k) => value + share * (end.structure.xyz[k] - value));
  return share === 1 ? end : moleculeOf({ ...end, structure: { ...end.structure, xyz } });
}

export function MorphView(props: ModelViewProps) {
  const { result, chosen, superposed } = props;
  const { models } = result.summary;
  const [step, setStep] = useState(STEPS);
  const { value: conformers, error } = useAsync(
    useCallback(
      () => Promise.all(result.summary.models.map((_, k) => quickWork((it) => it.conformers(result, k)))),
      [result],
    ),
  );
  const shown = useMemo(() => {
    if (!conformers) return undefined;
    const order = [chosen, ...superposed.filter((k) => k !== chosen)];
    const molecules = order.map((k) => between(conformers[k][1], conformers[k][0], k === chosen ? step / STEPS : 1));
    const bodies = order.map((k, i): Scene['bodies'][number] => {
      const [body] = buildScene([molecules[i]], 'P1', arrangementOf(models[k])).bodies;
      return i === 0 ? body : { ...body, copies: [], ghosts: body.copies };
    });
    return { molecules, scene: { bodies, axes: [], links: [], chains: [] } };
  }, [conformers, models, chosen, superposed, step]);
  const start = models[chosen].start!;
  const save = (png: Promise<Blob>) =>
    attempt(async () => saveAs(exportName(result, `model-${chosen + 1}.png`), await png));
  const slider = start.rmsd > 0 && (
    <label className="row morph muted small">
      Start
      <input
        type="range"
        aria-label="From the start to the refined model"
        min={0}
        max={STEPS}
        value={step}
        onChange={({ target }) => setStep(+target.value)}
      />
      Refined
    </label>
  );
  return (
    <Card title={`Model ${chosen + 1}`} className="model-view" note={overlayNote(props)} tools={slider}>
      {shown ? (
        <Viewer
          label={`Model ${chosen + 1}`}
          {...shown}
          names={[`From ${nameOfStart(start)}`]}
          onPicture={save}
          steady
        />
      ) : error ? (
        <Placeholder icon={FileQuestion} title="The models of this search cannot be drawn">
          {error}
        </Placeholder>
      ) : (
        <Spinner cover label="Reading the models…" />
      )}
    </Card>
  );
}
