// The fit of an arrangement that is still being set up.
import type { Pose } from '../geometry/pose';
import { geometryOf } from '../target/geometry';
import type { Inputs } from './inputs';
import { scorePoses, type Score } from './score';

export function previewFit(inputs: Inputs, poses: readonly Pose[]): Omit<Score, 'curves'> & { fits: Float64Array[] } {
  const { curves, ...score } = scorePoses(inputs, geometryOf(inputs), poses);
  return { ...score, fits: curves.map(({ fit }) => fit) };
}
