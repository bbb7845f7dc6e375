// The chosen model or state in 3D, with others laid over it. It is drawn from the search's own files.
import { FileQuestion } from 'lucide-react';
import { useCallback, useMemo } from 'react';
import { subunitName } from '../../core/formats/names';
import type { ModelSummary } from '../../core/formats/project/summary';
import { rotationFromEuler } from '../../core/maths/pose';
import type { LinkTraces } from '../../core/model/flexible/link-traces';
import { hasFlexibleParts } from '../../core/model/settings';
import { GLYCAN } from '../../core/report/colours';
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
async function builtLinks(result: Result, file: string): Promise<LinkTraces | undefined> {
  if (!hasFlexibleParts(result.summary.project)) return undefined;
  const built = readTraces(await readRunText(result, file), file);
  const [chains, glycans] = [BUILT, GLYCAN].map((kind) =>
    built.filter(({ subunit }) => subunit === kind).map(({ points }) => points),
  );
  return { chains, glycans };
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
  const built = useAsync(useCallback(() => builtLinks(result, file), [result, file]));
  const links = built.pending ? undefined : built.value;
  const scene = useMemo(() => {
    const others = superposed.filter((i) => i !== chosen).map((i) => arrangementOf(models[i]));
    const contacts = contactsAmong(subunits, symmetry, { contacts: [], ...models[chosen] });
    return buildScene(subunits, symmetry, { ...arrangementOf(models[chosen]), contacts, ...links }, others);
  }, [subunits, symmetry, models, chosen, superposed, links]);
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
