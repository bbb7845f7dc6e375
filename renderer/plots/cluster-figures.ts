// The clusters of a search that is going on: where they lie, and how their probabilities settle.
import type { Data } from 'plotly.js-dist';
import type { LiveCluster } from '../../core/run/events';
import { percent } from '../../core/wording';
import { axis, frame, MARGIN, TOP_LEGEND, type Figure, type Palette } from './figure';

/** The clusters after one run, the most probable first. */
export interface Round {
  readonly runs: number;
  readonly clusters: readonly LiveCluster[];
}

/** So many clusters are named and followed. They take the colours of lines, since a subunit's would mislead. */
const FOLLOWED = 3;

const colourOf = (palette: Palette, rank: number): string =>
  [palette.lines[1], palette.lines[2], palette.lines[0]][rank] ?? palette.errors;

export const clusterLabel = ({ id, probability }: LiveCluster, hasProbabilities: boolean): string =>
  hasProbabilities ? `Cluster ${id}: ${percent(probability)}` : `Cluster ${id}`;

/** Without an interface score, clusters are spread by how often they were found. A point's `customdata` is its cluster's id. */
export function clusterMap(
  palette: Palette,
  clusters: readonly LiveCluster[],
  { hasInterface, hasProbabilities, shown }: { hasInterface: boolean; hasProbabilities: boolean; shown?: number },
): Figure {
  const best = Math.min(...clusters.map(({ misfit }) => misfit));
  // The most probable are drawn last, on top.
  const drawn = [...clusters.entries()].reverse();
  const column = <T>(of: (cluster: LiveCluster, rank: number) => T): T[] =>
    drawn.map(([rank, cluster]) => of(cluster, rank));
  const data = {
    ...{ type: 'scatter', mode: 'text+markers', textposition: 'top center', cliponaxis: false },
    x: column((cluster) => (hasInterface ? cluster.interface : cluster.found)),
    y: column(({ misfit }) => misfit - best),
    customdata: column(({ id }) => id),
    text: column(({ id }, rank) => (rank < FOLLOWED || id === shown ? `${id}` : '')),
    hovertemplate: column((cluster) => `${clusterLabel(cluster, hasProbabilities)}<extra></extra>`),
    marker: {
      size: column(({ probability }) => 8 + 16 * Math.sqrt(probability)),
      color: column((_, rank) => colourOf(palette, rank)),
      opacity: 0.9,
      line: {
        color: column(({ id }) => (id === shown ? palette.fit : palette.points)),
        width: column(({ id }) => (id === shown ? 2.5 : 0.5)),
      },
    },
  };
  // With room above the highest cluster for its number.
  const span = Math.max(1, ...data.y);
  const counts = { dtick: Math.ceil(Math.max(...clusters.map(({ found }) => found)) / 6) };
  return {
    data: [data as unknown as Data],
    layout: frame(palette, {
      dragmode: false,
      xaxis: axis(palette, hasInterface ? 'Interface score (kT)' : 'Times found', {
        fixedrange: true,
        ...(!hasInterface && counts),
      }),
      yaxis: axis(palette, 'Misfit above the best (kT)', { fixedrange: true, range: [-0.15 * span, 1.3 * span] }),
    }),
  };
}

export function probabilityFigure(palette: Palette, rounds: readonly Round[]): Figure {
  const x = rounds.map(({ runs }) => runs);
  const mode = rounds.length > 1 ? 'lines' : 'markers';
  const data = rounds
    .at(-1)!
    .clusters.slice(0, FOLLOWED)
    .map(({ id }, rank): Data => ({
      ...{ type: 'scatter', mode, name: `Cluster ${id}`, x, cliponaxis: false },
      y: rounds.map(({ clusters }) => 100 * (clusters.find((other) => other.id === id)?.probability ?? 0)),
      line: { color: colourOf(palette, rank), width: 2 },
      marker: { color: colourOf(palette, rank) },
    }));
  const last = Math.max(x[0] + 2, x.at(-1)!);
  return {
    data,
    layout: frame(palette, {
      margin: { ...MARGIN, t: 24, autoexpand: false },
      showlegend: true,
      legend: TOP_LEGEND,
      xaxis: axis(palette, 'Runs', { range: [x[0] - 0.3, last + 0.3], dtick: Math.ceil((last - x[0]) / 8) }),
      yaxis: axis(palette, 'Probability (%)', { range: [-4, 104] }),
    }),
  };
}
