// A structure as an elastic network: its residues, the covalent joints between them, and the places where they touch.
import { neighbourSearch } from '../../maths/neighbours';
import { clamp } from '../../maths/numbers';
import { centroid, concatenate } from '../../maths/points';
import { add, pointAt, scale, type Vec3 } from '../../maths/vectors';
import { bondsBetweenResidues } from '../molecules/covalent';
import { coordinatesOf, heavyAtomsOf, residuesAndLigands, type Residue } from '../structure/residues';
import type { Structure } from '../structure/structure';
import { helicesIn } from './helices';

/** What a prediction says of itself, by the residues of its polymer chains in their order. */
export interface Confidence {
  /** From 0 to 100. */
  readonly plddt?: readonly number[];
  /** In Å, row by row. */
  readonly errors?: Float32Array;
}

/** Between a point of each of two residues. A weight of 1 is that of a well ordered structure. */
export interface Spring {
  readonly residues: readonly [number, number];
  readonly ends: readonly [Vec3, Vec3];
  readonly weight: number;
}

export interface Network {
  /** Ligands among them. */
  readonly residues: readonly Residue[];
  readonly centres: Float64Array;
  /** Both ends are the middle of the bond. */
  readonly joints: readonly Spring[];
  /** Between the nearest atoms of two residues. */
  readonly contacts: readonly Spring[];
  /** Runs of polymer residues that follow each other in a chain. */
  readonly chains: readonly (readonly number[])[];
  /** For each residue, the polymer residue with which it moves: itself, unless it is a ligand. */
  readonly hosts: readonly number[];
  /** As `helicesIn` gives them. */
  readonly helices: readonly number[];
}

/** In Å, between heavy atoms. So many pairs of them make a full contact. */
const [TOUCHING, FULL_CONTACT] = [4.8, 4];
/** By judgement: the pLDDT at which a residue holds nothing and all, and the PAE in Å at which a contact counts as one of a crystal. */
const [DOUBTFUL, SURE, USUAL_ERROR] = [45, 85, 6];

export function networkOf(structure: Structure, { plddt, errors }: Confidence = {}): Network {
  const { atoms, xyz } = structure;
  const residues = residuesAndLigands(structure).filter((residue) => heavyAtomsOf(structure, residue).length > 0);
  const polymer = [...residues.keys()].filter((k) => residues[k].polymer);
  const rows = new Map(polymer.map((k, row) => [k, row]));
  const owner = new Int32Array(atoms.length).fill(-1);
  residues.forEach((residue, k) => heavyAtomsOf(structure, residue).forEach((atom) => (owner[atom] = k)));
  const orderOf = (k: number): number =>
    clamp(((plddt?.[rows.get(k)!] ?? 100) - DOUBTFUL) / (SURE - DOUBTFUL), 0.05, 1);
  function trustIn(a: number, b: number): number {
    const [i, j] = [rows.get(a), rows.get(b)];
    const error =
      errors && i !== undefined && j !== undefined
        ? (errors[i * polymer.length + j] + errors[j * polymer.length + i]) / 2
        : USUAL_ERROR;
    return Math.min(orderOf(a), orderOf(b)) * clamp((USUAL_ERROR / error) ** 2, 0.05, 4);
  }

  const near = neighbourSearch(xyz, TOUCHING);
  const touching = new Map<number, { atoms: [number, number]; apart: number; count: number }>();
  for (const a of owner.keys())
    if (owner[a] >= 0)
      near(pointAt(xyz, a), (b, apart) => {
        if (owner[b] <= owner[a]) return false;
        const key = owner[a] * residues.length + owner[b];
        const known = touching.get(key) ?? touching.set(key, { atoms: [a, b], apart, count: 0 }).get(key)!;
        if (apart < known.apart) Object.assign(known, { atoms: [a, b], apart });
        return (known.count++, false);
      });
  const joints = bondsBetweenResidues(structure).map(({ atoms: [a, b] }): Spring => {
    const middle = scale(add(pointAt(xyz, a), pointAt(xyz, b)), 0.5);
    touching.delete(owner[a] * residues.length + owner[b]);
    return { residues: [owner[a], owner[b]], ends: [middle, middle], weight: 1 };
  });
  const centres = concatenate(
    residues.map((residue) => centroid(coordinatesOf(structure, heavyAtomsOf(structure, residue)))),
  );
  const contacts = Array.from(touching.values(), ({ atoms: [a, b], count }): Spring => ({
    residues: [owner[a], owner[b]],
    ends: [pointAt(xyz, a), pointAt(xyz, b)],
    weight: Math.min(1, count / FULL_CONTACT) * trustIn(owner[a], owner[b]),
  }));

  const chains: number[][] = [];
  for (const k of polymer) {
    const last = chains.at(-1)?.at(-1);
    if (last !== undefined && atoms[residues[last].first].chain === atoms[residues[k].first].chain)
      chains.at(-1)!.push(k);
    else chains.push([k]);
  }
  return {
    residues,
    centres,
    joints,
    contacts,
    chains,
    helices: helicesIn(structure, residues),
    hosts: hostsOf(residues, centres, joints, polymer),
  };
}

/** A ligand goes with what it is bonded to, as a glycan does, or else with the nearest residue. */
function hostsOf(
  residues: readonly Residue[],
  centres: Float64Array,
  joints: readonly Spring[],
  polymer: readonly number[],
): number[] {
  const hosts = residues.map(({ polymer: isOwn }, k) => (isOwn ? k : -1));
  for (let changed = true; changed;) {
    changed = false;
    for (const { residues: pair } of joints)
      for (const [from, to] of [pair, pair.toReversed()])
        if (hosts[from] >= 0 && hosts[to] < 0) [hosts[to], changed] = [hosts[from], true];
  }
  const apart = (a: number, b: number): number =>
    Math.hypot(...[0, 1, 2].map((axis) => centres[3 * a + axis] - centres[3 * b + axis]));
  return hosts.map((host, k) =>
    host >= 0 ? host : polymer.reduce((a, b) => (apart(k, b) < apart(k, a) ? b : a), polymer[0] ?? 0),
  );
}
