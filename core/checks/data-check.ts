// What a curve says by itself, before any search, and what follows where that disagrees with the project.
import { oligomerName } from '../formats/project/mixture-words';
import type { Summary } from '../formats/project/summary';
import { mean, sum } from '../maths/numbers';
import { copyCountIn, subunitsOf } from '../model/assembly';
import { glycanMassIn, massIn } from '../model/assembly-mass';
import type { Curve, Dataset, Points } from '../model/dataset';
import type { Inputs } from '../model/inputs';
import { sequonsAmong } from '../model/molecules/sequons';
import { stateCountOf } from '../model/plan';
import { isNucleic } from '../model/scatterers';
import { attachedTrees } from '../model/structure/sugars';
import { counted, rounded } from '../wording';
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
  readonly kind: 'heavier' | 'lighter' | 'flexible' | 'glycans';
  /** Of the curve, without its name. */
  readonly text: string;
}

/** Ratios of the estimated mass to the construct's. True constructs in the benchmarks lie well within them. */
const [LIGHTER, HEAVIER] = [0.68, 1.4];

/** By judgement: a glycan encloses so much solvent that the estimates may count it this many times. */
const GLYCAN_BULK = 3;

/** The most that the estimates should give for a mass of which some is glycans. */
export const apparentMass = (own: number, glycans = 0): number => own + (GLYCAN_BULK - 1) * glycans;

/** Against the construct's mass in kDa. A flexible chain has the Porod volume of a far heavier one, so both estimates must be high. */
export function massDisagreement(
  { kDa, byCorrelationVolume }: Mass,
  own: number,
  glycans = 0,
): 'heavier' | 'lighter' | undefined {
  if (kDa < LIGHTER * own) return 'lighter';
  const most = apparentMass(own, glycans);
  return kDa >= HEAVIER * most && byCorrelationVolume >= 1.1 * most ? 'heavier' : undefined;
}

/** Such as "a dimer", for a particle that is so many times as heavy. */
export function oligomerGuess(ratio: number, isWhole: boolean): string {
  const name = oligomerName(Math.max(2, Math.round(ratio)));
  return isWhole ? `${/^(?:o|8|1[18]-)/.test(name) ? 'an' : 'a'} ${name}` : 'more copies';
}

function massAdvice(inputs: Inputs, curve: Dataset): Omit<Advice, 'curve'>[] {
  const [estimates, own] = [massOfSample(inputs, curve), massIn(inputs, curve.assembly) / 1000];
  const kind = estimates && massDisagreement(estimates, own, glycanMassIn(inputs, curve.assembly) / 1000);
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

/** By judgement: both estimates must be so many times the model's mass, and its glycans could add at least this share. */
const [GLYCOSYLATED, LEAST_GLYCANS] = [1.1, 0.05];
/** In kDa. */
const USUAL_GLYCAN = 1.8;

/** Where the curve shows more mass than the model, but no more than its free sequons could carry. */
function glycanAdvice(inputs: Inputs, curve: Dataset): Omit<Advice, 'curve'>[] {
  const [estimates, own] = [massOfSample(inputs, curve), massIn(inputs, curve.assembly) / 1000];
  if (inputs.project.glycans || inputs.bending || !estimates) return [];
  if (Math.min(estimates.kDa, estimates.byCorrelationVolume) < GLYCOSYLATED * own) return [];
  const sequons = sequonsAmong(inputs);
  const free = sum(
    curve.assembly.map(({ subunit, operators }) => {
      const flexible = inputs.links.filter(({ glycan }) => glycan?.host.subunit === subunit);
      const taken = attachedTrees(inputs.subunits[subunit].structure).length + flexible.length;
      return operators.length * Math.max(0, sequons.filter((site) => site.subunit === subunit).length - taken);
    }),
  );
  const added = USUAL_GLYCAN * free;
  if (added < LEAST_GLYCANS * own || massDisagreement(estimates, own + added, added) === 'heavier') return [];
  const text = `It shows about ${rounded(estimates.kDa, 2)} kDa, where the model has ${own.toFixed(0)} kDa and ${counted(free, 'free sequon')}. Is the sample glycosylated${massDisagreement(estimates, own) ? `, or ${oligomerGuess(estimates.kDa / own, inputs.project.symmetry === 'P1')}` : ''}?`;
  return [{ kind: 'glycans', text }];
}

/** Nothing for a mixture, which explains both. Aggregation is among the warnings of the inputs. */
export function adviceOn(inputs: Inputs): Advice[] {
  const isRigid = stateCountOf(inputs.project) === 1 && inputs.links.length === 0;
  return inputs.curves.flatMap((dataset, curve) => {
    if (dataset.components) return [];
    const flexible = isRigid && looksFlexible(dataset) ? [{ kind: 'flexible' as const, text: FLEXIBLE_SIGN }] : [];
    const [mass] = [...glycanAdvice(inputs, dataset), ...massAdvice(inputs, dataset)];
    return [mass ?? [], flexible].flat().map((advice) => ({ ...advice, curve }));
  });
}
