// Grows an assembly one interface at a time, as CombDock does (Inbar et al. 2005). Every possible step gets a library, one pose
// is drawn from all of them, and the new part is scanned against the rest. The cost thus adds up over the interfaces.
import { sum } from '../../maths/numbers';
import { compose, inversePose, type Pose } from '../../maths/pose';
import { keyFor, randomStream, type RandomKey } from '../../maths/random';
import type { State } from '../../model/assembly';
import { startOf } from '../../model/inputs';
import { listed } from '../../wording';
import {
  joinLibrary,
  placementLibrary,
  relativePose,
  scanPeaks,
  targetsOf,
  type Docking,
  type Library,
} from './libraries';
import type { Peak } from './pair-scan';
import { partTarget, wholeTarget } from './part-target';
import { carried, firstParts, laidOut, parked, type Part } from './parts';

/** A guest joins a host, or a part without one takes its place among its mates. */
export interface GrowthStep {
  readonly host?: Part;
  readonly guest: Part;
}

/** The targets of its entries are what the step gains. */
export type Docked = GrowthStep & Library;

export interface Growth {
  /** Whole assemblies, the best first. There are none if joining alone does not place all the parts. */
  readonly starts: readonly State[];
  /** Every library that was made, and every part that was formed. */
  readonly libraries: readonly Docked[];
  readonly parts: readonly Part[];
}

export interface GrowthReport {
  readonly activity: string;
  /** An estimate of how much of it is done. */
  readonly part: number;
  /** Mutations since the last report. */
  readonly tried: number;
  /** The parts so far, side by side. */
  readonly growing: State;
}

const grownBy = ({ host, guest }: GrowthStep): Part =>
  host ? { members: [...host.members, ...guest.members], hold: host.hold } : { ...guest, hold: 'placed' };

class Grower {
  private parts: readonly Part[];
  private poses: State;
  private readonly formed: Part[] = [];
  private readonly libraries: Docked[] = [];
  /** Copies of one structure share their scans. */
  private readonly scans = new Map<string, Promise<Peak[]>>();
  private readonly expectedSteps: number;

  constructor(
    private readonly docking: Docking,
    private readonly key: RandomKey,
    private readonly report: (report: GrowthReport) => Promise<void>,
  ) {
    this.parts = firstParts(docking.inputs.project.subunits);
    this.poses = startOf(docking.inputs);
    const count = this.parts.length;
    this.expectedSteps = this.steps.length + ((count - 1) * (count - 2)) / 2 + Number(this.isSymmetric);
  }

  private get isSymmetric(): boolean {
    return this.docking.problem.geometry.group.operations.length > 1;
  }

  /** Domains of one chain are not drawn together, so there is nothing to dock. */
  private get steps(): GrowthStep[] {
    const { bodies, pairs } = this.docking.problem.geometry;
    const atoms = ({ members }: Part): number => sum(members.map((subunit) => bodies[subunit].atoms));
    const attract = (a: Part, b: Part): boolean =>
      pairs.some(
        ({ host, guest, oneChain }) =>
          !oneChain && [a, b].every(({ members }) => members.includes(host) || members.includes(guest)),
      );
    const ordered = this.parts.toSorted(
      (a, b) => Number(a.hold === 'free') - Number(b.hold === 'free') || atoms(b) - atoms(a),
    );
    const joins = ordered.flatMap((guest, i) =>
      guest.hold === 'free'
        ? ordered.slice(0, i).flatMap((host) => (attract(host, guest) ? [{ host, guest }] : []))
        : [],
    );
    const mayPlace = this.isSymmetric && joins.length > 0 && ordered[0].hold === 'free';
    return [...joins, ...(mayPlace ? ordered.map((guest) => ({ guest })) : [])];
  }

  private isLast({ host }: GrowthStep): boolean {
    return !!host && this.parts.length === 2 && (host.hold === 'placed' || !this.isSymmetric);
  }

  /** Where the guest's members were found on the host's while those were still parts of their own. */
  private knownPoses(host: Part, guest: Part): Pose[] {
    const { inherited } = this.docking.inputs.parameters.docking;
    return this.libraries.flatMap((library) => {
      const roots = [library.host?.members[0] ?? -1, library.guest.members[0]];
      const [on, own] = [host, guest].map(({ members }) => roots.find((root) => members.includes(root)));
      if (on === undefined || own === undefined) return [];
      const [toHost, toGuest] = [
        relativePose(this.poses, host.members[0], on),
        relativePose(this.poses, guest.members[0], own),
      ];
      return library.entries
        .slice(0, inherited)
        .map(({ poses }) => compose(compose(toHost, relativePose(poses, on, own)), inversePose(toGuest)));
    });
  }

  private peaksOf(host: Part, guest: Part, key: RandomKey): Promise<Peak[]> {
    const { inputs, problem } = this.docking;
    const { sites } = problem.interface!;
    const kindOf = (subunit: number): number =>
      sites.findIndex(
        ({ xyz }) => xyz.length === sites[subunit].xyz.length && xyz.every((x, i) => x === sites[subunit].xyz[i]),
      );
    const areSingle = host.hold !== 'placed' && host.members.length + guest.members.length === 2;
    const name = areSingle ? [host, guest].map(({ members }) => kindOf(members[0])).join() : key.join();
    const share = Math.min(1, Math.sqrt(inputs.parameters.docking.usualSteps / this.expectedSteps));
    if (!this.scans.has(name)) this.scans.set(name, scanPeaks(this.docking, [host, guest], this.poses, share, key));
    return this.scans.get(name)!;
  }

  private async dock(step: GrowthStep, apart: State, key: RandomKey): Promise<Docked> {
    const { docking } = this;
    const { host, guest } = step;
    const isLast = this.isLast(step);
    const target = isLast ? wholeTarget(docking) : partTarget(docking, grownBy(step), this.parts);
    const poses =
      isLast && host!.hold !== 'placed' ? carried(apart, host!, startOf(docking.inputs)[host!.members[0]]) : apart;
    const { weights } = target;
    const [[before], [finer], library] = await Promise.all([
      targetsOf(docking, partTarget(docking), [apart], keyFor(...key, 0)),
      docking.finerScores([apart]),
      host
        ? this.peaksOf(host, guest, keyFor(...key, 1)).then((peaks) =>
            joinLibrary(docking, {
              host,
              guest,
              poses,
              target,
              peaks,
              known: this.knownPoses(host, guest),
              key: keyFor(...key, 2),
            }),
          )
        : placementLibrary(docking, { part: guest, poses, target, key: keyFor(...key, 2) }),
    ]);
    const zero = before + weights.interface * finer + target.curves * docking.inputs.parameters.docking.curveGain;
    const entries = library.entries.map((entry) => ({
      ...entry,
      target: entry.target - zero,
      finer: entry.finer - weights.interface * finer,
    }));
    return { ...step, ...library, entries };
  }

  private describe({ host, guest }: GrowthStep): string {
    const names = ({ members }: Part): string => listed(members.toSorted((a, b) => a - b).map((i) => String(i + 1)));
    const subject = `subunit${guest.members.length > 1 ? 's' : ''} ${names(guest)}`;
    return host
      ? `docking ${subject} on ${names(host)}`
      : `docking ${subject} on ${guest.members.length > 1 ? 'their' : 'its'} mates`;
  }

  /** The libraries of all the present steps. New ones are made at once, and reported in order. */
  private async presentLibraries(): Promise<Docked[]> {
    const { geometry } = this.docking.problem;
    const { steps, libraries } = this;
    const find = (step: GrowthStep) => libraries.find(({ host, guest }) => host === step.host && guest === step.guest);
    const due = steps.filter((step) => !find(step));
    const apart = parked(geometry, this.poses, this.parts);
    const begun = due.map((step, i) => this.dock(step, apart, keyFor(...this.key, libraries.length + i)));
    for (const one of begun) one.catch(() => {});
    const growing = laidOut(geometry, this.poses, this.parts);
    const made: Docked[] = [];
    for (const [i, step] of due.entries()) {
      const tell = (done: number, tried: number): Promise<void> =>
        this.report({
          activity: this.describe(step),
          part: Math.min(1, (libraries.length + done) / this.expectedSteps),
          tried,
          growing,
        });
      await tell(i, 0);
      made.push(await begun[i]);
      await tell(i + 1, made[i].tried);
    }
    libraries.push(...made);
    return steps.map((step) => find(step)!);
  }

  /** By the Gumbel trick, from a Boltzmann distribution over the entries of all. */
  private takeOneOf(libraries: Docked[], temperature: number, random: () => number): boolean {
    const drawn = libraries.flatMap((step) =>
      step.entries.map(({ poses, target }) => ({
        step,
        poses,
        energy: target + temperature * Math.log(-Math.log(random())),
      })),
    );
    if (drawn.length === 0) return false;
    const { step, poses } = drawn.reduce((a, b) => (b.energy < a.energy ? b : a));
    const grown = grownBy(step);
    this.poses = this.poses.map((pose, subunit) => (grown.members.includes(subunit) ? poses[subunit] : pose));
    this.parts = [...this.parts.filter((part) => part !== step.host && part !== step.guest), grown];
    this.formed.push(grown);
    return true;
  }

  async grow(): Promise<Growth> {
    const { libraries, formed: parts } = this;
    const [least, most] = this.docking.inputs.parameters.docking.choiceTemperatures;
    const random = randomStream(keyFor(...this.key));
    const temperature = least * (most / least) ** random();
    for (;;) {
      const present = await this.presentLibraries();
      const last = present.find((step) => this.isLast(step));
      if (last || !this.takeOneOf(present, temperature, random))
        return { starts: last?.entries.map(({ poses }) => poses) ?? [], libraries, parts };
    }
  }
}

export const growAssembly = (
  docking: Docking,
  key: RandomKey,
  report: (report: GrowthReport) => Promise<void>,
): Promise<Growth> => new Grower(docking, key, report).grow();
