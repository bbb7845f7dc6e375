// The given residues on which links hang.
import { HOME, place, type Pose } from '../../maths/pose';
import { pointAt, subtract, type Vec3 } from '../../maths/vectors';
import type { Body } from '../body';
import { kindOfMonomer } from '../structure/polymers';
import { findAtom, rangeAround } from '../structure/residues';
import type { Structure } from '../structure/structure';
import { POLYMERS } from './links';
import type { Anchor, Polymer } from './polymer';

/** Of a residue, by its place in the trace. */
export function polymerIn(structure: Structure, residue: number): Polymer {
  const atom = structure.trace[residue];
  if (structure.atoms[atom].element !== 'P') return POLYMERS.peptide;
  const kind = kindOfMonomer(structure, { ...rangeAround(structure, atom), polymer: true, traceAtom: atom });
  return kind === 'DNA' ? POLYMERS.DNA : POLYMERS.RNA;
}

export function anchorOf(body: Body, residue: number, pose: Pose = HOME): Anchor {
  const { structure, centre } = body;
  const [polymer, range] = [polymerIn(structure, residue), rangeAround(structure, structure.trace[residue])];
  const given = (name: string): Vec3 | undefined => {
    const atom = findAtom(structure.atoms, range, name);
    return atom < 0 ? undefined : pointAt(structure.xyz, atom);
  };
  const atoms = Object.entries(polymer.anchorAtoms(given, body, residue));
  return {
    ...{ name: structure.atoms[range.first].residueName, polymer },
    atoms: Object.fromEntries(atoms.map(([name, point]) => [name, place(pose, subtract(point, centre))])),
  };
}

/** The points that are none of these. */
export function without(xyz: Float64Array, own: readonly Vec3[]): Float64Array {
  const kept = new Float64Array(xyz.length);
  let length = 0;
  for (let i = 0; i < xyz.length; i += 3) {
    if (own.some((at) => Math.abs(at[0] - xyz[i]) + Math.abs(at[1] - xyz[i + 1]) + Math.abs(at[2] - xyz[i + 2]) < 1e-3))
      continue;
    for (let axis = 0; axis < 3; axis++) kept[length++] = xyz[i + axis];
  }
  return kept.subarray(0, length);
}

/** The points that are not atoms by which a link is joined to these anchors. */
export const besideAnchors = (xyz: Float64Array, from?: Anchor, to?: Anchor): Float64Array =>
  without(xyz, [
    ...(from?.polymer.leaving.map((name) => from.atoms[name]) ?? []),
    ...(to?.polymer.entering.flatMap((name) => (to.atoms[name] ? [to.atoms[name]] : [])) ?? []),
  ]);
