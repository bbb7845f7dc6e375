// Says in plain words how far the data decide the arrangement. docs/results.md gives the rules.
import type { Summary, Verdict } from '../formats/summary';
import { mean } from '../maths/least-squares';
import { degreesOfFreedom } from '../search/classic-moves';
import type { Geometry } from '../target/geometry';
import type { Curve, Inputs } from './inputs';
import type { RankedModel } from './rank-models';
import { tellingPairs } from './telling-pairs';

/** χ² over the least that the noise allows: above the first a fit is imperfect, above the second it is no fit. */
const [IMPERFECT, NO_FIT] = [1.4, 3];
/** A contact missed by more than this many Å, or a cross penalty above this, breaks the restraints. */
const [BROKEN_CONTACT, BROKEN_CROSS] = [3, 1.5];
/** Arrangements nearer than this to the first, in Å, are variants of it rather than rivals. */
const VARIANT = 6;
const MOST_RIVALS = 5;

/** A curve's noise as a χ². Few points, or a computed curve, leave the floor too low to go by. */
function noiseOf({ q, errorsEstimated }: Curve, floor: number): number {
  return errorsEstimated || q.length < 60 ? Math.max(floor, 1) : Math.max(floor, 0.5 * Math.min(1, 4 * floor), 0.05);
}

function misfits({ curves }: Inputs, model: RankedModel): number[] {
  return curves.map((curve, i) => model.chi2[i] / noiseOf(curve, model.curves[i].floor));
}

/**
 * How much worse than the first a model may score and still be as credible: what noise could make of the difference,
 * a share for what the forward model gets wrong, and all of the first model's own unexplained misfit.
 */
export function marginOf(inputs: Inputs, first: RankedModel): number {
  const points = inputs.curves.reduce((total, { q }) => total + q.length, 0);
  const noise = mean(inputs.curves.map((curve, i) => noiseOf(curve, first.curves[i].floor)));
  const chance = (2 * (degreesOfFreedom(inputs.project.subunits) + 3)) / points;
  return noise * (chance + 0.1) + Math.max(0, first.target - noise);
}

const fixed = (value: number, digits = 2): string => value.toFixed(value >= 100 ? 0 : digits);

function describeFits({ curves }: Inputs, first: RankedModel): string[] {
  return curves.map(({ file, guinier, errorsEstimated }, i) => {
    const { chi2, pValue, longestRun, worstResidual, rg } = first.curves[i].quality;
    const signs = pValue < 0.01 ? 'are systematic' : 'look random';
    return (
      `${file}: χ² = ${fixed(chi2)}${errorsEstimated ? ' (relative only: the errors are estimates)' : ''}, where noise alone would give about ${fixed(first.curves[i].floor)}. ` +
      `The residuals ${signs} (longest run ${longestRun}, correlation-map p = ${pValue.toPrecision(2)}; the worst is ${fixed(worstResidual, 1)} σ). ` +
      `Rg is ${fixed(rg, 1)} Å${guinier ? `, against ${fixed(guinier.rg, 1)} Å in the data` : ''}.`
    );
  });
}

function brokenRestraints({ project: { penalties: weights } }: Inputs, { contacts, penalties }: RankedModel): string[] {
  const missed = contacts.filter(({ distance, limit }) => distance > limit + BROKEN_CONTACT).length;
  return [
    ...(missed > 0 && weights.contacts > 0
      ? [`The first model misses ${missed} of ${contacts.length} contacts by more than ${BROKEN_CONTACT} Å.`]
      : []),
    ...(penalties.cross > BROKEN_CROSS && weights.cross > 0 ? ['The subunits of the first model overlap badly.'] : []),
    ...(penalties.disconnectivity > 0 && weights.disconnectivity > 0 ? ['The first model is not in one piece.'] : []),
  ];
}

export interface Evidence {
  readonly stop: Summary['stop'];
  /** All the runs that were finished, pilots included. */
  readonly runs: number;
}

export function verdictOn(
  inputs: Inputs,
  geometry: Geometry,
  models: readonly RankedModel[],
  { stop, runs }: Evidence,
): Verdict {
  const [first] = models;
  const { strategy, effort } = inputs.project.search;
  const misfit = Math.max(...misfits(inputs, first));
  const broken = brokenRestraints(inputs, first);
  const unmet = first.contacts.filter(({ met }) => !met).length;
  const margin = marginOf(inputs, first);
  const representatives = models.filter(
    (model, i) => models.findIndex(({ cluster }) => cluster === model.cluster) === i,
  );
  const credible = representatives.filter(({ target }) => target <= first.target + margin);
  const rivals = credible.filter(({ fromFirst }) => fromFirst.rmsd > VARIANT);
  const recurrence = `The first arrangement was found in ${first.runs} of ${runs} run${runs === 1 ? '' : 's'}.`;
  const say = (kind: Verdict['kind'], headline: string, ...details: string[]): Verdict => ({
    kind,
    headline,
    details: [
      ...details,
      ...broken,
      ...(unmet > 0 && broken.length === 0 ? [`${unmet} of ${first.contacts.length} contacts are not quite met.`] : []),
      ...describeFits(inputs, first),
    ],
    tellingPairs:
      kind === 'ambiguous' && rivals.length > 0
        ? tellingPairs(
            inputs,
            geometry,
            credible.slice(0, MOST_RIVALS).map(({ poses }) => poses),
          )
        : [],
  });

  if (strategy === 'auto' && effort === 'refine') {
    return say(
      'undecided',
      'The starting arrangement was refined; no other was looked for.',
      `It ${misfit > NO_FIT ? 'does not fit' : 'fits'} the data. Run a full search to learn whether others do.`,
    );
  }
  const cutShort = stop.reason === 'interrupted' || stop.reason === 'time';
  const scant = runs < 3;
  if (misfit > NO_FIT || broken.length > 0) {
    if (scant)
      return say(
        'undecided',
        'This model does not fit, but the search was too short to rule out one that does.',
        'Search for longer, or with more runs.',
      );
    return say(
      'no-fit',
      misfit > NO_FIT
        ? 'No arrangement that was found fits the data.'
        : 'No arrangement that was found fits both the data and the restraints.',
      'Check the symmetry, the subunits, the angular unit and the contacts. The sample may also be a mixture, or flexible.',
      ...(cutShort || first.runs < 2
        ? ['The best arrangement has not settled, so a longer search may still find a better one.']
        : []),
    );
  }
  const imperfect =
    misfit > IMPERFECT
      ? [
          'The fit is worse than the noise explains, so the model lacks something, and a lower χ² need not mean a truer arrangement.',
        ]
      : [];
  if (rivals.length > 0) {
    const farthest = Math.max(...rivals.map(({ fromFirst }) => fromFirst.rmsd));
    const count =
      credible.length === representatives.length && credible.length >= 10
        ? `At least ${credible.length}`
        : `${credible.length}`;
    return say(
      'ambiguous',
      'Several arrangements fit equally well.',
      `${count} arrangements score within ${fixed(margin)} of the best, and differ from it by up to ${fixed(farthest, 0)} Å RMSD. The data do not choose among them.`,
      recurrence,
      ...imperfect,
    );
  }
  if (scant || first.runs < 3 || imperfect.length > 0 || strategy === 'classic') {
    const advice =
      strategy === 'classic'
        ? 'The classic strategy does not look for rivals: use the auto strategy to learn whether there are any.'
        : imperfect.length > 0
          ? imperfect[0]
          : 'Search for longer, or with thorough effort.';
    return say(
      'undecided',
      imperfect.length > 0
        ? 'One arrangement fits best, but not well enough to be sure of it.'
        : 'This model fits, but others that were not found may fit as well.',
      recurrence,
      advice,
    );
  }
  const next = representatives.find(({ fromFirst }) => fromFirst.rmsd > VARIANT);
  return say(
    'unique',
    'One arrangement stands out.',
    recurrence,
    next
      ? `The best different one, ${fixed(next.fromFirst.rmsd, 0)} Å RMSD away, scores ${fixed(next.target)} against ${fixed(first.target)}.`
      : 'No different one came near it.',
  );
}
