// The chosen model's fit to one curve, in any of the usual plots.
import { Download, FileImage, FileText, Image } from 'lucide-react';
import { useCallback, useState } from 'react';
import { CurveChoice, fullestCurve } from '../plots/curve-choice';
import type { Palette } from '../plots/figure';
import { FIT_KINDS, fitFigure, withLegend, type FitKind } from '../plots/fit-figure';
import { Plot } from '../plots/plot';
import { figureImage } from '../plots/plotly';
import { saveAs } from '../ui/files';
import { attempt } from '../state/toasts';
import { Segmented } from '../ui/choices';
import { Notice } from '../ui/feedback';
import { significant } from '../ui/format';
import { Card } from '../ui/layout';
import { Menu } from '../ui/menu';
import { useAsync } from '../ui/use-async';
import { exportFile, exportName } from './exports';
import { readFit, type Result } from './run-files';

/** More than the screen has pixels for. Exported figures have every point. */
const SCREEN_POINTS = 700;

export function FitCard({ result, chosen }: { result: Result; chosen: number }) {
  const { curves, models, project } = result.summary;
  const [curve, setCurve] = useState(() => fullestCurve(project.curves));
  const [kind, setKind] = useState<FitKind>('log');
  const { fits, chi2 } = models[chosen];
  const [file, rg] = [fits[curve], curves[curve].rg];
  const { value, error, pending } = useAsync(
    useCallback(async () => ({ ...(await readFit(result, file)), rg }), [result, file, rg]),
  );

  const figure = useCallback(
    (palette: Palette, mostPoints = SCREEN_POINTS) =>
      fitFigure(palette, value!.points, value!.fit, { kind, rg: value!.rg, errorBars: true, mostPoints }),
    [value, kind],
  );
  const printed = (palette: Palette) =>
    withLegend(figure(palette, Infinity), `Model ${chosen + 1}, χ² = ${significant(chi2[curve])}`);
  const save = (format: 'svg' | 'png') => () =>
    attempt(async () =>
      saveAs(
        exportName(result, `model-${chosen + 1}-curve-${curve + 1}-${kind}.${format}`),
        await figureImage(printed, format),
      ),
    );
  const disabled = !value || pending;
  const tools = (
    <>
      <CurveChoice files={curves.map((one) => one.file)} chi2={chi2} value={curve} onChange={setCurve} />
      <Segmented label="Kind of plot" options={FIT_KINDS} value={kind} onChange={setKind} />
      <Menu
        label="Save this fit"
        square={Download}
        items={[
          { label: 'Figure as SVG', icon: FileImage, disabled, run: save('svg') },
          { label: 'Figure as PNG', icon: Image, disabled, run: save('png') },
          { label: 'Numbers (.fit)', icon: FileText, run: () => attempt(() => exportFile(result, file)) },
        ]}
      />
    </>
  );
  return (
    <Card title="Fit" className="fit" tools={tools}>
      {error && <Notice tone="error">{error}</Notice>}
      {value && (
        <Plot label={`${FIT_KINDS[kind]} plot of the data, the fit and the residuals`} figure={figure} interactive />
      )}
    </Card>
  );
}
