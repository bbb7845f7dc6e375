// A plain x-y plot as SVG.
import { markup, type Content, type Markup } from './markup';

export type Point = readonly [x: number, y: number];

interface Axis {
  readonly title: string;
  /** The values that must be in view. On a log axis, only the positive ones count. */
  readonly values: readonly number[];
  readonly log?: boolean;
}

interface Layer {
  readonly colour: string;
  readonly kind: 'line' | 'dots' | 'bars';
  /** For bars, the two ends of each in turn. They are cut at the frame. */
  readonly points: readonly Point[];
}

interface Plot {
  readonly label: string;
  readonly size: readonly [width: number, height: number];
  /** Without a title, the x axis has no labels either, for a plot that stands on another. */
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
}

const STROKES = { line: 1.7, dots: 3, bars: 0.8 };
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 6 });

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
function evenTicks(low: number, high: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= 1.3 * count) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function tickLabel(value: number): Content {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e12)) return COMPACT.format(value + 0).replace('-', '−');
  return Number(value.toPrecision(6)).toExponential().replaceAll('-', '−');
}

function powerLabel(exponent: number): Content {
  return markup`10<tspan dy="-5" font-size="9">${String(exponent + 0).replace('-', '−')}</tspan>`;
}

/** Maps values onto the pixels from `start` to `end`. */
function scaleOf({ values, log }: Axis, start: number, end: number, tickCount: number) {
  const transform = (value: number) => (log ? Math.log10(Math.max(0, value)) : value);
  const seen = values.map(transform).filter(Number.isFinite);
  const [least, most] = seen.length > 0 ? [Math.min(...seen), Math.max(...seen)] : [0, 1];
  const margin = most - least > 1e-6 * Math.abs(most) ? 0.04 * (most - least) : 0.1 * Math.abs(most) || 0.1;
  const [low, high] = [least - margin, most + margin];
  const at = (value: number) => {
    const fraction = Math.min(1, Math.max(0, (transform(value) - low) / (high - low)));
    return Math.round(10 * (start + fraction * (end - start))) / 10;
  };
  const ticks =
    log && high - low >= 2
      ? evenTicks(low, high, tickCount)
          .filter((power) => Math.abs(power - Math.round(power)) < 1e-9)
          .map((power) => ({ at: at(10 ** power), label: powerLabel(Math.round(power)) }))
      : (log ? shortLogTicks(10 ** low, 10 ** high, tickCount) : evenTicks(low, high, tickCount)).map((value) => ({
          at: at(value),
          label: tickLabel(value),
        }));
  return { at, ticks, shows: (value: number) => Number.isFinite(transform(value)) };
}

/** For a log axis of under two decades. */
function shortLogTicks(low: number, high: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10(low));
  const ticks = [1, 2, 5, 10, 20, 50, 100, 200, 500].map((factor) => factor * power);
  const within = ticks.filter((value) => value >= low && value <= high);
  return within.length >= 3 ? within : evenTicks(low, high, count);
}

export function plot({ label, size: [width, height], layers, ...axes }: Plot): Markup {
  const [left, right, top, bottom] = [58, width - 14, 6, height - (axes.x.title ? 42 : 4)];
  const x = scaleOf(axes.x, left, right, width / 100);
  const y = scaleOf(axes.y, bottom, top, Math.max(3, (bottom - top) / 45));
  const draw = ({ colour, kind, points }: Layer) => {
    const shown = kind === 'bars' ? points : points.filter((point) => y.shows(point[1]));
    // A stroke of no length with round ends is a dot.
    const steps = shown.map(([a, b], i) => {
      const isJoined = kind === 'line' ? i > 0 : kind === 'bars' && i % 2 === 1;
      return `${isJoined ? 'L' : 'M'}${x.at(a)} ${y.at(b)}${kind === 'dots' || shown.length === 1 ? 'h0' : ''}`;
    });
    return markup`<path class="${kind}" stroke="${colour}" stroke-width="${STROKES[kind]}" d="${steps.join('')}"/>\n`;
  };
  const grid = [
    ...x.ticks.map(({ at }) => `M${at} ${top}V${bottom}`),
    ...y.ticks.map(({ at }) => `M${left} ${at}H${right}`),
  ];
  const xLabels = axes.x.title && [
    x.ticks.map(({ at, label }) => markup`<text x="${at}" y="${bottom + 16}">${label}</text>`),
    markup`<text class="title" x="${(left + right) / 2}" y="${height - 6}">${axes.x.title}</text>`,
  ];
  return markup`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}">
<path class="grid" d="${grid.join('')}"/>${layers.map(draw)}
<path class="frame" d="M${left} ${top}H${right}V${bottom}H${left}Z"/>${xLabels}
${y.ticks.map(({ at, label }) => markup`<text class="end" x="${left - 6}" y="${at + 4}">${label}</text>`)}
<text class="title" transform="translate(13 ${(top + bottom) / 2}) rotate(-90)">${axes.y.title}</text></svg>`;
}
