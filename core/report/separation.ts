// How far apart the best models of two searches are, by the files that they stored.
import type { Summary } from '../formats/project/summary';
import { squaredDistance } from '../maths/points';
import { HOME } from '../maths/pose';
import type { Inputs } from '../model/inputs';
import { coordinatesOf } from '../model/structure/residues';
import { scatterersOf } from '../scattering/atomic-groups';
import { comparer } from '../search/compare';
import { geometryOf } from '../target/geometry';
import { posesOf, storedBodies, type StoredBody } from './stored-bodies';
import type { ReadText } from './words';

/** An RMSD in Å: far more than the rounding of a file's coordinates, and less than any edit that matters. */
const SAME = 0.05;

const rigidPartOf = (structure: StoredBody['structure']): Float64Array =>
  structure.trace.length > 0 ? coordinatesOf(structure, structure.trace) : structure.xyz;

/** By the trace, since each search turns side chains in its own way. */
function isSameBody({ structure: a, mates }: StoredBody, { structure: b, mates: others }: StoredBody): boolean {
  return (
    `${mates}` === `${others}` &&
    a.atoms.length === b.atoms.length &&
    squaredDistance(rigidPartOf(a), rigidPartOf(b)) < (a.trace.length || a.atoms.length) * SAME ** 2
  );
}

/** The RMSD once they are superposed, in Å. Undefined unless both searches had the same subunits and symmetry. */
export async function separationOf(
  [a, readA]: readonly [Summary, ReadText],
  [b, readB]: readonly [Summary, ReadText],
): Promise<number | undefined> {
  const { project } = a;
  if (project.symmetry !== b.project.symmetry || project.subunits.length !== b.project.subunits.length)
    return undefined;
  const [bodies, others] = await Promise.all([storedBodies(a, readA), storedBodies(b, readB)]);
  if (!bodies.every((body, i) => isSameBody(body, others[i]))) return undefined;
  const subunits = bodies.map((body) => ({ ...body, name: '', start: HOME, ...scatterersOf(body.structure, '') }));
  const inputs: Inputs = { project, subunits, curves: [], links: [], bonds: [], conditions: [], diagnostics: [] };
  // As in the search, copies that are deuterated or linked otherwise cannot trade places.
  const marks = project.subunits.map(({ deuteration }, i) =>
    JSON.stringify([
      project.curves.map((curve) => curve.radiation === 'neutron' && (curve.deuteration?.[i] ?? deuteration)),
      project.links?.flatMap(({ from, to, residues }) =>
        [from, to].flatMap((end, side) => (end === i + 1 ? [side, residues] : [])),
      ),
    ]),
  );
  return comparer(inputs, geometryOf(inputs), marks)(posesOf(a.models[0]), posesOf(b.models[0])).rmsd;
}
