// A run's growth follows one path, and the score alone often ranks a true interface only fifth or twentieth. So assemblies are
// also put together from any poses of the libraries, and the curves choose among them.
import { unpackPoses } from '../../backends/backend';
import { compose, inversePose, type Pose } from '../../maths/pose';
import { keyFor, pick, randomStream, type RandomKey } from '../../maths/random';
import type { State } from '../../model/assembly';
import { degreesOfFreedom } from '../../model/freedom';
import { startOf } from '../../model/inputs';
import { anneal, type Annealing } from '../anneal';
import { partMoves } from '../auto-moves';
import { orStandStill } from '../classic-moves';
import { randomStart } from '../random-start';
import { scheduleFor } from '../schedule';
import type { Docked } from './grow';
import { relativePose, targetsOf, type Docking } from './libraries';
import { wholeTarget } from './part-target';
import { carried, firstParts, type Part } from './parts';

/** One entry of a library: the guest's pose in the frame of the host, or without a host in that of the symmetry. */
interface Interface {
  readonly host?: number;
  readonly guest: number;
  readonly pose: Pose;
  /** In kT: its gain, and the part of that which the kernels do not see. */
  readonly target: number;
  readonly finer: number;
}

interface Tree {
  readonly parts: readonly Part[];
  readonly poses: State;
  readonly finer: number;
  /** The same for trees of the same interfaces. */
  readonly name: string;
}

type Layout = Pick<Tree, 'parts' | 'poses'>;

function joined({ parts, poses }: Layout, { host, guest, pose }: Pick<Interface, 'host' | 'guest' | 'pose'>): Layout {
  const [on, own] = [host, guest].map((subunit) => parts.find(({ members }) => members.includes(subunit!)));
  if (own!.hold !== 'free') return joined({ parts, poses }, { host: guest, guest: host!, pose: inversePose(pose) });
  const landing = host === undefined ? pose : compose(poses[host], pose);
  const root = compose(landing, relativePose(poses, guest, own!.members[0]));
  const grown: Part = { members: [...(on?.members ?? []), ...own!.members], hold: on?.hold ?? 'placed' };
  return { parts: [...parts.filter((part) => part !== on && part !== own), grown], poses: carried(poses, own!, root) };
}

/** Interfaces are drawn by their Boltzmann weights for as long as any joins two parts. */
function treeDrawer({ inputs }: Docking, libraries: readonly Docked[]): (random: () => number) => Tree {
  const { recombiningTemperature } = inputs.parameters.docking;
  const start: Tree = { parts: firstParts(inputs.project.subunits), poses: startOf(inputs), finer: 0, name: '' };
  const sources = libraries.flatMap((library) => {
    const host = library.host?.members[0];
    const [guest] = library.guest.members;
    const interfaces = library.entries.map(({ poses, target, finer }): Interface => ({
      ...{ host, guest, target, finer },
      pose: host === undefined ? poses[guest] : relativePose(poses, host, guest),
    }));
    return interfaces.length > 0 ? [{ host, guest, interfaces }] : [];
  });
  const least = Math.min(...sources.map(({ interfaces }) => interfaces[0].target));
  const weighed = sources.map((source, index) => {
    const weights = source.interfaces.map(({ target }) =>
      Math.exp(Math.max(-600, (least - target) / recombiningTemperature)),
    );
    return { ...source, index, weights, total: weights.reduce((a, b) => a + b) };
  });
  return (random) => {
    const names: string[] = [];
    for (let tree = start; ;) {
      const partOf = (subunit: number): Part => tree.parts.find(({ members }) => members.includes(subunit))!;
      const open = weighed.filter(({ host, guest }) =>
        host === undefined
          ? tree.parts.every(({ hold }) => hold === 'free')
          : partOf(host) !== partOf(guest) && [host, guest].some((subunit) => partOf(subunit).hold === 'free'),
      );
      if (open.length === 0) return { ...tree, name: names.sort().join() };
      const { interfaces, weights, index } = pick(open, ({ total }) => total, random());
      const entry = pick([...weights.keys()], (i) => weights[i], random());
      names.push(`${index} ${entry}`);
      tree = { ...joined(tree, interfaces[entry]), finer: tree.finer + interfaces[entry].finer, name: '' };
    }
  };
}

const isWhole = ({ problem }: Docking, { parts }: Tree): boolean =>
  parts.length === 1 && (parts[0].hold === 'placed' || problem.geometry.group.operations.length === 1);

/** The best of many whole assemblies that the libraries allow. */
export async function recombined(docking: Docking, libraries: readonly Docked[], key: RandomKey): Promise<State[]> {
  const draw = treeDrawer(docking, libraries);
  const random = randomStream(key);
  const drawn = Array.from({ length: docking.inputs.parameters.docking.recombinations }, () => draw(random));
  const trees = [...new Map(drawn.map((tree) => [tree.name, tree])).values()].filter((tree) => isWhole(docking, tree));
  const targets = await targetsOf(
    docking,
    wholeTarget(docking),
    trees.map(({ poses }) => poses),
    key,
  );
  return trees
    .map(({ poses, finer }, i) => ({ poses, target: targets[i] + finer }))
    .sort((a, b) => a.target - b.target)
    .map(({ poses }) => poses);
}

/**
 * Anneals what joining alone does not place, each part as one body: an asymmetric unit among its mates, parts with limited
 * movement, and domains that nothing draws together. Each walker has a tree of its own. The best come first.
 */
export async function placed(
  docking: Docking & Pick<Annealing, 'onStep'>,
  libraries: readonly Docked[],
  key: RandomKey,
): Promise<State[]> {
  const { inputs, problem, startRadius } = docking;
  const draw = treeDrawer(
    docking,
    libraries.filter(({ host }) => host),
  );
  const random = randomStream(key);
  const trees = Array.from(
    { length: Math.ceil(docking.effort.breadth * inputs.parameters.docking.placingWalkers) },
    () => draw(random),
  );
  // One table of moves serves all the walkers, so they must be parted alike.
  const layoutOf = ({ parts }: Tree): string =>
    parts
      .map(({ members }) => members.toSorted().join())
      .sort()
      .join(' ');
  const alike = trees.filter((tree) => layoutOf(tree) === layoutOf(trees[0]));
  if (isWhole(docking, trees[0])) return [];
  const { parts } = trees[0];
  const moving = parts.filter(({ hold }) => hold !== 'placed');
  const freedom = degreesOfFreedom(moving.map(({ members }) => inputs.project.subunits[members[0]]));
  const rigid = { ...inputs, complexity: Math.max(1, Math.min(inputs.complexity, freedom / 6)) };
  const outside = (part: Part): number[] => parts.flatMap((other) => (other === part ? [] : other.members));
  const movesFor = (leaps: boolean) =>
    orStandStill(moving.flatMap((part) => partMoves(inputs, problem.geometry, part.members, outside(part), leaps)));
  const starts = trees.map((_, i) => {
    const roots = randomStart(inputs, startRadius, random);
    const poses = moving.reduce(
      (all, part) => carried(all, part, roots[part.members[0]]),
      alike[i % alike.length].poses,
    );
    return { key: keyFor(...key, i), poses };
  });
  const { walkers } = await anneal({ ...docking, inputs: rigid, schedule: scheduleFor(rigid), movesFor }, starts);
  return walkers.map(({ best }) => unpackPoses(best));
}
