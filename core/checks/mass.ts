// The mass of a protein from the shape of its X-ray curve, with no concentration. The volume of correlation (Rambo and Tainer, 2013,
// with the constant that BioXTAS RAW gives) runs low for compact proteins. The Porod volume runs high, most of all for flexible ones.
import { mean } from '../maths/numbers';
import type { Curve, Points } from '../model/dataset';

/** All in kDa. */
export interface Mass {
  /** The geometric mean of the two. */
  readonly kDa: number;
  readonly byCorrelationVolume: number;
  /** Absent where the data end too early to show Porod's law. */
  readonly byPorodVolume?: number;
}

type Guinier = NonNullable<Curve['guinier']>;

/** In 1/Å: where the volume of correlation is integrated to. Its square over Rg is this many Å³ for each kDa. */
const [CORRELATION_END, CORRELATION_PER_KDA] = [0.3, 123.1];
/** In q·Rg: where Porod's law is fitted. The range was chosen among four, on measured curves of known proteins. */
const POROD_RANGE = { from: 3, to: 7, least: 5 };
/** The usual rule of thumb for a hydrated protein, in Å³. */
const POROD_PER_KDA = 1600;
/**
 * Data must reach the first q·Rg, and also the second or that q in 1/Å. Of 63 curves that were cut short, those that did kept
 * their mass within a fifth, but for a hollow shell. The others gave up to 2.4 times as much.
 */
const END = { leastQRg: 3.5, qRg: 6, q: 0.2 };

/** ∫ qⁿ · I from 0 to `end`, with Guinier's law below the first point of its region. */
function moment({ q, intensity }: Points, { rg, i0, first }: Guinier, power: number, end: number): number {
  let total = 0;
  for (let i = 0.5, step = q[first] / 50; i < 50; i++)
    total += step * (i * step) ** power * i0 * Math.exp(-((i * step * rg) ** 2) / 3);
  for (let i = first + 1; i < q.length && q[i] <= end; i++)
    total += ((q[i] - q[i - 1]) * (q[i] ** power * intensity[i] + q[i - 1] ** power * intensity[i - 1])) / 2;
  return total;
}

/** In Å³. I = A / q⁴ + K is fitted, K is taken off, and A continues the invariant beyond the range. */
export function porodVolume(points: Points, guinier: Guinier): number | undefined {
  const [{ q, intensity }, { rg, i0 }] = [points, guinier];
  const range = [...q.keys()].filter((i) => q[i] * rg > POROD_RANGE.from && q[i] * rg < POROD_RANGE.to);
  const end = q[range.at(-1)!];
  if (!(end * rg >= POROD_RANGE.least)) return undefined;
  const [x, y] = [range.map((i) => q[i] ** 4), range.map((i) => q[i] ** 4 * intensity[i])];
  const [meanX, meanY] = [mean(x), mean(y)];
  const constant = mean(x.map((value, k) => (value - meanX) * y[k])) / mean(x.map((value) => (value - meanX) ** 2));
  const invariant = moment(points, guinier, 2, end) - (constant * end ** 3) / 3 + (meanY - constant * meanX) / end;
  const volume = (2 * Math.PI ** 2 * (i0 - constant)) / invariant;
  return volume > 0 && volume < Infinity ? volume : undefined;
}

/** Undefined where the data end too early. */
export function massFrom(points: Points, guinier: Guinier): Mass | undefined {
  const { rg, i0 } = guinier;
  const area = i0 / moment(points, guinier, 1, CORRELATION_END);
  const least = Math.max(END.leastQRg / rg, Math.min(END.qRg / rg, END.q));
  if (points.q.at(-1)! < least || !(area > 0 && area < Infinity)) return undefined;
  const [byCorrelationVolume, volume] = [area ** 2 / rg / CORRELATION_PER_KDA, porodVolume(points, guinier)];
  const byPorodVolume = volume && volume / POROD_PER_KDA;
  return {
    kDa: Math.sqrt(byCorrelationVolume * (byPorodVolume ?? byCorrelationVolume)),
    byCorrelationVolume,
    byPorodVolume,
  };
}
