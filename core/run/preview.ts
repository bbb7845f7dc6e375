// The fit of an arrangement that is still being set up.
import type { State } from '../model/assembly';
import { conformationOf } from '../model/flexible/conformation';
import type { Inputs } from '../model/inputs';
import { scoreFit, type Score } from '../search/score';
import { geometryOf } from '../target/geometry';

export function previewFit(
  inputs: Inputs,
  poses: State,
): Omit<Score, 'curves' | 'interface' | 'faults'> & { fits: Float64Array[] } {
  const { curves, ...score } = scoreFit(inputs, geometryOf(inputs), conformationOf(inputs, poses, 0));
  return { ...score, fits: curves.map(({ fit }) => fit) };
}
