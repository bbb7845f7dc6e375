// Which oligomer a curve is of: the symmetries that its mass allows, and how the searches in them compare.
import { massOfSample } from '../checks/data-check';
import { UserError } from '../errors';
import { oligomerName } from '../formats/project/mixture-words';
import type { Summary, Verdict } from '../formats/project/summary';
import { pointGroup, SYMMETRIES } from '../maths/point-groups';
import { IDENTITY } from '../maths/vectors';
import { massIn } from '../model/assembly-mass';
import { meanOverCurves } from '../model/dataset';
import { degreesOfFreedom } from '../model/freedom';
import type { Inputs } from '../model/inputs';
import type { Project } from '../model/settings';
import { listed } from '../wording';

export const copiesUnder = (symmetry: string): number => pointGroup(symmetry).operations.length;

export const byCopies = (symmetries: readonly string[]): string[] =>
  [...new Set(symmetries)].sort((a, b) => copiesUnder(a) - copiesUnder(b));

/** A mass may be off by this factor. It is twice the scatter of the estimate on measured curves. */
const MASS_TOLERANCE = 1.3;
const MOST_TRIED = 6;

export interface Candidates {
  /** In kDa: from the curve, and of one copy of each subunit. */
  readonly massKDa: number;
  readonly unitKDa: number;
  /** Those that the mass allows, by their number of copies. */
  readonly symmetries: string[];
  /** Those and the project's own. Where that makes only one, the next nearest in mass is added. */
  readonly compared: string[];
}

/** Throws where the settings hold for one symmetry only. */
export function checkAnySymmetry({ contacts, subunits, curves }: Project): void {
  if (contacts)
    throw new UserError(
      `${contacts.file} counts the copies of one symmetry, so no other can be tried. Remove the contacts, or give them as cross-links.`,
    );
  if (subunits.some(({ symmetry }) => symmetry) || curves.some(({ components }) => components))
    throw new UserError(
      'Mixtures and own symmetries hold for one symmetry, so no other can be tried. Remove them first.',
    );
  const held = subunits.findIndex((one) => degreesOfFreedom([one]) < 6);
  if (held >= 0)
    throw new UserError(
      `Subunit ${held + 1} may not move freely, so it cannot find its place in another symmetry. Free it first. Subunits that must stay together can be given as one file.`,
    );
}

/** By the heaviest curve of all the subunits. */
export function candidatesFor(inputs: Inputs): Candidates {
  const unit = inputs.subunits.map((_, subunit) => ({ subunit, operators: [IDENTITY] }));
  const masses = inputs.curves.flatMap(
    (curve) => (curve.assembly.length === unit.length && massOfSample(inputs, curve)?.kDa) || [],
  );
  if (masses.length === 0)
    throw new UserError(
      'No curve gives a mass. That takes X-rays from a protein, with a Guinier region and data up to q·Rg = 6, or 0.2 1/Å. Choose the symmetries yourself.',
    );
  const [massKDa, unitKDa] = [Math.max(...masses), massIn(inputs, unit) / 1000];
  const offBy = (symmetry: string): number => Math.abs(Math.log((copiesUnder(symmetry) * unitKDa) / massKDa));
  const nearest = SYMMETRIES.toSorted((a, b) => offBy(a) - offBy(b)).slice(0, MOST_TRIED);
  // Between two whole numbers, both are tried.
  const isNext = (symmetry: string): boolean => Math.abs(copiesUnder(symmetry) - massKDa / unitKDa) < 0.8;
  const symmetries = nearest.filter((one, i) => i === 0 || isNext(one) || offBy(one) < Math.log(MASS_TOLERANCE));
  const compared = byCopies([inputs.project.symmetry, ...symmetries]);
  return {
    massKDa,
    unitKDa,
    symmetries: byCopies(symmetries),
    compared: compared.length > 1 ? compared : byCopies(nearest.slice(0, 2)),
  };
}

/** A quick search is enough to compare them. */
export const inSymmetry = (project: Project, symmetry: string): Project => ({
  ...project,
  symmetry,
  search: { ...project.search, strategy: 'auto', effort: project.search.effort === 'thorough' ? 'normal' : 'quick' },
});

export interface OligomerResult {
  readonly symmetry: string;
  readonly copies: number;
  /** How many different subunits there are in each copy. */
  readonly subunits: number;
  /** The least mean χ² among the listed models. */
  readonly chi2: number;
  /** Of the first model, in kT. */
  readonly interfaceScore?: number;
  readonly verdict: Verdict['kind'];
}

export function oligomerResult({ project: { symmetry, subunits }, models, verdict }: Summary): OligomerResult {
  const chi2 = Math.min(...models.map((model) => meanOverCurves(model.chi2)));
  return {
    symmetry,
    copies: copiesUnder(symmetry),
    subunits: subunits.length,
    chi2,
    interfaceScore: models[0].interface?.score,
    verdict: verdict.kind,
  };
}

/** Searches whose χ² are within this factor are not told apart: a quick search leaves that much. By judgement. */
const AS_GOOD = 1.25;

/** The best first: by χ², and among those that fit as well as the best, by the interface score. */
export function rankOligomers<T extends OligomerResult>(results: readonly T[]): (T & { competitive: boolean })[] {
  const least = Math.min(...results.map(({ chi2 }) => chi2));
  return results
    .map((one) => ({ ...one, competitive: one.chi2 <= AS_GOOD * least }))
    .sort(
      (a, b) =>
        (a.competitive && b.competitive && (a.interfaceScore ?? 0) - (b.interfaceScore ?? 0)) || a.chi2 - b.chi2,
    );
}

export function oligomerFinding(ranked: readonly (OligomerResult & { competitive: boolean })[]): string {
  const [first, ...rivals] = ranked.filter(({ competitive }) => competitive);
  const name = ({ symmetry, copies, subunits }: OligomerResult): string =>
    `the ${subunits > 1 ? `complex with ${copies} of each subunit` : oligomerName(copies)} in ${symmetry}`;
  const finding =
    ranked.length === 1
      ? `Only ${name(first)} was tried.`
      : rivals.length === 0
        ? `Of these, ${name(first)} fits best.`
        : `The curve does not choose among ${listed([first, ...rivals].map(name))}. They are ordered by the interface score, which is a docking prediction.`;
  return first.verdict === 'no-fit'
    ? `${finding} ${ranked.length > 1 ? 'Even that' : 'Its'} fit is poor, so the sample may be a mixture, flexible, or of another symmetry.`
    : finding;
}
