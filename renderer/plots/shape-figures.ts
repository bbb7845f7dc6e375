// What a curve shows of a particle's shape: the dimensionless Kratky plot, and the distribution of distances.
import type { Data } from 'plotly.js-dist';
import type { DistanceDistribution } from '../../core/checks/distance-distribution';
import type { Curve } from '../../core/model/dataset';
import { axis, CORNER_LEGEND, extent, frame, MARGIN, spread, type Figure, type Palette } from './figure';

const LAST_Q_RG = 8;
const MOST_POINTS = 200;
/** Where Guinier's law puts the peak of a compact particle. */
const GLOBULAR = { x: Math.sqrt(3), y: 3 / Math.E };

/** The curve must have a Guinier region. */
export function kratkyFigure(palette: Palette, { q, intensity, guinier }: Curve): Figure {
  const { rg, i0, background = 0 } = guinier!;
  const shown = spread(q.filter((value) => value * rg <= LAST_Q_RG).length, MOST_POINTS);
  const x = shown.map((i) => q[i] * rg);
  const y = shown.map((i, k) => (x[k] ** 2 * (intensity[i] - background)) / i0);
  const top = Math.min(4, Math.max(1.4, 1.1 * extent(y)[1]));
  const peak = {
    type: 'scatter',
    mode: 'text+markers',
    x: [GLOBULAR.x],
    y: [GLOBULAR.y],
    text: ['globular'],
    textposition: 'top right',
  };
  return {
    data: [
      { type: 'scatter', mode: 'markers', x, y, marker: { color: palette.points, size: 3 } },
      {
        ...peak,
        marker: { symbol: 'cross-thin', size: 10, line: { color: palette.fit, width: 1.5 } },
        textfont: { size: 10 },
      },
    ] as Data[],
    layout: frame(palette, {
      margin: { ...MARGIN, l: 48 },
      xaxis: axis(palette, '<i>q</i>·Rg', { range: [0, 1.02 * x.at(-1)!] }),
      yaxis: axis(palette, '(<i>q</i>·Rg)² <i>I</i>/<i>I</i>(0)', { range: [0, top] }),
    }),
  };
}

/** `name` is the model's, and is read as plotly's markup. Both curves have unit area. */
export function distanceFigure(
  palette: Palette,
  data: DistanceDistribution,
  model: DistanceDistribution | undefined,
  name: string,
): Figure {
  const line = (label: string, { r, p }: DistanceDistribution, color: string, dash: 'solid' | 'dash'): Data => ({
    ...{ type: 'scatter', mode: 'lines', name: label, x: r, y: p, line: { color, dash, width: 1.8 } },
    hovertemplate: `${label}, %{x:.0f} Å<extra></extra>`,
  });
  return {
    data: [line('Data', data, palette.lines[0], 'solid'), ...(model ? [line(name, model, palette.fit, 'dash')] : [])],
    layout: frame(palette, {
      margin: { ...MARGIN, l: 30 },
      showlegend: model !== undefined,
      legend: CORNER_LEGEND,
      xaxis: axis(palette, '<i>r</i> (Å)', { range: [0, 1.04 * Math.max(data.dMax, model?.dMax ?? 0)] }),
      yaxis: axis(palette, '<i>P</i>(<i>r</i>)', { showticklabels: false, ticks: '', rangemode: 'tozero' }),
    }),
  };
}
