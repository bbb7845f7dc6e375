// The chosen model's fit to one curve, in any of the usual plots, or to a whole contrast series.
import { useCallback, useState } from 'react';
import type { Ensemble, ModelSummary } from '../../core/formats/project/summary';
import { ALL_CURVES, CurveChoice, shownCurve } from '../plots/curve-choice';
import type { Palette } from '../plots/figure';
import { FIT_KINDS, fitFigure, withLegend } from '../plots/fit-figure';
import { Plot } from '../plots/plot';
import { SaveFigure } from '../plots/save-figure';
import { seriesFigure } from '../plots/series-figure';
import { distanceFigure } from '../plots/shape-figures';
import { Segmented } from '../ui/choices';
import { Notice } from '../ui/feedback';
import { significant } from '../ui/format';
import { Card } from '../ui/layout';
import { useAsync } from '../ui/use-async';
import { slowWork } from '../workers/inputs-client';
import { exportFile, exportName } from './exports';
import { readFit, type Result } from './run-files';

/** More than the screen has pixels for. Exported figures have every point. */
const SCREEN_POINTS = 700;

const SERIES_KINDS = { log: FIT_KINDS.log, loglog: FIT_KINDS.loglog };
const ALL_KINDS = { ...FIT_KINDS, distances: 'P(r)' };

export interface FitProps {
  /** Such as "Model 2". */
  title: string;
  fitted: ModelSummary | Ensemble;
}

export function FitCard({ result, title, fitted: { fits, chi2 } }: { result: Result } & FitProps) {
  const { curves, project } = result.summary;
  const [curve, setCurve] = useState(() => shownCurve(project.curves));
  const [wanted, setKind] = useState<keyof typeof ALL_KINDS>('log');
  const all = curve === ALL_CURVES;
  const kinds = (all ? SERIES_KINDS : curves[curve].dMax ? ALL_KINDS : FIT_KINDS) as typeof ALL_KINDS;
  const kind = wanted in kinds ? wanted : 'log';
  const transforms = kind === 'distances';
  const { value, error, pending } = useAsync(
    useCallback(async () => {
      const { curves, project, dissociation = [] } = result.summary;
      const read = async (i: number) => {
        const { points, fit } = await readFit(result, fits[i]);
        const distances = transforms
          ? await slowWork((service) => service.distributions(points, fit, curves[i].background))
          : undefined;
        const [concentration] = dissociation.flatMap((one) => one.concentrations[one.curves.indexOf(i + 1)] ?? []);
        return { points, fit, distances, concentration, rg: curves[i].rg, d2o: project.curves[i].d2o };
      };
      return Promise.all((curve === ALL_CURVES ? [...fits.keys()] : [curve]).map(read));
    }, [result, fits, curve, transforms]),
  );

  const figure = useCallback(
    (palette: Palette, mostPoints = SCREEN_POINTS) => {
      if (value!.length > 1)
        return seriesFigure(palette, value!, { logQ: kind === 'loglog', mostPoints: mostPoints / 3 });
      const [{ points, fit, rg, distances: [data, model] = [] }] = value!;
      if (kind === 'distances' && data) return distanceFigure(palette, data, model, title);
      return fitFigure(palette, points, fit, {
        kind: kind === 'distances' ? 'log' : kind,
        rg,
        errorBars: true,
        mostPoints,
      });
    },
    [value, kind, title],
  );
  const printed = (palette: Palette) =>
    all || transforms
      ? figure(palette, Infinity)
      : withLegend(figure(palette, Infinity), `${title}, χ² = ${significant(chi2[curve])}`);
  const name = `${title.toLowerCase().replace(' ', '-')}-${all ? 'all-curves' : `curve-${curve + 1}`}-${kind}`;
  const tools = (
    <>
      <CurveChoice curves={project.curves} chi2={chi2} value={curve} onChange={setCurve} />
      <Segmented label="Kind of plot" options={kinds} value={kind} onChange={setKind} />
      <SaveFigure
        label="Save this fit"
        name={exportName(result, name)}
        figure={printed}
        disabled={!value || pending}
        numbers={{ ending: 'fit', disabled: all, save: () => exportFile(result, fits[curve]) }}
      />
    </>
  );
  const shown = all
    ? 'all the curves and their fits'
    : `the data${transforms ? ' and the fit' : ', the fit and the residuals'}`;
  return (
    <Card title="Fit" className="fit" tools={tools}>
      {error && <Notice tone="error">{error}</Notice>}
      {value && <Plot label={`${ALL_KINDS[kind]} plot of ${shown}`} figure={figure} interactive />}
    </Card>
  );
}
