// Frames of a simulation whose molecule was cut by the periodic box, so that parts of it lie on the far side.
import { distance, norm, pointAt, RADIANS_PER_DEGREE, scale, subtract, type Vec3 } from '../../maths/vectors';
import { warningOf, type Diagnostic } from '../../model/diagnostics';
import { indicesOf, labelOfAtom, type Residue } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';

/** In Å: no atom of a residue is this far from its CA or P, and a box that holds a molecule is longer. */
const BEYOND_RESIDUE = 15;
/** In Å: the most from one CA or P to the next. */
const STEP: Record<string, number> = { C: 4.3, P: 8 };

/** The edges of the cell in CRYST1 or _cell, with the first along x and the second in the xy plane. */
function cellIn(text: string): Vec3[] | undefined {
  const fields =
    /^CRYST1(.*)/m.exec(text)?.[1].match(/\d+\.\d{1,3}/g) ??
    ['length_a', 'length_b', 'length_c', 'angle_alpha', 'angle_beta', 'angle_gamma'].map(
      (name) => new RegExp(`^_cell\\.${name}\\s+([\\d.]+)`, 'm').exec(text)?.[1],
    );
  const [a, b, c, ...angles] = fields.slice(0, 6).map(Number);
  const [alpha, beta, gamma] = angles.map((angle) => Math.cos(angle * RADIANS_PER_DEGREE));
  const sine = Math.sqrt(1 - gamma ** 2);
  const y = (alpha - beta * gamma) / sine;
  const edges: Vec3[] = [[a, 0, 0], scale([gamma, sine, 0], b), scale([beta, y, Math.sqrt(1 - beta ** 2 - y ** 2)], c)];
  return edges.every((edge) => norm(edge) > BEYOND_RESIDUE) ? edges : undefined;
}

const nearestImage = (apart: Vec3, cell: readonly Vec3[]): Vec3 =>
  cell.reduceRight((rest, edge, axis) => subtract(rest, scale(edge, Math.round(rest[axis] / edge[axis]))), apart);

/** A residue in two places is cut, whatever did it. A gap between two residues is a cut only if the cell closes it. */
export function checkWrapping(
  { atoms, xyz }: Structure,
  residues: readonly Residue[],
  file: string,
  text: string,
): Diagnostic[] {
  const traced = residues.filter(({ traceAtom }) => traceAtom >= 0);
  const isFar = ([a, b]: readonly number[]): boolean => distance(pointAt(xyz, a), pointAt(xyz, b)) > BEYOND_RESIDUE;
  // A modified residue may carry a long chain, but not under a standard name.
  const torn = traced.flatMap((residue) =>
    atoms[residue.first].hetero || atoms[residue.first].residueName === 'DUM'
      ? []
      : indicesOf(residue)
          .map((i) => [residue.traceAtom, i])
          .filter(isFar),
  );
  const gaps = traced
    .slice(1)
    .map(({ traceAtom }, k) => [traced[k].traceAtom, traceAtom])
    .filter(([a, b]) => atoms[a].chain === atoms[b].chain && isFar([a, b]));
  const cell = torn.length + gaps.length > 0 ? cellIn(text) : undefined;
  const apart = ([a, b]: readonly number[]): Vec3 => subtract(pointAt(xyz, b), pointAt(xyz, a));
  const closes = (pair: readonly number[], within: number): boolean =>
    !!cell && norm(nearestImage(apart(pair), cell)) < within;
  const cut =
    torn.find((pair) => closes(pair, BEYOND_RESIDUE)) ??
    gaps.find((pair) => closes(pair, STEP[atoms[pair[0]].element]));
  if (cut && cell) {
    const edge = norm(subtract(apart(cut), nearestImage(apart(cut), cell)));
    return [warningOf('wrapped-by-box', { file, first: labelOfAtom(atoms[cut[0]]), edge })];
  }
  if (torn.length === 0) return [];
  return [warningOf('residue-torn', { file, first: labelOfAtom(atoms[torn[0][0]]), apart: norm(apart(torn[0])) })];
}
