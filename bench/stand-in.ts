// A stand-in for a fast device. It answers from a record of the same search on the CPU, when such a device would.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Advanced, Backend, Walker } from '../core/backends/backend';
import { additionsIn, OCTANTS, PEAK_WORDS, rotationCount, type Scan } from '../core/backends/scan';
import { joinedBent, type Batch, type Bent, type ChainBackend, type Leg } from '../core/backends/chains/chain-backend';
import { sum } from '../core/maths/numbers';

export interface Recording {
  readonly walks: Map<string, Advanced[]>;
  readonly scans: Map<string, { scan: Scan; peaks: Int32Array }>;
}

/** A walker's key and counter say which call it belongs to. */
const nameOf = ([{ key, counter }]: readonly Walker[]): string => `${key} ${counter}`;
/** Each scan has rotations of its own. */
const scanName = ({ rotations }: Scan): string => rotations.subarray(0, 9).join();

export function recorded(backend: Backend, recording: Recording): Backend {
  return {
    ...backend,
    async advance(sampling, walkers, step, signal) {
      const advanced = await backend.advance(sampling, walkers, step, signal);
      recording.walks.set(nameOf(walkers), advanced);
      return advanced;
    },
    async scan(scan, signal) {
      const peaks = await backend.scan(scan, signal);
      recording.scans.set(scanName(scan), { scan, peaks });
      return peaks;
    },
  };
}

export interface Device {
  /** Mutations a second, once it has `full` walkers. With fewer, a mutation of all takes no less time. */
  readonly speed: number;
  readonly full: number;
  /** A scan's additions a second. It takes its turns between the walkers' dispatches. */
  readonly scanSpeed: number;
  readonly readBackSeconds: number;
}

/** As on a GPU, calls join and leave between dispatches, which last at most this long. */
const DISPATCH_SECONDS = 0.03;

/** `proposed` counts every mutation that it was busy with, those of runs that were given up too. */
export function standIn(
  { speed, full, scanSpeed, readBackSeconds }: Device,
  recording: Recording,
): Pick<Backend, 'advance' | 'scan'> & { proposed: number } {
  let calls: { walkers: number; left: number; signal?: AbortSignal; end: () => void }[] = [];
  const scans: { seconds: number; signal?: AbortSignal; end: () => void }[] = [];
  let busy = false;

  async function work(): Promise<void> {
    busy = true;
    await sleep(0);
    // A timer is late by a part of a millisecond, which the device's own clock does not share.
    let clock = performance.now();
    const spend = (seconds: number): Promise<void> =>
      sleep((clock = Math.max(clock, performance.now() - 1) + 1000 * seconds) - performance.now());
    while (calls.length + scans.length > 0) {
      const [scan] = scans;
      if (scan) {
        await spend(Math.min(DISPATCH_SECONDS, scan.seconds));
        scan.seconds -= DISPATCH_SECONDS;
        if (scan.seconds <= 0 || scan.signal?.aborted) setTimeout(scans.shift()!.end, 1000 * readBackSeconds);
      }
      if (calls.length === 0) continue;
      const batch = [...calls];
      const walkers = sum(batch.map((call) => call.walkers));
      const each = Math.max(full, walkers) / speed;
      const mutations = Math.min(Math.ceil(DISPATCH_SECONDS / each), ...batch.map(({ left }) => left));
      await spend(mutations * each);
      device.proposed += walkers * mutations;
      for (const call of batch) call.left = call.signal?.aborted ? 0 : call.left - mutations;
      for (const { left, end } of batch) if (left === 0) setTimeout(end, 1000 * readBackSeconds);
      calls = calls.filter(({ left }) => left > 0);
    }
    busy = false;
  }

  const device: ReturnType<typeof standIn> = {
    proposed: 0,
    async advance(_, walkers, { mutations }, signal) {
      await new Promise<void>((end) => {
        calls.push({ walkers: walkers.length, left: Math.max(1, mutations), signal, end });
        if (!busy) void work();
      });
      signal?.throwIfAborted();
      // A run that the CPU never began is given up here too, so where its walkers end does not matter.
      const idle = (walker: Walker): Advanced => ({
        walker: { ...walker, bestTarget: 0 },
        tried: mutations,
        accepted: 0,
        complete: 0,
      });
      return recording.walks.get(nameOf(walkers)) ?? walkers.map(idle);
    },
    async scan(scan, signal) {
      await new Promise<void>((end) => {
        scans.push({ seconds: additionsIn(scan) / scanSpeed, signal, end });
        if (!busy) void work();
      });
      signal?.throwIfAborted();
      return recording.scans.get(scanName(scan))?.peaks ?? new Int32Array(PEAK_WORDS * OCTANTS * rotationCount(scan));
    },
  };
  return device;
}

/** What became of each conformer, and how long the CPU took for each kind of leg. */
export interface ChainRecording {
  readonly conformers: Map<string, Bent>;
  readonly legs: Map<string, { seconds: number; count: number }>;
}

/** `version` counts the solvents. */
const conformerNames = ({ keys, angles }: Batch, leg: Leg, version: number): string[] =>
  Array.from({ length: keys.length / 2 }, (_, i) => {
    const length = (2 * angles.length) / keys.length;
    return `${keys[2 * i]} ${version} ${leg.mutations} ${sum(angles.subarray(i * length, (i + 1) * length))}`;
  });

const legName = ({ mutations, scatters }: Leg): string => `${mutations} ${scatters}`;

export function recordedChains(backend: ChainBackend, { conformers, legs }: ChainRecording): ChainBackend {
  let version = 0;
  return {
    reload: (packed) => (version++, backend.reload(packed)),
    async bend(batch, leg, signal) {
      const began = performance.now();
      const bent = await backend.bend(batch, leg, signal);
      const { seconds, count } = legs.get(legName(leg)) ?? { seconds: 0, count: 0 };
      const names = conformerNames(batch, leg, version);
      legs.set(legName(leg), { seconds: seconds + (performance.now() - began) / 1000, count: count + names.length });
      const rowIn = (all: Float32Array, i: number): Float32Array =>
        all.subarray((i * all.length) / names.length, ((i + 1) * all.length) / names.length);
      names.forEach((name, i) =>
        conformers.set(name, { angles: rowIn(bent.angles, i), results: rowIn(bent.results, i) }),
      );
      return bent;
    },
  };
}

/** It is `lead` times as fast as the CPU once it has `full` conformers. With fewer, a call takes no less time. */
export function chainStandIn(
  lead: number,
  { full, readBackSeconds }: Pick<Device, 'full' | 'readBackSeconds'>,
  { conformers, legs }: ChainRecording,
): ChainBackend {
  let version = 0;
  return {
    reload: async () => void version++,
    async bend(batch, leg) {
      const { seconds, count } = legs.get(legName(leg))!;
      const ended = sleep(1000 * (readBackSeconds + (Math.max(full, batch.keys.length / 2) * seconds) / count / lead));
      const bent = joinedBent(conformerNames(batch, leg, version).map((name) => conformers.get(name)!));
      return ended.then(() => bent);
    },
  };
}
