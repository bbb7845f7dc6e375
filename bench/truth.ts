// The known arrangement of a case, as poses of its subunits.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { pointGroup } from '../core/maths/point-groups';
import { HOME, placeAll, type Pose } from '../core/maths/pose';
import { superpose } from '../core/maths/superpose';
import type { State } from '../core/model/assembly';
import type { Inputs } from '../core/model/inputs';
import { detectSymmetry } from '../core/model/structure/detect-symmetry';
import type { Structure } from '../core/model/structure/structure';

export const atomLines = (file: string): string[] =>
  gunzipSync(readFileSync(file))
    .toString()
    .split('\n')
    .filter((line) => /^(ATOM|HETATM)/.test(line));

export const coordinatesOf = (lines: readonly string[]): Float64Array =>
  Float64Array.from(lines.flatMap((line) => [30, 38, 46].map((at) => Number(line.slice(at, at + 8)))));

/** Takes the reference, which begins with every mate of this subunit, into the frame of its point group. */
function frameOf(reference: Float64Array, subunit: Structure, mates: number): Pose {
  const { atoms, xyz, trace } = subunit;
  const copies = Array.from({ length: mates }, (_, mate) => mate);
  return detectSymmetry({
    ...subunit,
    atoms: copies.flatMap((mate) => atoms.map((atom) => ({ ...atom, chain: `${atom.chain}${mate}` }))),
    xyz: reference.subarray(0, mates * xyz.length),
    trace: Int32Array.from(copies.flatMap((mate) => Array.from(trace, (atom) => atom + mate * atoms.length))),
  }).pose;
}

/** The reference lists every mate of the first subunit, then of the second, and so on. */
export function truePoses(folder: string, { project, subunits }: Inputs): State {
  const given = coordinatesOf(atomLines(join(folder, 'reference.pdb.gz')));
  const mates = pointGroup(project.symmetry).operations.length;
  const reference = mates > 1 ? placeAll(frameOf(given, subunits[0].structure, mates), given) : given;
  let at = 0;
  return subunits.map(({ structure: { xyz }, centre }) => {
    const first = reference.subarray(at, at + xyz.length);
    at += mates * xyz.length;
    return superpose(placeAll(HOME, xyz, centre), first).pose;
  });
}
