// The chosen model or state in 3D, with others laid over it. It is drawn from the search's own files.
import { FileQuestion } from 'lucide-react';
import { useCallback, useMemo } from 'react';
import { subunitName } from '../../core/formats/names';
import type { ModelSummary } from '../../core/formats/project/summary';
import { rotationFromEuler } from '../../core/maths/pose';
import type { Vec3 } from '../../core/maths/vectors';
import { BUILT, readTraces } from '../../core/report/model-trace';
import { contactsAmong, posesOf } from '../../core/report/stored-bodies';
import { listed } from '../../core/wording';
import { attempt } from '../state/toasts';
import { Placeholder, Spinner } from '../ui/feedback';
import { saveAs } from '../ui/files';
import { Card } from '../ui/layout';
import { useAsync } from '../ui/use-async';
import { buildScene, type Arrangement, type Molecule } from '../viewer/scene';
import { Viewer } from '../viewer/viewer';
import { quickWork } from '../workers/inputs-client';
import { exportName } from './exports';
import type { Placed } from './rerun';
import { readRunText, type Result } from './run-files';

/** A state of an ensemble has no superposition, and no contacts. */
type Shown = Placed & Partial<Pick<ModelSummary, 'superposition' | 'contacts'>>;

export interface ModelViewProps {
  result: Result;
  noun: 'Model' | 'State';
  models: readonly Shown[];
  chosen: number;
  superposed: readonly number[];
}

export function arrangementOf(model: Shown): Arrangement {
  const { superposition } = model;
  return {
    poses: posesOf(model),
    motion: superposition && { rotation: rotationFromEuler(superposition.euler), position: superposition.shift },
  };
}

/** Only the written file has the residues that were built. */
async function builtChains(result: Result, file: string): Promise<Vec3[][]> {
  if (!result.summary.project.links?.length) return [];
  return readTraces(await readRunText(result, file), file).flatMap(({ subunit, points }) =>
    subunit === BUILT ? [points] : [],
  );
}

function Models({
  result,
  noun,
  models,
  chosen,
  superposed,
  subunits,
}: ModelViewProps & { subunits: readonly Molecule[] }) {
  const { project } = result.summary;
  const { symmetry } = project;
  const { file } = models[chosen];
  const built = useAsync(useCallback(() => builtChains(result, file), [result, file]));
  const chains = built.pending || !built.value?.length ? undefined : built.value;
  const scene = useMemo(() => {
    const others = superposed.filter((i) => i !== chosen).map((i) => arrangementOf(models[i]));
    const contacts = contactsAmong(subunits, symmetry, { contacts: [], ...models[chosen] });
    return buildScene(subunits, symmetry, { ...arrangementOf(models[chosen]), contacts, chains }, others);
  }, [subunits, symmetry, models, chosen, superposed, chains]);
  const save = (png: Promise<Blob>) =>
    attempt(async () => saveAs(exportName(result, `${noun.toLowerCase()}-${chosen + 1}.png`), await png));
  return (
    <Viewer
      label={`${noun} ${chosen + 1}`}
      molecules={subunits}
      scene={scene}
      onPicture={save}
      names={project.subunits.map(subunitName)}
    />
  );
}

export function overlayNote({ superposed, chosen, noun }: ModelViewProps): string | false {
  const others = superposed.filter((i) => i !== chosen).toSorted((a, b) => a - b);
  return (
    others.length > 0 &&
    `Overlaid, greyed: ${noun.toLowerCase()}${others.length > 1 ? 's' : ''} ${listed(others.map((i) => i + 1))}`
  );
}

export function ModelView(props: ModelViewProps) {
  const { result } = props;
  const { value: subunits, error } = useAsync(useCallback(() => quickWork((it) => it.molecules(result)), [result]));
  return (
    <Card title={`${props.noun} ${props.chosen + 1}`} className="model-view" note={overlayNote(props)}>
      {subunits ? (
        <Models {...props} subunits={subunits} />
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
