// The probability that each of the auto strategy's clusters holds the truth.
import { logSumExp } from '../maths/numbers';
import type { MethodParameters } from '../model/parameters';

/**
 * For the listed clusters, from their free energies in kT. Those that are not listed begin at `unlistedFrom`. The result adds up
 * to less than 1, and no probability falls when a rival rises or is ruled out.
 */
export function probabilitiesOf(
  energies: readonly number[],
  unlistedFrom: number,
  { temperature, unlisted, neverSure }: MethodParameters['probabilities'],
): number[] {
  const logs = energies.map((energy) => -energy / temperature);
  const total = logSumExp([...logs, Math.log(unlisted) - unlistedFrom / temperature]);
  return logs.map((value) => (1 - neverSure) * Math.exp(value - total));
}
