// A flexible chain: two ubiquitins joined head to tail, as a mixture of a compact conformer and an extended one.
import { formatProject, parseProject } from '../../core/formats/project/project';
import { formatStructure } from '../../core/formats/structure/write-mmcif';
import { neighbourSearch } from '../../core/maths/neighbours';
import { concatenate, gyrationRadius } from '../../core/maths/points';
import { HOME, placeAll, type Pose } from '../../core/maths/pose';
import { directionFrom, gaussianFrom, keyFor, randomStream } from '../../core/maths/random';
import { add, ORIGIN, pointAt, scale, subtract, unitQuaternion } from '../../core/maths/vectors';
import { anchorOf } from '../../core/model/flexible/anchors';
import { conformationOf, strainOf, structureOfLink } from '../../core/model/flexible/conformation';
import { SOUND } from '../../core/model/flexible/relax';
import type { Inputs } from '../../core/model/inputs';
import { projectSchema } from '../../core/model/settings';
import { makeStructure } from '../../core/model/structure/residues';
import type { Structure } from '../../core/model/structure/structure';
import { loadInputs } from '../../core/run/load/load-inputs';
import { displaced, intensityOf, noisyCurve, particleOf, partOf, relative, xrayError, type Files } from './simulate';

const CREDIT =
  'wwPDB entry 1UBI, ubiquitin, by D. Alexeev, S. M. Bury, M. A. Turner, O. M. Ogunjobi, T. W. Muir, R. Ramage and L. Sawyer';
/** Residues 1 to 71 are the body. The last five are flexible. */
const [BODY, TAIL] = [71, 'RLRGG'];
const COMPACT_SHARE = 0.6;
/** The two are the extremes in Rg of so many random conformers. */
const CONFORMERS = 200;
/** In Å: the most that the linker spans, and the least between atoms of the two bodies. */
const [REACH, CLEARANCE] = [19, 3.2];

/** Undefined if the bodies clash, or if the linker cannot be built. */
function drawConformer(inputs: Inputs, draw: number): Structure | undefined {
  const { subunits, links } = inputs;
  const random = randomStream(keyFor(2, draw));
  const normal = (): number => gaussianFrom(random);
  const rotation = unitQuaternion([normal(), normal(), normal(), normal()]);
  const span = scale(directionFrom(random(), random()), REACH * Math.cbrt(random()));
  const start = anchorOf(subunits[1], 0, { rotation, position: ORIGIN }).atoms.N;
  const poses: Pose[] = [HOME, { rotation, position: subtract(add(anchorOf(subunits[0], BODY - 1).atoms.C, span), start) }];
  const bodies = subunits.map(({ structure, centre }, i) => ({
    ...structure,
    xyz: placeAll(poses[i], structure.xyz, centre),
  }));
  const nearFirst = neighbourSearch(bodies[0].xyz, CLEARANCE);
  if (bodies[1].atoms.some((_, atom) => nearFirst(pointAt(bodies[1].xyz, atom), () => true))) return undefined;
  const { chains } = conformationOf(inputs, poses, draw);
  if (strainOf({ chains }) > SOUND) return undefined;
  const pieces = bodies.flatMap((body, i) => [body, structureOfLink(links[i], chains[i].xyz)]);
  const offsets = [0, BODY, BODY + TAIL.length, 2 * BODY + TAIL.length];
  const atoms = pieces.flatMap((piece, k) =>
    piece.atoms.map((atom) => ({ ...atom, occupancy: 1, residueNumber: atom.residueNumber + offsets[k] })),
  );
  return makeStructure(atoms, concatenate(pieces.map(({ xyz }) => xyz)));
}

/** In the order of their Rg. */
async function conformersOf(files: Files): Promise<Structure[]> {
  const inputs = await loadInputs(parseProject(files['project.json'], 'project.json'), async (name) => new TextEncoder().encode(files[name]));
  const conformers: Structure[] = [];
  for (let draw = 0; conformers.length < CONFORMERS; draw++) {
    const conformer = drawConformer(inputs, draw);
    if (conformer) conformers.push(conformer);
  }
  return conformers.sort((a, b) => gyrationRadius(a.xyz) - gyrationRadius(b.xyz));
}

export async function diubiquitin(ubiquitin: Structure): Promise<Files> {
  const body = partOf(ubiquitin, ({ residueNumber }) => residueNumber <= BODY);
  const project = projectSchema.parse({
    name: 'Di-ubiquitin (example)',
    description: `Is one conformation enough for two ubiquitins on a linker? The curve is simulated from two, at ${100 * COMPACT_SHARE}% compact and the rest extended, built from ${CREDIT}.`,
    subunits: [
      { file: 'ubiquitin.cif', name: 'Distal ubiquitin' },
      { file: 'ubiquitin.cif', name: 'Proximal ubiquitin', position: [38, 0, 0] },
    ],
    links: [
      { from: 1, to: 2, residues: TAIL },
      { from: 2, residues: TAIL },
    ],
    curves: [{ file: 'simulated.dat' }],
    search: { effort: 'quick' },
  });
  const files: Files = {
    'project.json': formatProject(project),
    'ubiquitin.cif': displaced(body, [0, 0, 0], ORIGIN, `residues 1 to ${BODY} of ${CREDIT}`),
    // A project cannot be loaded without a curve. This one is replaced below.
    'simulated.dat': noisyCurve(relative(intensityOf(await particleOf(body), 301)), xrayError, 1, CREDIT),
  };
  const conformers = await conformersOf(files);
  const extremes = [conformers[0], conformers[CONFORMERS - 1]];
  const [compact, extended] = (await Promise.all(extremes.map(particleOf))).map((one) => intensityOf(one, 301));
  const intensity = compact.map((value, i) => COMPACT_SHARE * value + (1 - COMPACT_SHARE) * extended[i]);
  const radii = extremes.map(({ xyz }) => gyrationRadius(xyz).toFixed(1)).join(' and ');
  const origin = `two conformers whose atoms have an Rg of ${radii} A, built from ${CREDIT}`;
  return { ...files, 'simulated.dat': noisyCurve(relative(intensity), (value) => xrayError(value) / 2, 2, origin) };
}

/** Three models of it that are all too open, and the curve of a closed one. `flexible` is the example above. */
export async function hinged(flexible: Files): Promise<Files> {
  const conformers = await conformersOf(flexible);
  const [truth, ...models] = [0.15, 0.6, 0.8, 0.95].map((rank) => conformers[rank * CONFORMERS]);
  const [file, ...others] = models.map((_, k) => `conformer-${k + 1}.cif`);
  const project = projectSchema.parse({
    name: 'Three models of di-ubiquitin (example)',
    description: `Which model is right, and can it be improved? The curve is simulated from a fourth. All are built from ${CREDIT}.`,
    subunits: [{ file, name: 'Di-ubiquitin', bends: true, alternatives: others.map((other) => ({ file: other })) }],
    curves: [{ file: 'simulated.dat' }],
  });
  return {
    'project.json': formatProject(project),
    ...Object.fromEntries([file, ...others].map((name, k) => [name, `# Built from ${CREDIT}.\n${formatStructure(models[k])}`])),
    'simulated.dat': noisyCurve(relative(intensityOf(await particleOf(truth), 301)), xrayError, 3, `a conformer built from ${CREDIT}`),
  };
}
