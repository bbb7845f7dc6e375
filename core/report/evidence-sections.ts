// The report's contacts and the course of the search.
import { planRows } from '../formats/project/plan-words';
import { secondsOf } from '../formats/project/recorded-plan';
import { type HistoryPoint, type Summary } from '../formats/project/summary';
import { meanOverCurves } from '../model/dataset';
import { listed } from '../wording';
import { markup, note, section, swatch, table, type Content } from './markup';
import { plot, type Point } from './plot';
import { figure, residueKey } from './words';

const MOST_CONTACTS = 200;
const COLOURS = { first: '#0072b2', second: '#e69f00' };

export function contactsSection({ models: [{ contacts }], project }: Summary): Content {
  if (contacts.length === 0) return false;
  const rows = contacts
    .toSorted((a, b) => Number(a.met) - Number(b.met))
    .slice(0, MOST_CONTACTS)
    .map(({ residues, limit, distance, met, crossLink }) => [
      ...residues.map((residue) => residueKey(residue, project)),
      `${limit} Å`,
      `${distance.toFixed(1)} Å`,
      met
        ? markup`<span class="good">met</span>`
        : markup`<span class="bad">not met${crossLink && ', perhaps false'}</span>`,
    ]);
  return section(
    'Contacts',
    table(['Between', 'And', '#At most', '#In model 1', 'State'], rows),
    note(
      'Distances are between CA or P atoms, for the closest pair that a condition allows.',
      contacts.length > MOST_CONTACTS && ` summary.json lists ${contacts.length - MOST_CONTACTS} more.`,
    ),
  );
}

function historyPlots(history: readonly HistoryPoint[]): Content {
  const series = (value: (point: HistoryPoint) => number) =>
    history.map((point): Point => [point.evaluations, value(point)]);
  const panel = (title: string, log: boolean, height: number, ...lines: Point[][]) =>
    plot({
      label: `${title} during the search`,
      size: [height > 200 ? 760 : 372, height],
      x: { title: 'Evaluations', values: history.map(({ evaluations }) => evaluations) },
      y: { title, log, values: lines.flat().map(([, value]) => value) },
      layers: lines.map((points, i) => ({ kind: 'line', colour: i === 0 ? COLOURS.first : COLOURS.second, points })),
    });
  const scores = panel(
    'Best so far',
    true,
    220,
    series(({ target }) => target),
    series(({ chi2 }) => meanOverCurves(chi2)),
  );
  const temperature = panel(
    'Temperature',
    true,
    170,
    series((point) => point.temperature),
  );
  const acceptance = panel(
    'Accepted (%)',
    false,
    170,
    series((point) => 100 * point.acceptance),
  );
  const keys = note(
    swatch(COLOURS.first, 'Target'),
    swatch(COLOURS.second, 'Mean χ²'),
    'Of the best model in hand. While rigid bodies are sampled, these are estimates.',
  );
  return markup`<figure>${scores}${keys}</figure><figure class="pair">${temperature}${acceptance}</figure>`;
}

export function searchSection(summary: Summary): Content {
  const { stop, evaluations, device, history, models, plan } = summary;
  const penalties = Object.entries(models[0]?.penalties ?? {}).map(
    ([name, value]) => `${name} ${figure(value < 1e-4 ? 0 : value)}`,
  );
  return section(
    'The search',
    markup`<p>${stop.text} It took ${figure(secondsOf(summary))} s${evaluations > 0 && `, for ${evaluations.toLocaleString('en')} evaluations`}, on ${device}.</p>`,
    plan && table(['Plan', 'Choice', 'Reason'], planRows(plan)),
    history.length > 1 && historyPlots(history),
    penalties.length > 0 && note(`The penalties of model 1, before weighting: ${listed(penalties)}.`),
  );
}
