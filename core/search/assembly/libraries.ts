// A library holds the best different poses for one step of an assembly's growth: of a guest on a host, or of a part among its
// own mates. Rough poses come from a scan, or at random, and walkers refine them in rounds that drop the worse.
import { newWalker, unpackPoses, type Backend, type SamplingSettings, type Walker } from '../../backends/backend';
import type { Move } from '../../backends/moves';
import { additionsIn } from '../../backends/scan';
import { clamp } from '../../maths/numbers';
import { compose, inversePose, matePose, place, type Pose } from '../../maths/pose';
import { directionFrom, keyFor, randomStream, type RandomKey } from '../../maths/random';
import { randomRotation } from '../../maths/rotations';
import { distance, scale } from '../../maths/vectors';
import type { State } from '../../model/assembly';
import type { Effort } from '../../model/parameters/sampling';
import type { Geometry } from '../../target/geometry';
import type { Annealing } from '../anneal';
import { partMoves } from '../auto-moves';
import { orStandStill } from '../classic-moves';
import { pairScan, type Peak } from './pair-scan';
import type { PartTarget } from './part-target';
import { atomsOf, carried, matesAround, type Part } from './parts';

export interface Docking extends Pick<Annealing, 'inputs' | 'problem' | 'likelihoods' | 'sharpLikelihoods' | 'signal'> {
  readonly backend: Pick<Backend, 'advance' | 'scan'>;
  /** The terms of the interface score that the kernels lack. */
  readonly finerScores: (states: readonly State[]) => Promise<number[]>;
  readonly effort: Effort;
  readonly startRadius: number;
}

interface Rough {
  readonly poses: State;
  /** In kT. */
  readonly target: number;
}

export interface Entry extends Rough {
  /** The share of the target that the finer terms make. */
  readonly finer: number;
}

export interface Library {
  /** The best first. */
  readonly entries: readonly Entry[];
  readonly tried: number;
}

/** The guest root's pose in the frame of the host's. */
export const relativePose = (poses: State, host: number, guest: number): Pose =>
  compose(inversePose(poses[host]), poses[guest]);

/** `share` scales the number of rotations. A large pair gets fewer, to bound its time. */
export async function scanPeaks(
  { inputs, problem, backend, effort, signal }: Docking,
  [host, guest]: readonly Part[],
  poses: State,
  share: number,
  key: RandomKey,
): Promise<Peak[]> {
  const { docking } = inputs.parameters;
  const { geometry } = problem;
  const { sites, potential } = problem.interface!;
  const mates = matesAround(geometry, poses, host, docking.mostHostMates);
  const setUp = pairScan(
    atomsOf(geometry, sites, poses, host, mates),
    atomsOf(geometry, sites, poses, guest),
    potential,
    docking,
  );
  const affordable = Math.sqrt(
    docking.usualAdditions /
      additionsIn(
        setUp(
          1,
          randomRotation(() => 0),
        ).scan,
      ),
  );
  // Each rotation is tried on every mate.
  const count = Math.ceil(
    (effort.rotations * clamp(share * Math.min(1, affordable), docking.leastShare, 1)) / mates.length,
  );
  const { scan, peaksOf } = setUp(count, randomRotation(randomStream(key)));
  return peaksOf(await backend.scan(scan, signal), docking.peaks);
}

/** No two of them have the moving part within `sameWithin` Å RMSD. */
function distinct({ bodies }: Geometry, { members }: Part, entries: readonly Rough[], within: number, most: number) {
  const kept: { entry: Rough; points: ReturnType<typeof place>[] }[] = [];
  for (const entry of entries) {
    if (kept.length === most) break;
    const points = members.flatMap((subunit) =>
      bodies[subunit].axes.flatMap((axis) =>
        [1, -1].map((side) => place(entry.poses[subunit], scale(axis, side * Math.sqrt(3)))),
      ),
    );
    const limit = within ** 2 * points.length;
    const isNear = (other: (typeof kept)[number]): boolean =>
      points.reduce((squares, point, i) => squares + distance(point, other.points[i]) ** 2, 0) < limit;
    if (!kept.some(isNear)) kept.push({ entry, points });
  }
  return kept.map(({ entry }) => entry);
}

interface Refinement {
  readonly target: PartTarget;
  readonly moving: Part;
  readonly moves: readonly Move[];
  /** A factor on the number of walkers in each round. */
  readonly breadth: number;
  readonly key: RandomKey;
}

async function refined(docking: Docking, refinement: Refinement, starts: readonly State[]): Promise<Library> {
  const { inputs, problem, backend, signal } = docking;
  const { target, moving, moves, breadth, key } = refinement;
  if (starts.length === 0) return { entries: [], tried: 0 };
  const { rounds, sameWithin, rescored } = inputs.parameters.docking;
  const sampling: SamplingSettings = { weights: target.weights, discrepancies: target.discrepancies, moves };
  // Under a symmetry the score counts each interface twice.
  const heat = problem.geometry.group.operations.length > 1 ? 2 : 1;
  let entries: readonly Rough[] = starts.map((poses) => ({ poses, target: 0 }));
  let tried = 0;
  for (const [round, { walkers, mutations, temperature, sizes }] of rounds.entries()) {
    const most = Math.ceil(breadth * walkers);
    const entering =
      round === 0 ? entries.slice(0, most) : distinct(problem.geometry, moving, entries, sameWithin, most);
    const advanced = await backend.advance(
      sampling,
      entering.map(({ poses }, i) => newWalker(keyFor(...key, round, i), poses)),
      { temperature: heat * temperature, mutations, successes: mutations, sizes },
      signal,
    );
    tried += entering.length * mutations;
    entries = advanced.map(({ walker }) => entryOf(walker, target)).sort((a, b) => a.target - b.target);
  }
  const kept = distinct(problem.geometry, moving, entries, sameWithin, rescored);
  const finer = await docking.finerScores(kept.map(({ poses }) => poses));
  const weighed = finer.map((score) => target.weights.interface * score);
  const all = kept.map((entry, i) => ({ ...entry, finer: weighed[i], target: entry.target + weighed[i] }));
  return { entries: all.sort((a, b) => a.target - b.target), tried };
}

function entryOf({ best, bestTarget }: Walker, { restraints }: PartTarget): Rough {
  const poses = unpackPoses(best);
  return { poses, target: bestTarget + (restraints?.(poses) ?? 0) };
}

/** The target of each state as it is. */
export async function targetsOf(
  { backend, signal }: Docking,
  { weights, discrepancies }: Pick<PartTarget, 'weights' | 'discrepancies'>,
  states: readonly State[],
  key: RandomKey,
): Promise<number[]> {
  if (states.length === 0) return [];
  const walkers = states.map((poses, i) => newWalker(keyFor(...key, i), poses));
  const standing = { temperature: 1, mutations: 0, successes: 0, sizes: [1, 1] } as const;
  const advanced = await backend.advance(
    { weights, discrepancies, moves: orStandStill([]) },
    walkers,
    standing,
    signal,
  );
  return advanced.map(({ walker }) => walker.bestTarget);
}

export interface Join {
  readonly host: Part;
  readonly guest: Part;
  /** With the host where it is to be. */
  readonly poses: State;
  readonly target: PartTarget;
  readonly peaks: readonly Peak[];
  /** Poses of the guest that earlier libraries found. They are refined whatever the scan says. */
  readonly known: readonly Pose[];
  readonly key: RandomKey;
}

export async function joinLibrary(docking: Docking, join: Join): Promise<Library> {
  const { host, guest, poses, target, peaks, known, key } = join;
  const { inputs, problem, effort } = docking;
  const { operations } = problem.geometry.group;
  const { rounds, peakWeight } = inputs.parameters.docking;
  const moves = partMoves(inputs, problem.geometry, guest.members, host.members, false);
  const isGuided = target.curves > 0 || !!target.restraints;
  // Restraints and the curves of sub-complexes may tell one mate of the guest from another.
  const hasLabels = host.hold === 'placed' && (problem.geometry.conditions.length > 0 || inputs.curves.length > 1);
  const stateOf = (pose: Pose, k: number): State =>
    carried(poses, guest, matePose(operations[k], compose(poses[host.members[0]], pose)));
  const mates = hasLabels ? [...operations.keys()] : [0];
  const rough = peaks
    .slice(
      0,
      isGuided ? Math.ceil(peaks.length / Math.sqrt(mates.length)) : Math.ceil(effort.breadth * rounds[0].walkers),
    )
    .flatMap(({ pose, score }) => mates.map((mate) => ({ poses: stateOf(pose, mate), target: peakWeight * score })));
  // A peak's atoms still overlap, so its softened score stands in for the penalties of packing.
  const unpacked = { ...target, weights: { ...target.weights, interface: 0, cross: 0, disconnectivity: 0 } };
  const states = rough.map(({ poses }) => poses);
  const misfits = target.curves > 0 ? await targetsOf(docking, unpacked, states, keyFor(...key)) : [];
  const ranked = rough
    .map(({ poses, target: score }, i) => ({
      poses,
      target: score + (misfits[i] ?? 0) + (target.restraints?.(poses) ?? 0),
    }))
    .sort((a, b) => a.target - b.target);
  const starts = [...known.map((pose) => stateOf(pose, 0)), ...ranked.map(({ poses }) => poses)];
  return refined(docking, { target, moving: guest, moves, breadth: effort.breadth, key }, starts);
}

/** A free part about the symmetry axes, where it meets its own mates. */
export function placementLibrary(
  docking: Docking,
  { part, poses, target, key }: Pick<Join, 'poses' | 'target' | 'key'> & { part: Part },
): Promise<Library> {
  const { inputs, problem } = docking;
  const { bodies, group } = problem.geometry;
  const { rounds, placementBreadth } = inputs.parameters.docking;
  const root = poses[part.members[0]].position;
  const radius = Math.max(...part.members.map((i) => distance(poses[i].position, root) + bodies[i].radius));
  // Its mates fill a ring or a shell.
  const farthest =
    radius * Math.max(1.5, group.kind === 'polyhedral' ? Math.sqrt(group.operations.length / 2) : group.fold / 2);
  const breadth = placementBreadth * docking.effort.breadth;
  const random = randomStream(key);
  const starts = Array.from({ length: Math.ceil(breadth * rounds[0].walkers) }, () => {
    const [x, y, z] = scale(
      directionFrom(group.kind === 'cyclic' ? 0.5 : random(), random()),
      farthest * (0.25 + 0.75 * random()),
    );
    return carried(poses, part, { rotation: randomRotation(random), position: [x, y, z] });
  });
  const moves = partMoves(inputs, problem.geometry, part.members, [], false);
  return refined(docking, { target, moving: part, moves, breadth, key }, starts);
}
