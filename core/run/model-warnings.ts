// What a user should know of a search's first model, beside its verdict.
import { spanOf } from '../backends/extent';
import type { Problem } from '../backends/problem';
import { isHeld } from '../search/classic-moves';
import { copiesOf, pairsOf } from '../target/geometry';
import { packingPenalties } from '../target/packing';
import { BROKEN_CROSS } from './credibility';
import type { Inputs } from './inputs';
import type { RankedModel } from './rank-models';

function curveWarnings(inputs: Inputs, problem: Problem, { curves, poses }: RankedModel): string[] {
  return problem.constructs.flatMap(({ subunits, shells }, i) => {
    const span = spanOf(problem.geometry, subunits, poses);
    const oversized = `The first model spans ${span.toFixed(0)} Å, more than the ${shells.diameter.toFixed(0)} Å that the data's Rg led the search to allow for. Its χ² is right, but the search may have been misled.`;
    const { quality, noise } = curves[i];
    const misjudged = `The points scatter ${Math.sqrt(noise.level).toPrecision(2)} times as much as their errors say. The verdict allows for that, but the penalties count for ${noise.level < 1 ? 'more' : 'less'} than usual against this curve: consider rescaling the errors.`;
    return [
      ...quality.warnings,
      ...(span > 1.3 * shells.diameter ? [oversized] : []),
      ...(noise.level < 0.25 || noise.level > 4 ? [misjudged] : []),
    ].map((text) => `${inputs.curves[i].file}: ${text}`);
  });
}

function heldWarnings({ project }: Inputs, { geometry }: Problem, { poses }: RankedModel): string[] {
  const held = project.subunits.map(isHeld);
  const pairs = pairsOf(geometry.bodies, geometry.group, (i, j) => held[i] && held[j]);
  const { cross } = packingPenalties({ ...geometry, pairs }, copiesOf(geometry.group, poses));
  return cross > BROKEN_CROSS && !held.every(Boolean)
    ? [
        'The fixed subunits overlap badly. No search can mend that, so the cross penalty leaves it out: check their poses.',
      ]
    : [];
}

export function modelWarnings(inputs: Inputs, problem: Problem, first: RankedModel): string[] {
  return [...curveWarnings(inputs, problem, first), ...heldWarnings(inputs, problem, first)];
}
