// The starting assembly in 3D, above its present fit.
import { Boxes, ChartSpline } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { ContactResult } from '../../core/formats/project/summary';
import { CurveChoice, shownCurve } from '../plots/curve-choice';
import { FitsPlot } from '../plots/fits-plot';
import { Placeholder, Spinner } from '../ui/feedback';
import { Card } from '../ui/layout';
import { buildScene } from '../viewer/scene';
import { Viewer } from '../viewer/viewer';
import { allLoaded, type Checked, type LoadedSubunit, type Preview } from '../workers/inputs-client';
import type { Following } from './use-following';

interface AssemblyProps {
  subunits: readonly LoadedSubunit[];
  symmetry: string;
  contacts?: readonly ContactResult[];
  chains?: Preview['chains'];
  glycans?: Preview['glycans'];
}

function Assembly({ subunits, symmetry, contacts, chains, glycans }: AssemblyProps) {
  const scene = useMemo(
    () => buildScene(subunits, symmetry, { poses: subunits.map(({ start }) => start), contacts, chains, glycans }),
    [subunits, symmetry, contacts, chains, glycans],
  );
  return (
    <Viewer label="The starting assembly" molecules={subunits} scene={scene} names={subunits.map(({ name }) => name)} />
  );
}

/** Above this cross penalty, the overlap is plain to see. */
const OVERLAPPING = 1;

/** `preview` must be of the same bodies as `checked`. */
export function StartAssembly({ checked, preview }: { checked?: Checked; preview?: Preview }) {
  const note = 'Subunits may overlap here: the search parts them';
  const subunits = checked && allLoaded(checked.subunits) ? checked.subunits : undefined;
  return (
    <Card title="Starting assembly" note={preview && preview.penalties.cross > OVERLAPPING && note}>
      {subunits ? (
        <Assembly
          subunits={subunits}
          symmetry={checked!.project.symmetry}
          contacts={preview?.contacts}
          chains={preview?.chains.length ? preview.chains : undefined}
          glycans={preview?.glycans}
        />
      ) : checked ? (
        <Placeholder icon={Boxes} title="No assembly yet">
          {checked.project.subunits.length === 0
            ? 'Your subunits will show here.'
            : 'It shows once every structure can be read.'}
        </Placeholder>
      ) : (
        <Spinner cover label="Reading the files…" />
      )}
    </Card>
  );
}

export function StartFit({ preview: { value, error, stale } }: { preview: Following<Preview | undefined> }) {
  const [chosen, setChosen] = useState<number>();
  if (!value) {
    return (
      <Card title="Fit at the start">
        {stale ? (
          <Spinner cover label="Computing…" />
        ) : (
          <Placeholder icon={ChartSpline} title="No fit yet">
            {error ?? 'It shows once the subunits and curves are in order.'}
          </Placeholder>
        )}
      </Card>
    );
  }
  const curve = shownCurve(value.curves, chosen);
  const tools = (
    <>
      {stale && <Spinner label="Updating" />}
      <CurveChoice curves={value.curves} chi2={value.chi2} value={curve} onChange={setChosen} />
    </>
  );
  return (
    <Card title="Fit at the start" tools={tools}>
      <FitsPlot of="the starting assembly" curves={value.curves} fits={value.fits} chosen={curve} mostPoints={250} />
    </Card>
  );
}
