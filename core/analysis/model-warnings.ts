// What a user should know of a search's first model, beside its verdict.
import { spanOf } from '../backends/extent';
import type { State } from '../model/assembly';
import type { Curve } from '../model/dataset';
import { naming, warningOf, type Diagnostic } from '../model/diagnostics';
import { isStrained, type Conformation } from '../model/flexible/conformation';
import { isHeld } from '../model/freedom';
import { residueAt } from '../model/molecules/sites';
import type { Planned } from '../model/plan';
import type { Faults } from '../model/stereochemistry/faults';
import { labelOfAtom } from '../model/structure/residues';
import type { CurveFit } from '../target/fit-curve';
import { copiesOf, pairsOf, type Geometry } from '../target/geometry';
import { packingPenalties } from '../target/packing';
import type { Ensembles } from './ensemble';
import type { RankedModel } from './rank-models';

/**
 * A model cannot follow noise, so χ² is near 1 at best. Errors overstated two- or threefold are common and give 0.25 to
 * 0.1; this needs residuals under a quarter of the errors.
 */
const LEAST_CREDIBLE_CHI2 = 0.05;

/** Estimated errors have a floor, and a warning of their own. */
export function lowChi2Warnings({ errorsEstimated }: Pick<Curve, 'errorsEstimated'>, chi2: number): Diagnostic[] {
  if (errorsEstimated || chi2 >= LEAST_CREDIBLE_CHI2) return [];
  return [warningOf('chi2-too-low', { chi2 })];
}

/** A share with this standard error could as well be a third more or less. */
const UNDECIDED_SHARE = 0.15;

/** Two shares that are both uncertain trade against each other. */
function mixtureWarnings({ fractionErrors = [] }: CurveFit): Diagnostic[] {
  const components = fractionErrors.flatMap((error, k) => (error > UNDECIDED_SHARE ? [k + 1] : []));
  return components.length > 1 ? [warningOf('components-alike', { file: '', components })] : [];
}

interface Search {
  readonly inputs: Planned;
  readonly geometry: Geometry;
  /** For each curve, the size that the search was prepared for, in Å. None if it never began. */
  readonly diameters: readonly number[];
}

function curveWarnings(
  { inputs, geometry, diameters }: Search,
  poses: State,
  curves: readonly CurveFit[],
): Diagnostic[] {
  return inputs.curves.flatMap(({ assembly }, i) => {
    const span = spanOf(geometry, assembly, poses);
    const { quality, noise, diagnostics } = curves[i];
    return [
      ...diagnostics,
      ...mixtureWarnings(curves[i]),
      ...lowChi2Warnings(inputs.curves[i], quality.chi2),
      ...(span > 1.3 * diameters[i] ? [warningOf('model-oversized', { span, allowed: diameters[i] })] : []),
      ...(noise.level < 0.25 || noise.level > 4
        ? [warningOf('errors-misjudged', { ratio: Math.sqrt(noise.level) })]
        : []),
    ].map((found) => naming(inputs.curves[i].file, found));
  });
}

function heldWarnings({ inputs: { project, parameters }, geometry }: Search, { poses }: RankedModel): Diagnostic[] {
  const held = project.subunits.map(isHeld);
  const pairs = pairsOf(geometry.bodies, geometry.group, (i, j) => held[i] && held[j]);
  const { cross } = packingPenalties({ ...geometry, pairs }, copiesOf(geometry.group, poses));
  if (cross <= parameters.verdict.brokenCross || held.every(Boolean)) return [];
  return [warningOf('fixed-subunits-overlap', {})];
}

function strainWarnings(inputs: Planned, { chains = [] }: RankedModel): Diagnostic[] {
  const strained = [...chains.keys()].filter((k) => isStrained({ chains: [chains[k]] }));
  const links = strained.filter((k) => !inputs.links[k].glycan).map((k) => k + 1);
  const labels = strained
    .flatMap((k) => inputs.links[k].glycan ?? [])
    .map(({ host }) => labelOfAtom(residueAt(inputs, host)));
  return [
    ...(links.length > 0 ? [warningOf('link-strained', { links })] : []),
    ...(labels.length > 0 ? [warningOf('glycan-strained', { labels })] : []),
  ];
}

/** Of what is written beside the first model. */
function otherStrainWarnings(models: readonly RankedModel[], states: readonly Conformation[]): Diagnostic[] {
  const strainedOf = (all: readonly Partial<Conformation>[]): number[] =>
    all.flatMap((one, k) => (isStrained(one) ? [k + 1] : []));
  const values = { models: strainedOf(models).filter((model) => model > 1), states: strainedOf(states) };
  return values.models.length + values.states.length > 0 ? [warningOf('others-strained', values)] : [];
}

/** Two clashes are as many as a deposited structure often has. A classic model is left as SASREF leaves it, so only its bonds count. */
function geometryWarnings({ choices }: Planned, { newClashes, broken }: Faults, where: string): Diagnostic[] {
  return [
    ...(broken.length > 0 ? [warningOf('bonds-broken', { where, bonds: [...broken] })] : []),
    ...(newClashes > 2 && choices.finish.kind === 'relieved'
      ? [warningOf('clashes-remain', { where, count: newClashes })]
      : []),
  ];
}

/** With an `ensemble`, its fits are those that are reported. */
export function modelWarnings(
  search: Search,
  models: readonly RankedModel[],
  ensemble?: Ensembles['chosen'],
): Diagnostic[] {
  const [first] = models;
  return [
    ...curveWarnings(search, first.poses, (ensemble ?? first).curves),
    ...heldWarnings(search, first),
    ...strainWarnings(search.inputs, first),
    ...geometryWarnings(search.inputs, first.faults, 'the first model'),
    ...(ensemble?.states ?? []).flatMap(({ faults }, k) => geometryWarnings(search.inputs, faults, `state ${k + 1}`)),
    ...otherStrainWarnings(models, ensemble?.states ?? []),
  ];
}
