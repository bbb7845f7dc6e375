// Sets the subunits of grown assemblies free. Their walkers can jump to the poses of the libraries, which mends a wrong step.
import type { Walker } from '../../backends/backend';
import type { Move } from '../../backends/moves';
import { keyFor, type RandomKey } from '../../maths/random';
import { normalise } from '../../maths/vectors';
import { anneal, type Annealing } from '../anneal';
import { autoMoves, partMoves, sharing } from '../auto-moves';
import { anchorOn, idleMove } from '../classic-moves';
import { localScheduleFor } from '../schedule';
import type { Growth } from './grow';
import { relativePose, type Docking } from './libraries';
import { placed, recombined } from './recombine';
import type { State } from '../../model/assembly';
import type { Part } from './parts';

const FREE = { shifts: true, turns: true };

/** Either side of a library's pair may jump onto the other, if it is free. */
function jumpsOf({ inputs }: Docking, { libraries }: Growth): Move[] {
  const pairs = libraries.flatMap(({ host, guest, entries }) =>
    !host
      ? []
      : [
          { own: guest, partner: host, entries },
          ...(host.hold === 'free' ? [{ own: host, partner: guest, entries }] : []),
        ],
  );
  const each = Math.ceil(inputs.parameters.docking.jumps / pairs.length);
  return pairs.flatMap(({ own: { members }, partner, entries }) =>
    entries.slice(0, each).map(({ poses }): Move => ({
      ...idleMove(members[0], FREE),
      members,
      anchors: [anchorOn(members[0]), anchorOn(partner.members[0])],
      jump: relativePose(poses, partner.members[0], members[0]),
    })),
  );
}

/** A part takes the place of one of its mates. The particle stays as it is, but restraints and sub-complexes may be met. */
function mateSwaps({ inputs, problem: { geometry } }: Docking, parts: readonly Part[]): Move[] {
  if (geometry.conditions.length === 0 && inputs.curves.length === 1) return [];
  return parts.flatMap(({ members }) =>
    geometry.group.operations.slice(1).map(([x, y, z, w]) => ({
      ...idleMove(members[0], FREE),
      ...{ members, central: true, axis: normalise([x, y, z]), angle: 2 * Math.acos(Math.min(1, w)) },
    })),
  );
}

async function startsOf(
  docking: Docking & Pick<Annealing, 'onStep'>,
  { starts, libraries }: Growth,
  key: RandomKey,
): Promise<State[]> {
  const { releasedStarts } = docking.inputs.parameters.docking;
  const others = await Promise.all([
    libraries.length > 1 ? recombined(docking, libraries, keyFor(...key, 0)) : [],
    placed(docking, libraries, keyFor(...key, 1)),
  ]);
  return [starts, ...others].flatMap((some) => some.slice(0, releasedStarts));
}

/** The best first. */
export async function release(
  docking: Docking,
  growth: Growth,
  key: RandomKey,
  onStep?: Annealing['onStep'],
): Promise<Walker[]> {
  const { inputs, problem } = docking;
  const { releaseStep, releasedKeep, jumpShare } = inputs.parameters.docking;
  const guests = new Set(growth.libraries.map(({ guest }) => guest));
  const groups = growth.parts.filter(({ members, hold }) => hold === 'free' && members.length > 1);
  const outside = ({ members }: Part): number[] => [...inputs.subunits.keys()].filter((i) => !members.includes(i));
  const movesFor = (leaps: boolean): Move[] => {
    const small = [
      ...autoMoves(inputs, problem.geometry, false),
      ...groups.flatMap((part) => partMoves(inputs, problem.geometry, part.members, outside(part), false)),
    ];
    const total = small.reduce((all, { frequency }) => all + frequency, 0);
    const jumps = sharing((total * jumpShare) / (1 - jumpShare), jumpsOf(docking, growth));
    return leaps ? [...small, ...jumps, ...sharing(total / 10, mateSwaps(docking, [...guests]))] : small;
  };
  const half = (which: number): Annealing['onStep'] =>
    onStep && ((part, ...rest) => onStep((which + part) / 2, ...rest));
  const states = await startsOf({ ...docking, onStep: half(0) }, growth, keyFor(...key, 0));
  const starts = states.map((poses, i) => ({ key: keyFor(...key, 1, i), poses }));
  const schedule = [releaseStep, ...localScheduleFor(inputs, 1).map((step) => ({ ...step, keep: releasedKeep }))];
  return (await anneal({ ...docking, schedule, movesFor, onStep: half(1), guidedOnly: true }, starts)).walkers;
}
