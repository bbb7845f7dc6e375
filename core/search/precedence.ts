// The data and the user's restraints outrank the interface score, which is only a prediction and grows with every interface.
import type { SamplingSettings } from '../backends/backend';
import { mean } from '../maths/numbers';
import type { State } from '../model/assembly';
import type { MethodParameters } from '../model/parameters';
import type { Weights } from '../model/settings';
import { contactExcesses } from '../target/contacts';
import { LEAST_ERROR } from '../target/likelihood';
import { posteriorWeights } from './calibrate';
import type { SearchContext } from './context';
import type { Polished } from './polish';

interface Agreement {
  /** −ln likelihood, in kT. */
  readonly misfit: number;
  /** The conditions that it breaks, by their indices. */
  readonly broken: readonly number[];
}

/** A cross-link may be false, so it only has its cost. */
export function brokenContacts({ inputs, problem: { geometry } }: SearchContext, poses: State): number[] {
  if (inputs.choices.objective.weights.contacts === 0) return [];
  return contactExcesses(geometry, poses).flatMap((excess, i) =>
    excess > inputs.parameters.verdict.brokenContact && !geometry.conditions[i].doubtful ? [i] : [],
  );
}

/** Whatever their scores: if `a` keeps more contacts and fits as well, or keeps the same and fits better by over `excused` kT. */
function precedes({ probabilities }: MethodParameters, excused: number, a: Agreement, b: Agreement): boolean {
  if (!a.broken.every((condition) => b.broken.includes(condition))) return false;
  return a.broken.length < b.broken.length
    ? a.misfit <= b.misfit + probabilities.fitsAsWell
    : a.misfit < b.misfit - excused;
}

/** Their free energies, each raised as far as need be: behind all that keep more contacts, and behind the best that fits far better. */
export function inPrecedence(
  parameters: MethodParameters,
  all: readonly (Agreement & { freeEnergy: number })[],
): number[] {
  const { outrankedBy, mostExcusedMisfit } = parameters.polish;
  const energies = all.map(({ freeEnergy }) => freeEnergy);
  const order = [...all.keys()].sort(
    (i, j) => all[i].broken.length - all[j].broken.length || all[i].misfit - all[j].misfit,
  );
  for (const i of order) {
    const before = order.filter((j) => precedes(parameters, mostExcusedMisfit, all[j], all[i]));
    const [keeping, fitting] = [true, false].map((keepsMore) =>
      before.filter((j) => all[j].broken.length < all[i].broken.length === keepsMore).map((j) => energies[j]),
    );
    const bound = Math.max(...keeping, fitting.length > 0 ? Math.min(...fitting) : -Infinity) + outrankedBy;
    // Those that are raised to one bound keep their order.
    if (energies[i] < bound) energies[i] = bound + outrankedBy / (1 + bound - energies[i]);
  }
  return energies;
}

/** The wide likelihood of the sampling shows about this share of a difference in fit. By judgement. */
const SHOWN_SHARE = 0.25;

/** Those that might precede `first` once they are polished. */
export async function mightPrecede<T extends { poses: State }>(
  context: SearchContext,
  sampling: SamplingSettings,
  others: readonly T[],
  first: { poses: State },
): Promise<T[]> {
  const { parameters } = context.inputs;
  const states = [first, ...others].map(({ poses }) => poses);
  const [own, ...all] = (await context.cpu.evaluate(sampling, states)).map(({ chi2 }, i) => ({
    misfit: mean(chi2),
    broken: brokenContacts(context, states[i]),
  }));
  return others.filter((_, i) => precedes(parameters, SHOWN_SHARE * parameters.polish.mostExcusedMisfit, all[i], own));
}

/** The data's own minimum, if that is near, within the noise, and breaks no contact. Otherwise `start`. */
export async function fittedNearby(
  context: SearchContext,
  start: Polished,
  polishExactly: (round: number, poses: State, weights: Weights) => Promise<Polished | null>,
): Promise<Polished> {
  const { inputs, compare } = context;
  const { fittingShare, fittingReach, fittingGain, nearlyExact } = inputs.parameters.polish;
  const weights = posteriorWeights(inputs, fittingShare * inputs.choices.objective.weights.interface);
  const broken = brokenContacts(context, start.poses).length;
  let [best, last] = [start, start];
  for (let round = 0; round < 2 && last.error > LEAST_ERROR; round++) {
    const next = await polishExactly(round, last.poses, weights);
    if (!next || next.misfit > last.misfit - fittingGain || compare(next.poses, start.poses).apart > fittingReach)
      break;
    if (brokenContacts(context, next.poses).length > broken) break;
    // Its penalties had other weights.
    if (next.error <= nearlyExact) best = { ...next, penalty: start.penalty };
    last = next;
  }
  return best;
}
