// What a curve says by itself, before any search, and what follows where that disagrees with the project.
import { oligomerName } from '../formats/project/mixture-words';
import type { Summary } from '../formats/project/summary';
import { mean } from '../maths/numbers';
import { copyCountIn, subunitsOf } from '../model/assembly';
import { massIn } from '../model/assembly-mass';
import type { Curve, Dataset, Points } from '../model/dataset';
import type { Inputs } from '../model/inputs';
import { stateCountOf } from '../model/plan';
import { isNucleic } from '../target/fit-solvent';
import { rounded } from '../wording';
import { distanceDistribution } from './distance-distribution';
import { massFrom, type Mass } from './mass';

type Measured = Points & Pick<Curve, 'guinier' | 'neutrons' | 'smearing'> & { whole?: Points };

/** None for neutrons, whose contrast varies within a particle, or for slit-smeared data. Points past the fitted range count. */
export function massOfCurve(curve: Measured): Mass | undefined {
  const { guinier, neutrons, smearing, q, whole = curve } = curve;
  if (!guinier || neutrons || smearing) return undefined;
  return massFrom(whole, { ...guinier, first: whole.q.indexOf(q[guinier.first]) });
}

/** The estimates are for proteins. */
export function massOfSample({ subunits }: Pick<Inputs, 'subunits'>, curve: Dataset): Mass | undefined {
  return isNucleic(subunitsOf(curve.assembly).map((i) => subunits[i].scatterers)) ? undefined : massOfCurve(curve);
}

/** The mean of (q·Rg)² · I / I(0) over a range of q·Rg. NaN where the data end before it. */
function kratkyHeight({ q, intensity, guinier }: Measured, from: number, to: number): number {
  const { rg, i0 } = guinier!;
  return mean(
    [...q.keys()].filter((i) => q[i] * rg >= from && q[i] * rg < to).map((i) => ((q[i] * rg) ** 2 * intensity[i]) / i0),
  );
}

/** The limits lie between the 57 rigid particles of the benchmarks, which reach 1.14 and 0.60, and their two flexible ones. */
export const looksFlexible = (curve: Measured): boolean =>
  !!curve.guinier &&
  !curve.neutrons &&
  !curve.smearing &&
  kratkyHeight(curve, 2.5, 3.5) > 1.15 &&
  kratkyHeight(curve, 4, 6) > 0.8;

export const FLEXIBLE_SIGN =
  'Its Kratky plot does not come down as that of a compact particle does, so it looks flexible, or very elongated.';

export function factsOf(inputs: Inputs, curve: Dataset): Summary['curves'][number] {
  const { file, unit, guinier, q, smearing } = curve;
  const distribution = guinier && !smearing ? distanceDistribution(curve, guinier) : undefined;
  return {
    file,
    points: q.length,
    unit,
    qFirst: q[0],
    qLast: q[q.length - 1],
    rg: guinier?.rg,
    ...(guinier && {
      rgError: guinier.rgError,
      i0: guinier.i0,
      background: guinier.background,
      guinierRange: [q[guinier.first], q[guinier.first + guinier.points - 1]],
    }),
    dMax: distribution?.dMax,
    dMaxLeast: distribution?.dMaxLeast,
    distributionRg: distribution?.rg,
    massKDa: massOfSample(inputs, curve)?.kDa,
    constructKDa: massIn(inputs, curve.assembly) / 1000,
  };
}

export interface Advice {
  /** Counted from 0. */
  readonly curve: number;
  readonly kind: 'heavier' | 'lighter' | 'flexible';
  /** Of the curve, without its name. */
  readonly text: string;
}

/** Ratios of the estimated mass to the construct's. True constructs in the benchmarks lie well within them. */
const [LIGHTER, HEAVIER] = [0.68, 1.4];

/** Against the construct's mass in kDa. A flexible chain has the Porod volume of a far heavier one, so both estimates must be high. */
export function massDisagreement({ kDa, byCorrelationVolume }: Mass, own: number): 'heavier' | 'lighter' | undefined {
  if (kDa < LIGHTER * own) return 'lighter';
  return kDa >= HEAVIER * own && byCorrelationVolume >= 1.1 * own ? 'heavier' : undefined;
}

/** Such as "a dimer", for a particle that is so many times as heavy. */
export function oligomerGuess(ratio: number, isWhole: boolean): string {
  const name = oligomerName(Math.max(2, Math.round(ratio)));
  return isWhole ? `${/^(?:o|8|1[18]-)/.test(name) ? 'an' : 'a'} ${name}` : 'more copies';
}

function massAdvice(inputs: Inputs, curve: Dataset): Omit<Advice, 'curve'>[] {
  const [estimates, own] = [massOfSample(inputs, curve), massIn(inputs, curve.assembly) / 1000];
  const kind = estimates && massDisagreement(estimates, own);
  if (!kind) return [];
  const mass = estimates.kDa;
  const [ratio, isWhole] = [mass / own, inputs.project.symmetry === 'P1'];
  const [seen, given] = [
    `It shows about ${rounded(mass, 2)} kDa`,
    `${isWhole ? 'your subunits' : 'your complex'} (${own.toFixed(0)} kDa)`,
  ];
  if (kind === 'lighter') {
    const cause =
      copyCountIn(curve.assembly) > 1
        ? 'Has the complex come apart, or has it fewer copies?'
        : 'Is it the right structure?';
    return [{ kind, text: `${seen}, only ${Math.round(100 * ratio)}% of the mass of ${given}. ${cause}` }];
  }
  const copies = Math.max(2, Math.round(ratio));
  const times = ratio < 1.7 ? `${ratio.toFixed(1)} times` : copies === 2 ? 'about twice' : `about ${copies} times`;
  return [{ kind, text: `${seen}, ${times} the mass of ${given}: ${oligomerGuess(ratio, isWhole)}?` }];
}

/** Nothing for a mixture, which explains both. Aggregation is among the warnings of the inputs. */
export function adviceOn(inputs: Inputs): Advice[] {
  const isRigid = stateCountOf(inputs.project) === 1 && inputs.links.length === 0;
  return inputs.curves.flatMap((dataset, curve) => {
    if (dataset.components) return [];
    const flexible = isRigid && looksFlexible(dataset) ? [{ kind: 'flexible' as const, text: FLEXIBLE_SIGN }] : [];
    return [...massAdvice(inputs, dataset), ...flexible].map((advice) => ({ ...advice, curve }));
  });
}
