// What `rigidsas inspect` says of a curve.
import { FLEXIBLE_SIGN, looksFlexible, massOfCurve } from '../../core/checks/data-check';
import { distanceDistribution, dMaxInWords } from '../../core/checks/distance-distribution';
import type { Mass } from '../../core/checks/mass';
import type { Radiation } from '../../core/formats/curve/radiation';
import { readCurve } from '../../core/formats/curve/read-curve';
import type { Curve, Points } from '../../core/model/dataset';
import { noteOf } from '../../core/model/diagnostics';
import { remarksOnFile, wholeCurve } from '../../core/run/load/load-curve';
import { guinierOf } from '../../core/run/load/load-guinier';
import { counted, rounded } from '../../core/wording';
import { tidy, type Inspection } from './inspection';

export function describePoints({ q }: Points, guinier: Curve['guinier']): Pick<Inspection, 'facts' | 'lines'> {
  const [qFirst, qLast] = [tidy(q[0]), tidy(q[q.length - 1])];
  const lines = [`${counted(q.length, 'point')}, q from ${rounded(qFirst, 4)} to ${rounded(qLast, 4)} 1/Å`];
  if (!guinier) return { facts: { points: q.length, qFirst, qLast }, lines };
  const { rg, rgError, i0, first, points, background } = guinier;
  const ends = [first, first + points - 1].map((i) => (q[i] * rg).toFixed(2)).join(' to ');
  lines.push(
    `Rg ${rg.toFixed(2)} ± ${rounded(rgError, 2)} Å and I(0) ${rounded(i0, 4)}, from points ${first + 1} to ${first + points} (q·Rg ${ends})`,
  );
  if (background !== undefined) lines.push(`Both are without an incoherent background of ${rounded(background)}`);
  const sizes = { rg: tidy(rg), rgError: tidy(rgError), i0: tidy(i0), background: background && tidy(background) };
  return { facts: { points: q.length, qFirst, qLast, ...sizes }, lines };
}

export function describeShape(
  curve: Points & Pick<Curve, 'guinier' | 'smearing'>,
  mass?: Mass,
): { facts: object; lines: string[] } {
  const distribution = curve.guinier && !curve.smearing ? distanceDistribution(curve, curve.guinier) : undefined;
  const others =
    mass &&
    `${rounded(mass.byCorrelationVolume)} by the volume of correlation${mass.byPorodVolume ? `, ${rounded(mass.byPorodVolume)} by the Porod volume` : ''}`;
  return {
    facts: { dMax: distribution?.dMax, dMaxLeast: distribution?.dMaxLeast, massKDa: mass?.kDa, mass, distribution },
    lines: [
      ...(distribution
        ? [`Dmax ${dMaxInWords(distribution)} Å and Rg ${distribution.rg.toFixed(2)} Å, from P(r)`]
        : []),
      ...(distribution?.dMaxLeast
        ? ['P(r) ends in a low tail, which may be the particle, aggregates or errors in the data']
        : []),
      ...(mass ? [`Mass ${rounded(mass.kDa)} kDa if it is a protein in X-rays (${others})`] : []),
    ],
  };
}

export function inspectCurve(bytes: Uint8Array, path: string, radiation?: Radiation): Inspection {
  const file = readCurve(bytes, path);
  const isNeutron = (radiation ?? file.radiation?.radiation) === 'neutron';
  const settings = { file: path, unit: 'auto', radiation: isNeutron ? 'neutron' : 'xray', constant: true } as const;
  const {
    whole,
    diagnostics: [chosen, ...doubts],
  } = wholeCurve(file, settings);
  const { unit, unitReason } = whole;
  const { guinier, diagnostics } = guinierOf(whole, whole, settings);
  const { facts, lines } = describePoints(whole, guinier);
  const negativeIntensities = whole.intensity.filter((value) => value < 0).length;
  const { rows, errorsEstimated } = file;
  const resolution = file.resolution?.values && file.resolution.source;
  const shape = describeShape({ ...whole, guinier }, isNeutron ? undefined : massOfCurve({ ...whole, guinier }));
  if (isNeutron) shape.lines.push(`No mass, since it is ${radiation ? 'of' : 'taken for'} neutrons`);
  else if (looksFlexible({ ...whole, guinier })) shape.lines.push(FLEXIBLE_SIGN);
  const ofFile = remarksOnFile(file, settings);
  if (isNeutron && !radiation)
    ofFile.push(noteOf('taken-for-neutrons', { file: path, reason: file.radiation!.reason }));
  return {
    kind: 'curve',
    facts: {
      ...facts,
      unit,
      unitReason,
      rows,
      dropped: rows - whole.q.length,
      negativeIntensities,
      errorsEstimated,
      resolution,
      radiation: settings.radiation,
      ...shape.facts,
    },
    lines: [
      ...lines,
      ...shape.lines,
      ...(resolution ? [`A resolution in ${resolution}, which is used for neutrons`] : []),
    ],
    diagnostics: [chosen, ...ofFile, ...doubts, ...diagnostics],
  };
}
