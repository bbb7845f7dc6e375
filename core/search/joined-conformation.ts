// Builds an arrangement's links. Where a short linker cannot join its bodies as they are, they are moved to suit it.
import type { SamplingSettings } from '../backends/backend';
import { sum } from '../maths/numbers';
import { concatenate, gyrationRadius } from '../maths/points';
import { compose, inversePose, placeAll } from '../maths/pose';
import { keyFor, randomStream } from '../maths/random';
import { add, scale, type Vec3 } from '../maths/vectors';
import type { State } from '../model/assembly';
import { anchorOf } from '../model/flexible/anchors';
import { closuresOf } from '../model/flexible/close-by-moving';
import { conformationOf, templatesOf, type Conformation, type Templates } from '../model/flexible/conformation';
import { isLinker, type Linker } from '../model/flexible/links';
import { SOUND } from '../model/flexible/relax';
import { degreesOfFreedom } from '../model/freedom';
import { bondedOwners } from '../model/molecules/molecules';
import { copiesOf } from '../target/geometry';
import { weightedPenalty } from '../target/penalties';
import { coresOf } from './bending';
import type { WorkerContext } from './rescore';

const AXES: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]; // prettier-ignore

/** The subunits on the side of a linker that is away from its molecule's core. None if they cannot move freely as one. */
function looseSide(context: WorkerContext, poses: State, linker: Linker): number[] {
  const { links, project } = context.inputs;
  const others = links.filter((link) => link !== linker);
  const parts = bondedOwners({ ...context.inputs, links: others });
  const cores = coresOf(context.inputs, context.problem.geometry, poses);
  const sides = [linker.from, linker.to].map((end) => [...parts.keys()].filter((i) => parts[i] === parts[end.subunit]));
  const side = sides.find((members) => !members.some((i) => cores.includes(i))) ?? [];
  return side.every((i) => degreesOfFreedom([project.subunits[i]]) === 6) ? side : [];
}

/** The nearest poses that a linker can join and that the restraints allow, with its torsions there. */
function relaxedPoses(
  context: WorkerContext,
  plain: SamplingSettings,
  poses: State,
  linker: Linker,
  like: readonly number[],
  random: () => number,
  allows: (poses: State) => boolean,
): { poses: State; torsions: readonly number[] } | undefined {
  const { inputs, problem, kernel } = context;
  const side = looseSide(context, poses, linker);
  if (side.length === 0) return undefined;
  const { subunits } = inputs;
  const { penaltyAllowance, overlapCost } = inputs.parameters.links;
  const [from, to] = [linker.from, linker.to].map((end) =>
    anchorOf(subunits[end.subunit], end.residue, poses[end.subunit]),
  );
  const [loose, still]: Float64Array[][] = [[], []];
  copiesOf(problem.geometry.group, poses).forEach((copies, i) => {
    const { scatterers, centre, mates = [...copies.keys()] } = subunits[i];
    for (const mate of mates)
      (mate === 0 && side.includes(i) ? loose : still).push(placeAll(copies[mate], scatterers.xyz, centre));
  });
  // Six points for each body, with its centre and its radius of gyration.
  const moving = side.flatMap((i) => {
    const radius = gyrationRadius(subunits[i].scatterers.xyz);
    return AXES.flatMap((axis) => [radius, -radius].map((length) => add(poses[i].position, scale(axis, length))));
  });
  const movesTo = side.includes(linker.to.subunit);
  const atoms = [concatenate(movesTo ? still : loose), concatenate(movesTo ? loose : still)] as const;
  const penaltyAt = (state: State): number =>
    weightedPenalty({ ...plain.weights, shift: 0 }, kernel.evaluate(plain, state).penalties);
  const most = penaltyAt(poses) + penaltyAllowance;
  return closuresOf({ residues: linker.residues, from, to, atoms, moving }, like, random)
    .map(({ motion, torsions, rmsd, fault }) => {
      const moved = poses.map((pose, i) =>
        side.includes(i) ? compose(movesTo ? motion : inversePose(motion), pose) : pose,
      );
      const penalty = penaltyAt(moved);
      return { poses: moved, torsions, penalty, cost: rmsd + overlapCost * fault + penalty };
    })
    .filter(({ penalty }) => penalty <= most)
    .sort((a, b) => a.cost - b.cost)
    .find((found) => allows(found.poses));
}

const excessOf = ({ chains }: Conformation): number => sum(chains.map(({ strain }) => Math.max(0, strain - SOUND)));

/** As `conformationOf`, but its poses may differ from those given, by up to `farthest` Å as clusters are compared. */
export function joinedConformation(
  context: WorkerContext,
  plain: SamplingSettings,
  given: State,
  draw: number,
  like?: Templates,
  farthest?: number,
): Conformation {
  const { inputs, compare } = context;
  const { joiningRounds, shortLinker } = inputs.parameters.links;
  const allows = (poses: State): boolean => farthest === undefined || compare(poses, given).apart < farthest;
  let best = conformationOf(inputs, given, draw, like);
  for (let round = 0; round < joiningRounds; round++) {
    let { poses } = best;
    const templates = [...templatesOf(best)];
    for (const [k, link] of inputs.links.entries()) {
      if (!isLinker(link) || link.residues.length > shortLinker || best.chains[k].strain <= SOUND) continue;
      const random = randomStream(keyFor(inputs.project.search.seed ?? 0, draw, k, round, 0));
      const found = relaxedPoses(
        context,
        plain,
        poses,
        link,
        (round === 0 && like?.[k]) || templates[k]!,
        random,
        allows,
      );
      if (found) [poses, templates[k]] = [found.poses, found.torsions];
    }
    if (poses === best.poses) continue;
    const next = conformationOf(inputs, poses, draw, templates);
    if (excessOf(next) < excessOf(best)) best = next;
  }
  return best;
}
