// From a curve's settings to the points that are fitted: its unit, its range, its Guinier region and its smearing.
import { readCurve, type CurveFile } from '../../formats/curve/read-curve';
import { chooseUnit, UNIT_DIVISORS } from '../../formats/curve/unit';
import { backgroundOf, lessBackground } from '../../model/background';
import type { Curve, Neutrons, Points } from '../../model/dataset';
import { attempt, beside, errorOf, noteOf, remarksOrThrow, warningOf, type Diagnostic } from '../../model/diagnostics';
import { autoGuinier } from '../../model/guinier';
import { LIMITS } from '../../model/limits';
import type { AngularUnit, CurveSettings } from '../../model/settings';
import { rounded } from '../../wording';
import { cachingParser, type Parser, type ReadFile } from './file-cache';
import { guinierOf, hasBackground, type Measurement } from './load-guinier';
import { resolutionOf } from './load-resolution';
import { loadSmearing } from './load-smearing';

/** Every usable point of a file, with q in 1/Å, fitted or not. */
export interface WholeCurve extends Points {
  readonly unit: AngularUnit;
  readonly unitReason: string;
}

export interface LoadedCurve extends Curve {
  readonly whole: WholeCurve;
}

/** What the subunits of a curve's construct say about it. */
export interface ConstructFacts {
  /** In Å. */
  readonly expectedRg?: number;
  readonly leastRg?: number;
  /** Where it is one of many structures. The unit is then judged by the nearest, in place of `expectedRg`. */
  readonly possibleRgs?: readonly number[];
  /** The given amplitudes that end first, and where, in 1/Å. */
  readonly amplitudes?: { file: string; end: number };
  readonly neutrons?: Neutrons;
  /** Some of it is matched, or contrasts cancel. The curve then need have no Guinier region, and its Rg is no size. */
  readonly nearMatch?: boolean;
}

/** In 1/Å. */
export const DEFAULT_Q_MAX = 0.5;
/** Twice the five parameters that a fit may have: scale, constant and three of the solvent. */
const FEWEST_POINTS = 10;
/** Keeps a point that lies on an end of the range, but for rounding in a change of unit or in a float32. */
const TOLERANCE = 1e-6;

export function wholeCurve(
  file: CurveFile,
  settings: Measurement & Pick<CurveSettings, 'unit'>,
  { expectedRg, possibleRgs, nearMatch }: ConstructFacts = {},
): { whole: WholeCurve; diagnostics: Diagnostic[] } {
  // An incoherent background would pass for a small particle among aggregates.
  const background = hasBackground(settings) ? backgroundOf(file.points) : undefined;
  const judged = { ...file, points: lessBackground(file.points, background?.known ? background.level : 0) };
  const choose = (rg?: number) =>
    chooseUnit(judged, settings.unit, settings.file, rg, !nearMatch && background?.known !== false);
  function nearestOf(radii: readonly number[]): number {
    const own = autoGuinier(judged.points)?.rg;
    const rg = own ? own * UNIT_DIVISORS[choose().unit] : expectedRg!;
    return radii.reduce((a, b) => (Math.abs(Math.log(b / rg)) < Math.abs(Math.log(a / rg)) ? b : a));
  }
  const { unit, reason, diagnostics } = choose(possibleRgs ? nearestOf(possibleRgs) : expectedRg);
  const q = file.points.q.map((value) => value / UNIT_DIVISORS[unit]);
  const chosen = noteOf('unit-chosen', { file: settings.file, unit, reason });
  return { whole: { ...file.points, q, unit, unitReason: reason }, diagnostics: [chosen, ...diagnostics] };
}

/** What the reader found in a file, and where the file contradicts how it is to be fitted. */
export function remarksOnFile(
  { diagnostics, radiation: evidence, slit, unlikeCurve }: CurveFile,
  { file, radiation, smearing }: Pick<CurveSettings, 'file' | 'radiation' | 'smearing'>,
): Diagnostic[] {
  const remarks = [...diagnostics];
  if (unlikeCurve) remarks.push(warningOf('unlike-curve', { file, reason: unlikeCurve }));
  if (evidence && evidence.radiation !== radiation)
    remarks.push(warningOf(radiation === 'xray' ? 'neutron-data' : 'xray-data', { file, reason: evidence.reason }));
  if (slit && !smearing) remarks.push(warningOf('slit-ignored', { file, length: slit }));
  return remarks;
}

/** The highest q that is fitted, in 1/Å. */
function rangeEnd(
  settings: CurveSettings,
  last: number,
  construct: ConstructFacts,
  smearing: Curve['smearing'],
  problems: Diagnostic[],
): number {
  const { file, qMax, fraction } = settings;
  let end = Math.min(fraction * last, qMax ?? Infinity);
  const cut = (to: number, problem: Diagnostic): void => {
    if (end <= to * (1 + TOLERANCE)) return;
    end = to;
    problems.push(problem);
  };
  const place = { path: ['qMax'], file };
  if (qMax === undefined) cut(DEFAULT_Q_MAX, noteOf('range-by-default', { ...place, last, end: DEFAULT_Q_MAX }));
  if (qMax !== undefined && qMax > LIMITS.qMax && end <= LIMITS.qMax) {
    const meant = Number(rounded(qMax / 10));
    problems.push(warningOf('range-beyond-data', { ...place, qMax, meant, fix: meant }));
  }
  cut(LIMITS.qMax, errorOf('range-above-limit', { ...place, end, limit: LIMITS.qMax }));
  if (construct.amplitudes) {
    // A smeared point at q draws on the model up to √((q + u)² + t²).
    const [t, u] = [smearing?.height, smearing?.width].map((profile) =>
      Math.max(0, ...(profile?.offsets.map(Math.abs) ?? [])),
    );
    const served = Math.max(0, Math.sqrt(Math.max(0, construct.amplitudes.end ** 2 - t * t)) - u);
    cut(served, warningOf('range-beyond-amplitudes', { ...place, amplitudes: construct.amplitudes, end: served }));
  }
  return end;
}

/** Never throws for bad input. The paths of the problems start within the curve's settings. */
export async function checkCurve(
  settings: CurveSettings,
  parser: Parser,
  construct: ConstructFacts,
): Promise<{ whole?: WholeCurve; curve?: LoadedCurve; problems: Diagnostic[] }> {
  const problems: Diagnostic[] = [];
  const name = settings.file;
  const file = await attempt(problems, { path: ['file'], file: name }, () =>
    parser(`curve ${name}`, async (read) => readCurve(await read(name), name)),
  );
  const converted =
    file && (await attempt(problems, { path: ['unit'], file: name }, () => wholeCurve(file, settings, construct)));
  if (!file || !converted) return { problems };
  const { whole } = converted;
  const isNeutron = settings.radiation === 'neutron';
  problems.push(...beside(['file'], remarksOnFile(file, settings)), ...beside(['unit'], converted.diagnostics));
  const spread = isNeutron ? resolutionOf(settings, file, whole.unit, problems) : undefined;

  const beam = await attempt(problems, { path: ['smearing'], file: settings.smearing?.profile }, () =>
    loadSmearing(settings, whole.unit, construct.expectedRg, parser, problems),
  );
  const [start, last] = [settings.qMin ?? 0, whole.q[whole.q.length - 1]];
  const end = rangeEnd(settings, last, construct, beam?.smearing, problems);
  const from = whole.q.filter((q) => q < start * (1 - TOLERANCE)).length;
  const to = Math.max(from, whole.q.filter((q) => q <= end * (1 + TOLERANCE)).length);
  if (to - from < FEWEST_POINTS) {
    const count = { file: name, points: to - from, needed: FEWEST_POINTS };
    const range = { start, end, unit: whole.unit, first: whole.q[0], last };
    problems.push(
      to - from < whole.q.length
        ? errorOf('range-too-narrow', { path: [from > 0 ? 'qMin' : 'qMax'], ...count, ...range })
        : errorOf('too-few-points', { path: ['file'], ...count }),
    );
  }
  if (problems.some(({ severity }) => severity === 'error')) return { whole, problems };

  const upTo = (last: number): Points => ({
    q: whole.q.slice(from, last),
    intensity: whole.intensity.slice(from, last),
    sigma: whole.sigma.slice(from, last),
  });
  const [points, far] = [upTo(to), upTo(Math.max(to, whole.q.filter((q) => q <= DEFAULT_Q_MAX).length))];
  const { diagnostics: doubts, ...sizes } = guinierOf(points, far, settings, construct);
  problems.push(...doubts);
  const curve: LoadedCurve = {
    ...points,
    file: name,
    constant: settings.constant,
    unit: whole.unit,
    unitReason: whole.unitReason,
    errorsEstimated: file.errorsEstimated,
    ...sizes,
    ...beam,
    ...(spread && { ...spread, resolution: spread.resolution.slice(from, to) }),
    ...(construct.neutrons && { neutrons: construct.neutrons }),
    weight: settings.weight,
    whole,
  };
  return { whole, curve, problems };
}

/** One curve by itself, for one structure. */
export async function loadCurve(
  settings: CurveSettings,
  read: ReadFile,
  construct: ConstructFacts = {},
): Promise<LoadedCurve & { diagnostics: Diagnostic[] }> {
  const { curve, problems } = await checkCurve(settings, cachingParser(read, new Map()).parser, construct);
  return { diagnostics: remarksOrThrow(problems), ...curve! };
}
