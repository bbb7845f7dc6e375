// A measured curve with its fitted range, beside its Guinier plot, its Kratky plot or its P(r).
import { useCallback, useMemo, useState } from 'react';
import type { DistanceDistribution } from '../../core/checks/distance-distribution';
import { baseName } from '../../core/formats/names';
import type { Curve } from '../../core/model/dataset';
import type { WholeCurve } from '../../core/run/load/load-curve';
import type { Palette } from '../plots/figure';
import { fitFigure, Q_AXIS_ROOM } from '../plots/fit-figure';
import { guinierFigure } from '../plots/guinier-figure';
import { Plot } from '../plots/plot';
import { distanceFigure, kratkyFigure } from '../plots/shape-figures';
import { edit, useDocument } from '../state/documents';
import { Segmented } from '../ui/choices';
import { useAsync } from '../ui/use-async';
import { slowWork } from '../workers/inputs-client';
import { RangeHandles } from './range-handles';

const PLOTTED_POINTS = 400;
const SHAPE_PLOTS = { guinier: 'Guinier', kratky: 'Kratky', distances: 'P(r)' };

/** Each check sends a fresh copy of a curve. The plots keep the old one while it holds the same points. */
function useSteady<T extends WholeCurve | Curve>(curve: T): T {
  const { q, intensity } = curve;
  const signature = [
    q.length,
    q[0],
    q.at(-1),
    intensity.reduce((a, b) => a + b, 0),
    (curve as Curve).guinier?.rg,
  ].join();
  // eslint-disable-next-line react-hooks/exhaustive-deps
  return useMemo(() => curve, [signature]);
}

interface ShapeProps {
  curve: Curve;
  distribution?: DistanceDistribution;
  /** Of the starting assembly. */
  fit?: Float64Array;
}

function DistancePlot({ curve, distribution, fit }: ShapeProps & { distribution: DistanceDistribution }) {
  const { value: model } = useAsync(
    useCallback(
      async () =>
        fit?.length === curve.q.length ? slowWork((service) => service.distributionOfFit(curve, fit)) : undefined,
      [curve, fit],
    ),
  );
  const figure = useCallback(
    (palette: Palette) => distanceFigure(palette, distribution, model, 'Start'),
    [distribution, model],
  );
  return <Plot label={`P(r) of ${baseName(curve.file)} and of the starting assembly`} figure={figure} />;
}

export function ShapePlot({ curve: fresh, distribution, fit }: ShapeProps) {
  const curve = useSteady(fresh);
  const [wanted, setKind] = useState<keyof typeof SHAPE_PLOTS>('guinier');
  const { guinier, kratky, distances } = SHAPE_PLOTS;
  const kinds = { guinier, ...(curve.guinier && { kratky }), ...(distribution && { distances }) } as typeof SHAPE_PLOTS;
  const kind = wanted in kinds ? wanted : 'guinier';
  const figure = useCallback(
    (palette: Palette) => (kind === 'kratky' ? kratkyFigure : guinierFigure)(palette, curve),
    [curve, kind],
  );
  return (
    <div className="shape-plot">
      <Segmented label={`Plot of ${baseName(curve.file)}`} options={kinds} value={kind} onChange={setKind} />
      {kind === 'distances' ? (
        <DistancePlot curve={curve} distribution={distribution!} fit={fit} />
      ) : (
        <Plot label={`${kinds[kind]} plot of ${baseName(curve.file)}`} figure={figure} />
      )}
    </div>
  );
}

export function RangePlot({ index, whole, fitted }: { index: number; whole: WholeCurve; fitted?: Curve }) {
  const { id, project } = useDocument();
  const { file, qMin, qMax, fraction } = project.curves[index];
  const points = useSteady(whole);
  const figure = useCallback(
    (palette: Palette) => fitFigure(palette, points, undefined, { kind: 'log', mostPoints: PLOTTED_POINTS }),
    [points],
  );
  const [first, last] = [whole.q[0], whole.q.at(-1)!];
  const range = [Math.max(first, qMin ?? 0), Math.min(fraction * last, qMax ?? fitted?.q.at(-1) ?? last)] as const;
  const set = (end: 0 | 1, q: number): void => {
    const change = end === 0 ? { qMin: q > first ? q : undefined } : { qMax: q, fraction: 1 };
    edit(id, (draft) => Object.assign(draft.curves[index], change), `range-${index}-${end}`);
  };
  return (
    <Plot label={`The curve in ${baseName(file)}`} figure={figure}>
      <RangeHandles edge={Q_AXIS_ROOM * last} bounds={[first, last]} range={range} onChange={set} />
    </Plot>
  );
}
