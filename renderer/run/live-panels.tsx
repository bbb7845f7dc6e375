// The panels that follow a run: the best model, the course of the search, its pool and the present fit.
import { useCallback, useMemo, useState } from 'react';
import type { HistoryPoint } from '../../core/formats/project/summary';
import type { Leader, Progress } from '../../core/run/events';
import { CurveChoice, shownCurve } from '../plots/curve-choice';
import type { Palette } from '../plots/figure';
import { FitsPlot } from '../plots/fits-plot';
import { HistoryPlot } from '../plots/history-plot';
import { Plot } from '../plots/plot';
import { histogramFigure } from '../plots/sample-figures';
import { Card } from '../ui/layout';
import { useThrottled } from '../ui/use-throttled';
import { buildScene } from '../viewer/scene';
import { Viewer } from '../viewer/viewer';
import type { RunSubject } from '../workers/run-worker';

const PLOT_MS = 1000;
const MODEL_MS = 500;
/** So many already touch in a live panel, and each makes the whole page a little slower to answer. */
const LIVE_POINTS = 100;

export function LiveModel(props: {
  subject: RunSubject;
  symmetry: string;
  model: Pick<Leader, 'poses' | 'chains' | 'glycans'>;
}) {
  const { subject, symmetry } = props;
  // The same poses come again and again while the best model stands, and need no new picture.
  const model = useThrottled(
    JSON.stringify({ poses: props.model.poses, chains: props.model.chains, glycans: props.model.glycans }),
    MODEL_MS,
  );
  const scene = useMemo(() => buildScene(subject.molecules, symmetry, JSON.parse(model)), [subject, symmetry, model]);
  return (
    <Viewer label="The best model so far" molecules={subject.molecules} scene={scene} live names={subject.names} />
  );
}

export function LiveHistory({ history }: { history: readonly HistoryPoint[] }) {
  return <HistoryPlot history={useThrottled(history, PLOT_MS)} />;
}

export function LiveFit({ subject, leader, chi2 }: { subject: RunSubject; leader: Leader; chi2?: number[] }) {
  const { curves } = subject;
  const [curve, setCurve] = useState(() => shownCurve(curves));
  const { fits } = useThrottled(leader, PLOT_MS);
  return (
    <Card title="Present fit" tools={<CurveChoice curves={curves} chi2={chi2} value={curve} onChange={setCurve} />}>
      <FitsPlot of="the best model so far" curves={curves} fits={fits} chosen={curve} mostPoints={LIVE_POINTS} />
    </Card>
  );
}

export function LivePool({ pool }: { pool: NonNullable<Progress['pool']> }) {
  const { rg, size, effectiveSize } = useThrottled(pool, MODEL_MS);
  const figure = useCallback(
    (palette: Palette) => histogramFigure(palette, rg, 'Rg (Å)', !!effectiveSize),
    [rg, effectiveSize],
  );
  const counts = `${size.toLocaleString('en')} conformers${effectiveSize ? `, worth ${effectiveSize.toLocaleString('en')} once reweighted` : ''}`;
  return (
    <Card title="Pool" note={counts}>
      <Plot label="The Rg of the pool, and of its fit" figure={figure} />
    </Card>
  );
}
