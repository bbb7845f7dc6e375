// Atoms that are laid out from three others each, as a Z-matrix does.
import { nextAtom } from '../../maths/internal-coordinates';
import type { Vec3 } from '../../maths/vectors';

/** An atom at `length` from the last of three others, with that angle and torsion, in degrees. */
export interface Placement {
  readonly name: string;
  readonly from: readonly string[];
  readonly length: number;
  readonly angle: number;
  /** A `rotamer` is drawn. A `branch` is turned by this much from the last that was. */
  readonly torsion: number | 'rotamer' | { branch: number };
}

/** From each atom's name, its three references, the length, the angle and the torsion, which is x for a rotamer. Commas part the atoms. */
export function placementsFrom(text: string): Placement[] {
  return text
    .split(', ')
    .filter(Boolean)
    .map((entry) => {
      const [name, a, b, c, length, angle, turn] = entry.split(' ');
      const torsion = turn === 'x' ? 'rotamer' : turn[0] === 'x' ? { branch: Number(turn.slice(1)) } : Number(turn);
      return { name, from: [a, b, c], length: Number(length), angle: Number(angle), torsion };
    });
}

export function placedOn(
  given: Readonly<Record<string, Vec3>>,
  placements: readonly Placement[],
  rotamerOf: (placement: Placement) => number = () => 180,
): [name: string, at: Vec3][] {
  const placed = { ...given };
  let last = 0;
  return placements.map((placement) => {
    const { name, from: [a, b, c], length, angle, torsion } = placement; // prettier-ignore
    if (torsion === 'rotamer') last = rotamerOf(placement);
    const turn = typeof torsion === 'number' ? torsion : last + (torsion === 'rotamer' ? 0 : torsion.branch);
    return [name, (placed[name] = nextAtom(placed[a], placed[b], placed[c], length, angle, turn))];
  });
}
