// Stand-ins for 25 predictions of a pair: one pose of the ligand within 10 Å of the truth, and the others 15 Å or more away.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openProject } from '../cli/files';
import { formatStructure } from '../core/formats/structure/write-mmcif';
import { neighbourSearch } from '../core/maths/neighbours';
import { concatenate, squaredDistance } from '../core/maths/points';
import { placeAll, type Pose } from '../core/maths/pose';
import { directionFrom, keyFor, randomStream } from '../core/maths/random';
import { add, multiply, normalise, pointAt, rotationAbout, scale, subtract, type Vec3 } from '../core/maths/vectors';
import { chainName, coordinatesOf, makeStructure } from '../core/model/structure/residues';
import { loadInputs } from '../core/run/load/load-inputs';
import { truePoses } from './truth';

const POSES = 25;
/** In Å of the ligand's RMSD. */
const [NEAR, FAR] = [[5, 10], 15]; // prettier-ignore
/** So many of the ligand's atoms may lie within so many Å of the receptor's, as in a prediction. */
const [CLOSE_ATOMS, CLOSE] = [12, 2.8];

/** Writes them into `out`, and gives the name of the near one. */
export async function writePoseSet(folder: string, out: string): Promise<string> {
  const { project, read } = await openProject(folder);
  const inputs = await loadInputs(project, read);
  const [[receptor, ligand], [held, truth]] = [inputs.subunits, truePoses(folder, inputs)];
  const fixed = placeAll(held, receptor.structure.xyz, receptor.centre);
  const [near, random] = [neighbourSearch(fixed, CLOSE), randomStream(keyFor(fixed.length))];
  const anyDirection = (): Vec3 => directionFrom(random(), random());
  const placed = (pose: Pose): Float64Array => placeAll(pose, ligand.structure.xyz, ligand.centre);
  const traceAt = (pose: Pose): Float64Array => coordinatesOf({ xyz: placed(pose) }, ligand.structure.trace);
  const rmsdOf = (pose: Pose): number =>
    Math.sqrt(squaredDistance(traceAt(pose), traceAt(truth)) / ligand.structure.trace.length);
  function touching(rotation: Pose['rotation'], direction: Vec3): Pose {
    for (let apart = 120; ; apart -= 0.5) {
      const [pose, next] = [apart, apart - 0.5].map((length) => ({
        rotation,
        position: add(held.position, scale(direction, length)),
      }));
      const xyz = placed(next);
      let close = 0;
      for (let atom = 0; atom < xyz.length / 3; atom++) near(pointAt(xyz, atom), () => (close++, true));
      if (close > CLOSE_ATOMS || apart < 1) return pose;
    }
  }
  function drawn(turn: number, aside: number, isWanted: (rmsd: number) => boolean): Pose {
    for (let tries = 0; tries < 300; tries++) {
      const rotation = multiply(rotationAbout(anyDirection(), turn * random()), truth.rotation);
      const pose = touching(
        rotation,
        normalise(add(subtract(truth.position, held.position), scale(anyDirection(), aside))),
      );
      if (isWanted(rmsdOf(pose))) return pose;
    }
    // Partners that interlock cannot slide together.
    return {
      ...truth,
      position: add(truth.position, scale(normalise(subtract(truth.position, held.position)), NEAR[0])),
    };
  }
  const right = Math.floor(POSES * random());
  const chains = [
    ...new Set(inputs.subunits.flatMap(({ structure }, i) => structure.atoms.map(({ chain }) => `${i} ${chain}`))),
  ];
  const atoms = inputs.subunits.flatMap(({ structure }, i) =>
    structure.atoms.map((atom) => ({ ...atom, chain: chainName(chains.indexOf(`${i} ${atom.chain}`)) })),
  );
  mkdirSync(out, { recursive: true });
  for (let k = 0; k < POSES; k++) {
    const pose =
      k === right
        ? drawn(0.7, 5, (rmsd) => rmsd > NEAR[0] && rmsd < NEAR[1])
        : drawn(Math.PI, k % 2 ? 1000 : 20, (rmsd) => rmsd >= FAR);
    writeFileSync(
      join(out, `pose-${k + 1}.cif`),
      formatStructure(makeStructure(atoms, concatenate([fixed, placed(pose)]))),
    );
  }
  return `pose-${right + 1}.cif`;
}
