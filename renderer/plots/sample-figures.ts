// The plots of a distribution, of an ensemble and of a titration.
import type { Data } from 'plotly.js-dist';
import type { Histogram, Summary } from '../../core/formats/project/summary';
import { meanOverCurves } from '../../core/model/dataset';
import type { Point } from '../../core/report/plot';
import { rgDistribution, sharesOf, type Titration } from '../../core/report/sample-plots';
import { axis, frame, logScale, MARGIN, TOP_LEGEND, type Figure, type Palette } from './figure';

const columns = (points: readonly Point[]) => ({ x: points.map(([x]) => x), y: points.map(([, y]) => y) });
const WITH_LEGEND = { showlegend: true, legend: TOP_LEGEND, margin: { ...MARGIN, t: 24 } };

/** The number of states that the data demand is marked. */
export function statesFigure(palette: Palette, { flexibility }: Summary): Figure {
  const { chi2, states } = flexibility!;
  const fits = chi2.map((values, k): Point => [k + 1, meanOverCurves(values)]);
  const common = { type: 'scatter', hovertemplate: '%{x}: χ² %{y:.3~g}<extra></extra>' } as const;
  return {
    data: [
      {
        ...common,
        ...columns(fits),
        mode: 'lines+markers',
        name: 'Best fit',
        line: { color: palette.points, width: 1.5 },
      },
      {
        ...common,
        ...columns(fits.slice(states - 1, states)),
        mode: 'markers',
        name: 'Fewest that the data demand',
        marker: { color: palette.fit, size: 11 },
      },
    ],
    layout: frame(palette, {
      ...WITH_LEGEND,
      xaxis: axis(palette, 'States', { dtick: 1, range: [0.5, fits.length + 0.5] }),
      yaxis: axis(palette, 'χ²', { range: [0, 1.15 * Math.max(...columns(fits).y)] }),
    }),
  };
}

export function rgFigure(palette: Palette, summary: Summary): Figure {
  const { pool, states } = rgDistribution(summary);
  const stems = {
    type: 'data',
    symmetric: false,
    array: states.map(() => 0),
    arrayminus: columns(states).y,
    width: 0,
    color: palette.fit,
  };
  const common = { type: 'scatter', hovertemplate: '%{x:.1f} Å, %{y:.0f}%<extra></extra>' };
  return {
    data: [
      {
        ...common,
        ...columns(pool),
        mode: 'lines',
        name: 'Pool, drawn without the data',
        fill: 'tozeroy',
        fillcolor: palette.band,
        line: { color: palette.lines[1], width: 1, shape: 'hvh' },
      },
      {
        ...common,
        ...columns(states),
        mode: 'markers',
        name: 'Fitted',
        marker: { color: palette.fit, size: 8 },
        error_y: stems,
      },
    ] as Data[],
    layout: frame(palette, {
      ...WITH_LEGEND,
      xaxis: axis(palette, 'Rg (Å)'),
      yaxis: axis(palette, 'Share (%)', { rangemode: 'nonnegative' }),
    }),
  };
}

export function titrationFigure(palette: Palette, { points, law }: Titration): Figure {
  const x = points.map(({ concentration }) => concentration);
  const error_y = {
    type: 'data',
    array: points.map(({ error }) => error),
    color: palette.fit,
    thickness: 1.2,
    width: 3,
  };
  const common = { type: 'scatter', hovertemplate: '%{x:.3~g} mg/mL, %{y:.0f}%<extra></extra>' };
  return {
    data: [
      {
        ...common,
        x,
        y: points.map(({ share }) => share),
        mode: 'markers',
        name: 'Fitted',
        marker: { color: palette.fit, size: 7 },
        error_y,
      },
      {
        ...common,
        ...columns(law),
        mode: 'lines',
        name: 'Law of mass action',
        line: { color: palette.points, width: 1.5, shape: 'spline' },
      },
    ] as Data[],
    layout: frame(palette, {
      ...WITH_LEGEND,
      xaxis: axis(palette, 'Concentration (mg/mL)', logScale(x)),
      yaxis: axis(palette, 'Complex (% of the mass)', { range: [0, 100] }),
    }),
  };
}

/** Until it has been reweighted, only the pool shows. */
export function histogramFigure(palette: Palette, histogram: Histogram, title: string, isFitted = true): Figure {
  const { pool, fit, error } = sharesOf(histogram);
  const common = { type: 'scatter', mode: 'lines', hovertemplate: '%{x:.1f} Å, %{y:.1f}%<extra></extra>' };
  const bound = (sign: number): Point[] => fit.map(([at, share], k) => [at, Math.max(0, share + sign * error[k][1])]);
  const fitted = [
    {
      ...columns([...bound(1), ...bound(-1).reverse()]),
      type: 'scatter',
      mode: 'none',
      fill: 'toself',
      fillcolor: `${palette.fit}2e`,
      hoverinfo: 'skip',
      showlegend: false,
    },
    { ...common, ...columns(fit), name: 'Fit', line: { color: palette.fit, width: 2 } },
  ];
  return {
    data: [
      {
        ...common,
        ...columns(pool),
        name: 'Free chain',
        fill: 'tozeroy',
        fillcolor: palette.band,
        line: { color: palette.lines[1], width: 1, shape: 'hvh' },
      },
      ...(isFitted ? fitted : []),
    ] as Data[],
    layout: frame(palette, {
      ...WITH_LEGEND,
      xaxis: axis(palette, title),
      yaxis: axis(palette, 'Share (%)', { rangemode: 'nonnegative' }),
    }),
  };
}
